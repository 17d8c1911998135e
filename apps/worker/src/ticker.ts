import { nextRun, type Schedule } from '@shelfsync/config';
import { type Job, MAX_CLOCK_SKEW_MS, parseScheduleKey } from './job.ts';

/** Says which schedules have ticked since it was last asked, even if the clock has jumped. */
export class Ticker {
  readonly #schedules: ReadonlyMap<string, Schedule>;
  readonly #next = new Map<string, number>();
  #latest: number;

  constructor(schedules: ReadonlyMap<string, Schedule>, now: number) {
    this.#schedules = schedules;
    this.#latest = now;
    for (const [key, schedule] of schedules) this.#plan(key, schedule, now);
  }

  /** One job for each schedule that has ticked, however often. */
  advance(now: number): Job[] {
    // A small step back is waited out, so that a corrected clock repeats no tick.
    const wasSetBack = now < this.#latest - MAX_CLOCK_SKEW_MS;
    if (wasSetBack || now > this.#latest) this.#latest = now;

    const jobs: Job[] = [];
    for (const [key, schedule] of this.#schedules) {
      const at = this.#next.get(key) ?? now;
      if (at <= now) jobs.push({ ...parseScheduleKey(key), cause: 'tick', at });
      if (at <= now || wasSetBack) this.#plan(key, schedule, now);
    }
    return jobs;
  }

  #plan(key: string, schedule: Schedule, now: number): void {
    const next = nextRun(schedule, new Date(now));
    this.#next.set(key, next?.getTime() ?? Number.POSITIVE_INFINITY);
  }
}
