// Whether a stream should sync depends only on its stored runs. So a job can be enqueued
// twice, late, after a restart or to another machine, and still leads to one run.

import { nextRun, type Schedule } from '@shelfsync/config';
import type { Run, SyncHealth } from '@shelfsync/database';

const MAX_BACKOFF_MS = 30 * 60_000;
const MIN_LATE_MS = 5000;
const MAX_LATE_MS = 5 * 60_000;
/** Clocks may differ by this much. A clock that is further behind has been set back. */
export const MAX_CLOCK_SKEW_MS = 60_000;

/** A reason to sync a connection. BullMQ stores these fields, so they must keep their names. */
export interface Job {
  readonly connection: string;
  /** Set for a stream with a schedule of its own. Otherwise the job is for the other streams. */
  readonly stream?: string;
  /** A tick of its schedule, a worker's start, or someone's request. */
  readonly cause: 'tick' | 'start' | 'request';
  /** When that was, in milliseconds since the epoch. */
  readonly at: number;
}

/** Waiting jobs with the same key are merged, so that none pile up. */
export function deduplicationKey(job: Job): string {
  return `${job.cause}/${scheduleKey(job)}`;
}

/** Names a schedule: a connection's, or one of its streams'. No connection's name holds a tab. */
export function scheduleKey({ connection, stream }: Pick<Job, 'connection' | 'stream'>): string {
  return stream === undefined ? connection : `${connection}\t${stream}`;
}

export function parseScheduleKey(key: string): Pick<Job, 'connection' | 'stream'> {
  const [connection = key, ...stream] = key.split('\t');
  return { connection, ...(stream.length > 0 && { stream: stream.join('\t') }) };
}

/** Whether a job still needs a run. The caller has checked that none is in progress. */
export function isDue(
  { cause, at }: Job,
  schedule: Schedule | undefined,
  health: SyncHealth,
  now: number,
): boolean {
  const last = lastEnded(health, now);
  if (cause === 'request') return !last || Date.parse(last.startedAt) < at;
  if (!schedule) return false;
  if (!last) return true;

  const endedSince = Date.parse(last.finishedAt) >= at;
  const backoffUntil = backoffEnd(schedule, last, health.failures);
  if (cause === 'tick') return !endedSince && now >= backoffUntil;
  if (!health.lastSuccess && !endedSince) return true;
  const missed = nextRun(schedule, new Date(backoffUntil));
  return missed !== undefined && missed.getTime() <= now;
}

/** The next tick that will lead to a run. */
export function nextDue(schedule: Schedule, health: SyncHealth, now: number): Date | undefined {
  const last = lastEnded(health, now);
  const backoffUntil = last ? backoffEnd(schedule, last, health.failures) : now;
  return nextRun(schedule, new Date(Math.max(now, backoffUntil)));
}

/**
 * Whether a worker should have begun a sync by now. It may be late by one interval of the
 * schedule, within bounds, as when all its slots are taken.
 */
export function isOverdue(schedule: Schedule, health: SyncHealth, now: number): boolean {
  const last =
    lastEnded(health, now) ?? lastEnded({ ...health, lastSync: health.lastSuccess }, now);
  if (!last) return true;
  const due = nextRun(schedule, new Date(backoffEnd(schedule, last, health.failures)));
  if (!due) return false;
  const intervalMs = (nextRun(schedule, due)?.getTime() ?? Infinity) - due.getTime();
  return now - due.getTime() > Math.min(Math.max(intervalMs, MIN_LATE_MS), MAX_LATE_MS);
}

/** The last sync, unless it was interrupted or dates from before the clock was set back. */
function lastEnded({ lastSync }: SyncHealth, now: number): Run | undefined {
  if (!lastSync || lastSync.status === 'running' || lastSync.status === 'interrupted') return;
  return Date.parse(lastSync.finishedAt) <= now + MAX_CLOCK_SKEW_MS ? lastSync : undefined;
}

/** After each failure in a row, twice as many ticks are skipped before the next try. */
function backoffEnd(schedule: Schedule, last: Run, failures: number): number {
  const endedAt = new Date(last.finishedAt);
  const first = failures > 1 ? nextRun(schedule, endedAt) : undefined;
  const second = first && nextRun(schedule, first);
  if (!second) return endedAt.getTime();
  const skippedMs = (second.getTime() - first.getTime()) * (2 ** (failures - 1) - 1);
  return endedAt.getTime() + Math.min(skippedMs, MAX_BACKOFF_MS);
}
