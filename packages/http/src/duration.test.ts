import { expect, test } from 'vitest';
import { durationSchema, formatDuration, parseDuration } from './duration.ts';

test.each([
  ['500ms', 500],
  ['1.5s', 1500],
  ['15m', 900_000],
  ['12h', 43_200_000],
  ['30d', 2_592_000_000],
])('%s is %i ms', (text, ms) => {
  expect([parseDuration(text), durationSchema.parse(text), formatDuration(ms)]).toEqual([
    ms,
    ms,
    text,
  ]);
});

test.each([30, '30', '-1s', '1M', '1 week', ''])('%j is refused with an example', (value) => {
  expect(durationSchema.safeParse(value).error.message).toContain('such as 500ms');
});
