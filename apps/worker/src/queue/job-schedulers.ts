import { setTimeout } from 'node:timers/promises';
import { nextRun, type Schedule } from '@shelfsync/config';
import type { Queue, RepeatOptions } from 'bullmq';
import { parseScheduleKey } from '../job.ts';

/** Lower goes first, and other jobs have 0: a takeover or a request must not wait for a backlog. */
export const ROUTINE_PRIORITY = 1;
const MAX_ATTEMPTS = 5;

type Schedulers = Pick<Queue, 'getJobSchedulers' | 'upsertJobScheduler' | 'removeJobScheduler'>;

/** BullMQ has a cron parser of its own. With this, ticks are the same as on one machine. */
export function repeatStrategy(after: number, { pattern, tz }: RepeatOptions): number | undefined {
  if (pattern === undefined) return undefined;
  return nextRun({ cron: pattern, timezone: tz ?? 'UTC' }, new Date(after))?.getTime();
}

/** Makes the queue's job schedulers those of the config, and returns the names that it removed. */
export async function publishSchedules(
  queue: Schedulers,
  schedules: ReadonlyMap<string, Schedule>,
): Promise<string[]> {
  const stored = await queue.getJobSchedulers();
  const removed = stored.map(({ key }) => key).filter((key) => !schedules.has(key));
  for (const key of removed) await queue.removeJobScheduler(key);
  for (const [key, schedule] of schedules) await publish(queue, key, schedule);
  return removed;
}

async function publish(queue: Schedulers, key: string, schedule: Schedule): Promise<void> {
  const repeat = { pattern: schedule.cron, tz: schedule.timezone };
  const data = { ...parseScheduleKey(key), cause: 'tick' };
  const template = { name: 'tick', data, opts: { priority: ROUTINE_PRIORITY } };
  for (let attempt = 1; ; attempt++) {
    try {
      await queue.upsertJobScheduler(key, repeat, template);
      return;
    } catch (error) {
      // Workers that start together collide on the next tick's id, and BullMQ gives that no code.
      if (attempt === MAX_ATTEMPTS) throw error;
      await setTimeout(Math.random() * 100 * attempt);
    }
  }
}
