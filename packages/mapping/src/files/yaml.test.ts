import { describe, expect, it } from 'vitest';
import { readYaml } from './yaml.ts';

const read = (text) => readYaml(text, 'f.yaml').content;
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

describe('reading YAML', () => {
  it.each([
    ['\uFEFFa: no\r\nb: [1]\r\n', { a: 'no', b: [1] }],
    ['{\n\t"a": 1\n}', { a: 1 }],
    ['# note\ra: 1\rb: 2', { a: 1, b: 2 }],
    ['id: 9007199254740993', { id: '9007199254740993' }],
    ['a: &a { x: 1 }\nb: { <<: *a, y: 2 }', { a: { x: 1 }, b: { x: 1, y: 2 } }],
    ['a: "x\u00a0y"\nb: |\n  \u00a0c: * *', { a: 'x\u00a0y', b: '\u00a0c: * *\n' }],
    ['---\na: 1\n---\n', { a: 1 }],
  ])('takes %j', (text, expected) => {
    expect(read(text)).toEqual(expected);
  });

  it('takes 128 levels', () => {
    expect(JSON.stringify(read(nested(128)))).toBe(nested(128));
  });

  const laughs = Array.from({ length: 12 }, (_, level) =>
    level === 0 ? 'a0: &a0 [x]' : `a${level}: &a${level} [${Array(9).fill(`*a${level - 1}`)}]`,
  );

  it.each([
    ['129 levels', nested(129), 'more than 128 levels'],
    ['50,000 levels', nested(50_000), 'more than 128 levels'],
    ['an alias within itself', 'a: &a [*a]', /levels|aliases/],
    ['aliases that multiply', laughs.join('\n'), 'Use fewer aliases'],
    ['an alias of nothing', 'a: *secret', 'Unresolved alias'],
    ['a repeated key', 'a: 1\na: 2', 'f.yaml:2: This key is repeated'],
    ['an unquoted schedule', 'a: 1\nb: */15 * * * *', /f.yaml:2: .*alias. Put it in quotes/],
    ['an unquoted schedule in braces', 'b: { c: * * * * * }', /f.yaml:1: .*Put it in quotes/],
    ['an indent of no-break spaces', 'a:\n\u00a0\u00a0b: secret', /f.yaml:2: .*no-break space/],
    ['a no-break space after a key', 'a: 1\nb:\u00a0secret', /f.yaml:2: .*no-break space/],
    ['a tab', 'a:\n\tb: 1', 'f.yaml:2: A tab is used as indentation'],
    ['a tag that asks for code', 'a: !!js/function secret', 'taken for a tag'],
    ['a value like a tag', 'a: !secret!', 'Put it in quotes'],
    ['a bad escape', 'a: "\\Usecretxx"', 'Use single quotes'],
    ['a value like a block', 'a: |secret', 'not valid YAML'],
    ['two documents', 'a: 1\n---\nb: 2', 'several YAML documents'],
    ['a huge file', '#'.repeat(5_000_000), 'larger than 4 MB'],
  ])('refuses %s', (_name, text, message) => {
    expect(() => read(text)).toThrow(message);
    expect(() => read(text)).not.toThrow('secret');
  });
});

it('says to quote a path with brackets', () => {
  expect(() => readYaml('{ source: fields[key=a]/value }', 'm')).toThrow('whole path in quotes');
});
