import { expect, it } from 'vitest';
import { parseChangeQuery, parseSince } from './changes.ts';

it.each([
  ['2026-01-31', '2026-01-31T00:00:00.000Z'],
  ['2026-01-31 14:05', '2026-01-31T14:05:00.000Z'],
  ['2026-01-31T14:05:00+02:00', '2026-01-31T12:05:00.000Z'],
  [new Date(5), '1970-01-01T00:00:00.005Z'],
  ['24h', '2026-02-28T00:00:00.000Z'],
])('reads %s as a time', (since, time) => {
  expect(parseSince(since, Date.UTC(2026, 2, 1))).toBe(time);
});

it.each([
  ...['', 'yesterday', '12', '2026-02-30', '2026-01-31T25:00', '9999999d'].map((since) => ({
    since,
  })),
  ...['', '-1', '1.5', '1e3', null, Number.NaN].map((after) => ({ after })),
  { limit: 0 },
  { limit: 10_001 },
])('refuses %o', (options) => {
  expect(() => parseChangeQuery(options)).toThrow(new RegExp(`^${Object.keys(options)}: `));
});
