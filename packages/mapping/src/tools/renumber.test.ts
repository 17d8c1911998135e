import { describe, expect, it } from 'vitest';
import { renumberMapping } from './renumber.ts';

const rows = (...lines) => `mappings:\n${lines.map((line) => `  - { ${line} }\n`).join('')}`;
const renumber = (text, options) => renumberMapping(text, 'm.yaml', options).text;

describe('renumbering', () => {
  it('changes sequences and their references, and no other character', () => {
    const text = (root, node) =>
      `# 5 and 7 stay\r\nmappings:\r\n  - parentSequence: ${root}   # why\r\n    sequence: ${node}\r\n    value: 5\r\n\r\n  - {sequence: ${root}, parentSequence: 0}\r\n`;
    expect(renumber(text(5, 7))).toBe(text(10, 20));
    expect(renumber(text(5, 7), { start: 100, step: 1 })).toBe(text(100, 101));
    expect(
      renumber(text(5, 7), {
        moves: new Map([
          [5, 7],
          [7, 5],
        ]),
      }),
    ).toBe(text(7, 5));
  });

  it('keeps JSON as JSON', () => {
    expect(renumber('{"mappings":[{"sequence":1}]}')).toBe('{"mappings":[{"sequence":10}]}');
  });

  it('mends zero, negative and repeated sequences', () => {
    const before = rows(
      'sequence: 0',
      'sequence: 3, parentSequence: 0',
      'sequence: 3',
      'sequence: -1',
    );
    expect(renumber(before)).toBe(
      rows('sequence: 20', 'sequence: 30, parentSequence: 0', 'sequence: 40', 'sequence: 10'),
    );
  });

  it('does not give a row the number that a wrong Parent Sequence names', () => {
    expect(renumber(rows('sequence: 1', 'sequence: 2, parentSequence: 10'))).toBe(
      rows('sequence: 20', 'sequence: 30, parentSequence: 10'),
    );
  });

  it('follows an alias of a sequence', () => {
    const text = (a, b) => rows(`sequence: &root ${a}`, `sequence: ${b}, parentSequence: *root`);
    expect(renumber(text(1, 2))).toBe(text(10, 20));
  });

  it.each([
    [rows('sequence: 1', 'sequence: 1', 'sequence: 2, parentSequence: 1'), {}, 'Several rows have'],
    [rows('sequence: 1', "sequence: 2, parentSequence: '1'"), {}, 'in quotes'],
    [rows('type: Element'), {}, 'm.yaml:2: This row has no sequence'],
    [rows('sequence: &n 1, field: *n'), {}, 'shared through YAML aliases'],
    [rows('sequence: 1', 'sequence: 2'), { moves: new Map([[1, 2]]) }, 'which is in use'],
    [rows('sequence: 1'), { moves: new Map([[9, 2]]) }, 'No row has sequence 9'],
  ])('refuses %j', (text, options, message) => {
    expect(() => renumber(text, options)).toThrow(message);
  });
});

it('leaves alone a Parent Sequence that names an extended node', () => {
  const text = (first, second) => `extends: base
mappings:
  - { sequence: ${first}, type: Element, parentSequence: 20 }
  - { sequence: ${second}, type: Element, parentSequence: 1 }
`;
  expect(renumberMapping(text(1, 20), 'own').text).toBe(text(10, 30));
});
