import { type ConnectionConfig, nextRun, type Schedule } from '@shelfsync/config';

const TIMES_SHOWN = 3;
/** Enough to reach the shortest gap of a pattern that names several seconds. */
const TICKS_MEASURED = 10;
const MINUTE_MS = 60_000;

export interface CheckedSchedule extends Schedule {
  /** Set for a stream's own schedule. */
  readonly stream?: string;
  readonly next: readonly string[];
  readonly warning?: string;
}

export function checkSchedules(connection: ConnectionConfig, now: Date): CheckedSchedule[] {
  const own = Object.entries(connection.streams).flatMap(([stream, { schedule }]) =>
    schedule ? [{ stream, ...checkSchedule(schedule, now) }] : [],
  );
  return connection.schedule ? [checkSchedule(connection.schedule, now), ...own] : own;
}

export function checkSchedule(schedule: Schedule, now: Date): CheckedSchedule {
  const ticks: number[] = [];
  for (let tick = nextRun(schedule, now); tick && ticks.length < TICKS_MEASURED; ) {
    ticks.push(tick.getTime());
    tick = nextRun(schedule, tick);
  }
  const gapMs = Math.min(...ticks.slice(1).map((tick, at) => tick - Number(ticks[at])));
  const warning =
    `"${schedule.cron}" runs more than once a minute, ${gapMs / 1000} s apart: the first of six ` +
    'fields is seconds. Five fields start with minutes, as in "*/15 * * * *".';
  const next = ticks.slice(0, TIMES_SHOWN).map((tick) => new Date(tick).toISOString());
  return { ...schedule, next, ...(gapMs < MINUTE_MS && { warning }) };
}

/** In the schedule's own time zone, so that it can be compared with the pattern. */
export function describeSchedule({ stream, cron, timezone, next }: CheckedSchedule): string {
  // Swedish writes dates as ISO 8601 does.
  const times = next.map((at) => new Date(at).toLocaleString('sv-SE', { timeZone: timezone }));
  const name = stream === undefined ? 'schedule' : `schedule of ${stream}`;
  return `${name} "${cron}" (${timezone}): next at ${times.join(', ')}`;
}
