import { describe, expect, it } from 'vitest';
import { isDue, isOverdue, nextDue } from './job.ts';

const at = (time) => Date.parse(`2026-01-01T${time}Z`);
const every = (cron) => ({ cron, timezone: 'UTC' });
const NEVER_RUN = { lastSync: undefined, lastSuccess: undefined, failures: 0 };

/** After a sync from 10:00 to 10:06. */
function after(status, failures = 0, hasSucceeded = true) {
  const [startedAt, finishedAt] = ['10:00', '10:06'].map((it) => new Date(at(it)).toISOString());
  const lastSync = { status, startedAt, finishedAt };
  return { lastSync, lastSuccess: hasSucceeded ? lastSync : undefined, failures };
}

describe('a job of a five-minute schedule', () => {
  it.each([
    ['tick', '10:05', '10:07', false, 'fell within a run', after('succeeded')],
    ['tick', '10:10', '10:10', true, 'came after the last run', after('succeeded')],
    ['tick', '10:00', '10:07', true, 'had its run cut short', after('interrupted')],
    ['tick', '10:00', '10:07', true, 'had its run killed', after('running')],
    ['tick', '10:00', '10:07', false, 'had its run, which failed', after('failed', 1)],
    ['tick', '10:10', '10:10', true, 'follows one failure', after('failed', 1)],
    ['tick', '10:10', '10:10', false, 'follows two failures', after('failed', 2)],
    ['tick', '08:00', '08:00', true, 'follows a clock set back', after('failed', 9)],
    ['tick', '10:05', '10:05:58', false, 'was served by a faster clock', after('succeeded')],
    ['start', '10:07', '10:07', true, 'finds no run', NEVER_RUN],
    ['start', '10:09', '10:09', false, 'missed nothing', after('succeeded')],
    ['start', '10:11', '10:11', true, 'missed a tick', after('succeeded')],
    ['start', '10:07', '10:07', true, 'finds a run cut short', after('interrupted')],
    ['start', '10:30', '10:30', false, 'finds a backoff', after('failed', 5)],
    ['start', '10:07', '10:07', true, 'finds no success', after('failed', 5, false)],
    ['start', '09:59', '10:07', false, 'was served by another', after('failed', 1, false)],
    ['request', '10:07', '10:07', true, 'finds a backoff', after('failed', 5)],
    ['request', '10:03', '10:07', true, 'came during a run', after('succeeded')],
    ['request', '09:59', '10:07', false, 'was served by a later run', after('succeeded')],
  ])('a %s of %s, processed at %s, is due: %s, as it %s', (cause, time, now, due, _, health) => {
    const job = { connection: 'web', cause, at: at(time) };
    expect(isDue(job, every('*/5 * * * *'), health, at(now))).toBe(due);
  });
});

describe('backoff', () => {
  const next = (cron, failures) =>
    nextDue(every(cron), after('failed', failures), at('10:06')).toISOString().slice(11, 16);

  it('doubles with each failure, up to half an hour', () => {
    const tries = [1, 2, 3, 4, 5, 6, 5000].map((failures) => next('* * * * *', failures));
    expect(tries).toEqual(['10:07', '10:08', '10:10', '10:14', '10:22', '10:37', '10:37']);
  });

  it('costs an hourly schedule no tick', () => {
    expect(next('0 * * * *', 50)).toBe('11:00');
  });
});

it.each([
  ['*/2 * * * *', '10:09', false, after('succeeded')],
  ['*/2 * * * *', '10:11', true, after('succeeded')],
  ['0 * * * *', '11:04', false, after('succeeded')],
  ['0 * * * *', '11:06', true, after('succeeded')],
  ['* * * * *', '10:20', false, after('failed', 5)],
  ['0 * * * *', '10:07', true, after('interrupted', 0, false)],
  ['0 * * * *', '10:07', true, NEVER_RUN],
])('after a run at 10:06, is %s overdue at %s: %s', (cron, now, overdue, health) => {
  expect(isOverdue(every(cron), health, at(now))).toBe(overdue);
});
