import { Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { printableJson } from './printable.ts';
import { Printer, red } from './printer.ts';
import { cutToWidth } from './width.ts';

const HOSTILE = 'a\x1b[2J\x9b31m\r\nb\u202e';

function printed(print: (printer: Printer) => void, { isTTY = false, env = {} } = {}) {
  let text = '';
  const stream = new Writable({
    write(chunk, _, done) {
      text += chunk;
      done();
    },
  });
  print(new Printer(Object.assign(stream, { isTTY }), env));
  return text;
}

test('control characters are shown, not obeyed, also inside a style or a table', () => {
  const shown = 'a\\u001b[2J\\u009b31m\\r\\nb\\u202e';
  expect(printed((out) => out.line(HOSTILE))).toBe(`${shown}\n`);
  expect(printed((out) => out.line(red(HOSTILE)), { isTTY: true })).toBe(
    `\x1b[31m${shown}\x1b[0m\n`,
  );
  expect(printed((out) => out.table(['x'], [[HOSTILE]]))).toBe(`x\n${shown}\n`);
});

test('JSON escapes them too, and still reads back the same', () => {
  const json = printableJson({ text: HOSTILE });
  expect(json).toMatch(/^[ -~\n]*$/);
  expect(JSON.parse(json)).toEqual({ text: HOSTILE });
});

test('content is untouched when redirected, and made safe on a terminal', () => {
  expect(printed((out) => out.content(HOSTILE))).toBe(HOSTILE);
  expect(printed((out) => out.content('a\x07\nb'), { isTTY: true })).toBe('a\\u0007\nb\n');
});

test.each([
  { isTTY: false },
  { isTTY: true, env: { NO_COLOR: '1' } },
  { isTTY: true, env: { TERM: 'dumb' } },
])('there is no colour with %o', (options) => {
  expect(printed((out) => out.line(red('failed')), options)).toBe('failed\n');
});

test('a table aligns numbers to the right, and wide characters by their columns', () => {
  const rows = [
    ['自転車', 12_500],
    ['🚲', 7],
    [null, 0],
  ];
  expect(printed((out) => out.table(['name', 'n'], rows)).split('\n')).toEqual([
    'name         n',
    '自転車  12,500',
    '🚲           7',
    '             0',
    '',
  ]);
});

test('shortening never splits a character', () => {
  expect(cutToWidth('abcd', 4)).toBe('abcd');
  expect(cutToWidth('abcde', 4)).toBe('abc…');
  expect(cutToWidth('ab👩‍🔧cd', 4)).toBe('ab…');
});
