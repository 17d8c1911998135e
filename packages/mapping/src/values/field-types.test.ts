import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { roundDecimal } from './decimal.ts';
import { converterFor } from './field-types.ts';

const convert = (type, value, rest) => converterFor({ type, ...rest })(value);

describe('a field', () => {
  it.each([
    ['code', ' ab-1\0 ', 'AB-1'],
    ['code', '007', '007'],
    ['text', 1e21, '1000000000000000000000'],
    ['text', 'a\ud800😀', 'a\uFFFD😀'],
    ['integer', '42', 42],
    ['integer', '-3.0', -3],
    ['integer', -0, 0],
    ['integer', '9007199254740993', '9007199254740993'],
    ['integer', '', null],
    ['decimal', '19.90', 19.9],
    ['decimal', 0.1 + 0.2, 0.3],
    ['decimal', 1.000005, 1.00001],
    ['decimal', '-1.000005', -1.00001],
    ['decimal', '-0.000001', 0],
    ['decimal', '1e3', 1000],
    ['decimal', ' .5 ', 0.5],
    ['decimal', '123456789012345.6700', '123456789012345.67'],
    ['decimal', ' ', null],
    ['boolean', 'TRUE', true],
    ['boolean', 0, false],
    ['date', '2024-02-29', '2024-02-29'],
    ['date', '2026-01-31T23:30:00-05:00', '2026-01-31'],
    ['datetime', '2026-01-02T03:04:05+00:00', '2026-01-02T03:04:05.000Z'],
    ['datetime', '2026-01-31T23:30:00.123456-0500', '2026-02-01T04:30:00.123Z'],
    ['datetime', 'Tue, 20 Nov 2012 00:00:00 +0100', '2012-11-19T23:00:00.000Z'],
    ['json', { 'a\0': ['\0b', 1] }, { a: ['b', 1] }],
  ])('of type %s spells %j as %j', (type, value, expected) => {
    expect(convert(type, value)).toEqual(expected);
  });

  it.each([
    ['code', 'x'.repeat(256), 'it has 256 characters, and the field holds 255'],
    ['integer', 1.5, 'is not an integer'],
    ['integer', '9223372036854775808', 'too large'],
    ['decimal', '1,234', 'is ambiguous'],
    ['decimal', '0x10', 'is not a decimal'],
    ['decimal', 'Infinity', 'is not a decimal'],
    ['decimal', true, 'is not a decimal'],
    ['decimal', '1e40', 'too large'],
    ['boolean', 'maybe', 'is not a boolean'],
    ['date', '03/04/2026', 'is ambiguous'],
    ['date', '2026-02-30', 'not a valid'],
    ['datetime', '2026-02-30T00:00:00Z', 'not a valid'],
    ['datetime', '2026-01-01T10:00:00', 'no time zone'],
    ['datetime', 1767225600, 'dateFormat'],
  ])('of type %s refuses %j', (type, value, problem) => {
    expect(() => convert(type, value)).toThrow(problem);
  });

  it('counts a surrogate pair as one character', () => {
    expect(convert('text', '😀😀', { length: 2 })).toBe('😀😀');
  });

  it('quotes a bad value without its control characters', () => {
    expect(() => convert('decimal', '\u001b[2J\u009b')).toThrow('"\\u001b[2J\\u009b" is not');
  });

  it('rounds a decimal alike on its fast and exact paths', () => {
    const text = fc.stringMatching(/^-?\d{1,12}(\.\d{1,9})?$/);
    const number = fc.double({ min: -1e16, max: 1e16, noNaN: true });
    const value = fc.oneof(text, text.map(Number), number);
    fc.assert(
      fc.property(value, fc.integer({ min: 0, max: 18 }), (each, scale) => {
        expect(convert('decimal', each, { scale })).toBe(roundDecimal(String(each), scale));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});
