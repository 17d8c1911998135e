// Whether a connection should sync follows from its stored runs alone. So a turn can be offered
// twice, late, after a restart or to another machine, and still leads to one run.

import { nextRun, type Schedule } from '@shelfsync/config';
import type { Run, Standing } from '@shelfsync/database';

const LONGEST_BACKOFF_MS = 30 * 60_000;
/** Clocks differ or are corrected by this much. One that is further behind has been set back. */
export const CLOCK_SLACK_MS = 60_000;

/** An occasion to sync a connection. */
export interface Turn {
  readonly connection: string;
  /** A tick of its schedule, a worker's start, or someone's request. */
  readonly cause: 'tick' | 'start' | 'request';
  /** When that was, in milliseconds since the epoch. */
  readonly at: number;
}

/** Turns with the same key that wait together are merged, so that none pile up. */
export function keyOf({ cause, connection }: Turn): string {
  return `${cause}/${connection}`;
}

/** Whether a turn still calls for a run, given that none is under way. */
export function isDue(
  { cause, at }: Turn,
  schedule: Schedule | undefined,
  standing: Standing,
  now: number,
): boolean {
  const last = lastEnded(standing, now);
  if (cause === 'request') return !last || Date.parse(last.startedAt) < at;
  if (!schedule) return false;
  if (!last) return true;

  const endedSince = Date.parse(last.finishedAt) >= at;
  const restsUntil = backoffEnd(schedule, last, standing.failures);
  if (cause === 'tick') return !endedSince && now >= restsUntil;
  if (!standing.lastSuccess && !endedSince) return true;
  const missed = nextRun(schedule, new Date(restsUntil));
  return missed !== undefined && missed.getTime() <= now;
}

/** The next tick that will lead to a run. */
export function nextDue(schedule: Schedule, standing: Standing, now: number): Date | undefined {
  const last = lastEnded(standing, now);
  const restsUntil = last ? backoffEnd(schedule, last, standing.failures) : now;
  return nextRun(schedule, new Date(Math.max(now, restsUntil)));
}

/** The last sync, unless it was cut short, or dates from before the clock was set back. */
function lastEnded({ lastSync }: Standing, now: number): Run | undefined {
  if (!lastSync || lastSync.status === 'running' || lastSync.status === 'interrupted') return;
  return Date.parse(lastSync.finishedAt) <= now + CLOCK_SLACK_MS ? lastSync : undefined;
}

/** After each failure in a row, twice as many ticks go by until the next try. */
function backoffEnd(schedule: Schedule, last: Run, failures: number): number {
  const endedAt = new Date(last.finishedAt);
  const first = failures > 1 ? nextRun(schedule, endedAt) : undefined;
  const second = first && nextRun(schedule, first);
  if (!second) return endedAt.getTime();
  const skippedMs = (second.getTime() - first.getTime()) * (2 ** (failures - 1) - 1);
  return endedAt.getTime() + Math.min(skippedMs, LONGEST_BACKOFF_MS);
}
