import { describe, expect, it } from 'vitest';
import { repeatStrategy } from './queue/job-schedulers.ts';
import { Ticker } from './ticker.ts';

const MINUTE_MS = 60_000;
const utc = (time) => Date.parse(`${time}Z`);
const shown = (ms) => new Date(ms).toISOString().slice(0, 16);

function tickerOf(cron, start, timezone = 'UTC') {
  const ticker = new Ticker(new Map([['web', { cron, timezone }]]), utc(start));
  return (time) => ticker.advance(utc(time)).map(({ at }) => shown(at));
}

describe('daylight saving', () => {
  it.each([
    ['a skipped time once', '30 2 * * *', 'America/New_York', '2026-03-08', ['07:00']],
    ['a skipped time once', '30 2 * * *', 'Europe/Berlin', '2026-03-29', ['01:00']],
    ['a repeated time once', '30 1 * * *', 'America/New_York', '2026-11-01', ['05:30']],
    ['a repeated time once', '30 2 * * *', 'Europe/Berlin', '2026-10-25', ['00:30']],
    ['at the same local time', '0 5 * * *', 'Europe/Berlin', '2026-03-29', ['03:00']],
    [
      'an interval right through the repeated hour',
      '0 */1 * * *',
      'America/New_York',
      '2026-11-01',
      ['01:00', '02:00', '03:00', '04:00', '05:00', '06:00', '07:00', '08:00'],
    ],
  ])('ticks %s: %s in %s, on one machine and on many', (_, cron, timezone, day, times) => {
    const expected = times.map((time) => `${day}T${time}`);
    const [from, to] = [utc(`${day}T00:00`), utc(`${day}T08:00`)];
    const advance = tickerOf(cron, shown(from), timezone);
    const local = [];
    for (let now = from; now <= to; now += MINUTE_MS) local.push(...advance(shown(now)));
    expect(local).toEqual(expected);

    const next = (after) => repeatStrategy(after, { pattern: cron, tz: timezone });
    const queued = [];
    for (let at = next(from); at <= to; at = next(at)) queued.push(shown(at));
    expect(queued).toEqual(expected);
  });
});

describe('Ticker', () => {
  it('waits longer than a timer can', () => {
    const advance = tickerOf('0 0 1 1 *', '2026-01-02T00:00');
    expect(advance('2026-12-31T23:59')).toEqual([]);
    expect(advance('2027-01-01T00:00')).toEqual(['2027-01-01T00:00']);
  });

  it('ticks once after a suspend, however much it missed', () => {
    const advance = tickerOf('*/5 * * * *', '2026-01-01T00:00');
    expect(advance('2026-01-09T12:01')).toHaveLength(1);
    expect(advance('2026-01-09T12:02')).toEqual([]);
    expect(advance('2026-01-09T12:05')).toEqual(['2026-01-09T12:05']);
  });

  it('repeats no tick when the clock is corrected a little', () => {
    const advance = tickerOf('0 * * * *', '2026-01-01T00:30');
    expect(advance('2026-01-01T01:00:01')).toHaveLength(1);
    expect(advance('2026-01-01T00:59:50')).toEqual([]);
    expect(advance('2026-01-01T01:00:01')).toEqual([]);
  });

  it('does not fall silent when the clock is set far back', () => {
    const advance = tickerOf('0 * * * *', '2030-01-01T00:30');
    expect(advance('2026-01-01T00:30')).toEqual([]);
    expect(advance('2026-01-01T01:00')).toEqual(['2026-01-01T01:00']);
  });
});
