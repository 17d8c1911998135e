import { expect, it } from 'vitest';
import { checkSchedule, describeSchedule } from './schedules.ts';

const NOW = new Date('2026-03-02T09:14:00Z');

it("shows a schedule's next times in its own time zone", () => {
  const checked = checkSchedule({ cron: '*/15 * * * *', timezone: 'Europe/Paris' }, NOW);
  expect(checked.next[0]).toBe('2026-03-02T09:15:00.000Z');
  expect(describeSchedule(checked)).toBe(
    'schedule "*/15 * * * *" (Europe/Paris): next at 2026-03-02 10:15:00, 2026-03-02 10:30:00, 2026-03-02 10:45:00',
  );
});

it.each([
  ['*/15 * * * * *', '15 s apart'],
  ['* 0 3 * * *', '1 s apart'],
  ['0,30 0 3 * * *', '30 s apart'],
  ['* * * * *', undefined],
  ['30 * * * * *', undefined],
])('warns of %s only if it ticks twice in a minute', (cron, gap) => {
  const { warning } = checkSchedule({ cron, timezone: 'UTC' }, NOW);
  expect(warning).toEqual(gap && expect.stringContaining(gap));
});
