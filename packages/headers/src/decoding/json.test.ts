import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BodyError, ExactNumber, MAX_DOCUMENT_BYTES, parseJson, stringifyJson } from '../index.ts';

const seeded = { seed: 8259, numRuns: 500 };
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

it.each([
  '9007199254740992',
  '9007199254740993',
  '-12345678901234567890',
  '0.1234567890123456789',
  '9.007199254740993e15',
  '1e400',
  '1.5E-400',
])('keeps the digits of %s, wherever it stands', (literal) => {
  expect(parseJson(literal)).toBe(literal);
  for (let shift = 0; shift < 17; shift++) {
    expect(parseJson(`${' '.repeat(shift)}{"a":[${literal}],"b":${literal}}`)).toEqual({
      a: [literal],
      b: literal,
    });
  }
});

it.each(['9007199254740991', '0.30000000000000004', '19.99000000000000000', '1e21', '-0'])(
  'leaves %s a number',
  (literal) => {
    expect(parseJson(`[${literal}]`)).toEqual([Number(literal)]);
  },
);

it('leaves digits inside strings alone', () => {
  const value = { 'x\\': 'a": 12345678901234567890, "b', id: '12345678901234567890' };
  expect(parseJson(JSON.stringify(value))).toEqual(value);
});

it.each([
  ['{\r\n  "a": 1,\r\n}', 'line 3, column 1: not valid JSON: expected a name in double quotes'],
  ['{"a": [1, 2', 'line 1, column 12: not valid JSON: expected "," or "]", but the text ends'],
  ['{"a": NaN}', 'line 1, column 7: not valid JSON: expected a value'],
  ['"C:\\data"', 'line 1, column 4: not valid JSON: expected an escape'],
  ['{}\n{}', 'line 2, column 1: not valid JSON: expected the end'],
  ['{12345678901234567890: 1}', 'line 1, column 2'],
])('says where %j goes wrong', (text, message) => expect(() => parseJson(text)).toThrow(message));

it('reads 128 levels and refuses more', () => {
  expect(JSON.stringify(parseJson(nested(128)))).toBe(nested(128));
  for (const text of [nested(129), '{"a":'.repeat(1000), nested(10_000_000)]) {
    expect(() => parseJson(text)).toThrow(/deeper than the limit of 128 levels/);
  }
});

it('refuses more than 64 MB', () => {
  expect(() => parseJson(' '.repeat(MAX_DOCUMENT_BYTES + 1))).toThrow(/limit of 64 MB/);
});

it('accepts what JSON.parse accepts, and nothing else', () => {
  const edits = fc.tuple(
    fc.json({ maxDepth: 3 }),
    fc.nat(40),
    fc.constantFrom('', ...'",:]}\\0-.e\n'),
  );
  fc.assert(
    fc.property(edits, ([json, at, inserted]) => {
      // The long number sends every text through the scanner.
      const text = `[12345678901234567890,${json.slice(0, at)}${inserted}${json.slice(at)}]`;
      try {
        JSON.parse(text);
      } catch {
        expect(() => parseJson(text)).toThrow(BodyError);
        return;
      }
      expect(parseJson(text)[0]).toBe('12345678901234567890');
    }),
    seeded,
  );
});

it('writes and reads any integer with every digit', () => {
  fc.assert(
    fc.property(fc.bigInt(), (id) => String(parseJson(stringifyJson({ id })).id) === String(id)),
    seeded,
  );
});

it('writes like JSON.stringify, and exact numbers as they are', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => stringifyJson(value) === JSON.stringify(value)),
    seeded,
  );
  expect(stringifyJson({ a: new ExactNumber('1.10'), b: undefined, c: new Date(0) })).toBe(
    '{"a":1.10,"c":"1970-01-01T00:00:00.000Z"}',
  );
  expect(() => new ExactNumber('1,"x":2')).toThrow(BodyError);
  expect(() => stringifyJson([Number.NaN])).toThrow(BodyError);
});
