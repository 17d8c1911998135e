import { Cron } from 'croner';
import { describeFailure } from './errors.ts';

export interface Schedule {
  readonly cron: string;
  readonly timezone: string;
}

export function nextRun({ cron, timezone }: Schedule, after: Date): Date | undefined {
  return new Cron(cron, { timezone, mode: '5-or-6-parts' }).nextRun(after) ?? undefined;
}

export function cronProblem(cron: string): string | undefined {
  const advice = 'Write minute, hour, day, month and weekday, such as "*/15 * * * *".';
  // Croner would take this for the date of a single run.
  if (cron.includes(':')) return `is not a cron pattern. ${advice}`;
  try {
    const next = new Cron(cron, { mode: '5-or-6-parts' }).nextRun();
    return next ? undefined : 'names a day that never comes';
  } catch (error) {
    const reason = describeFailure(error).message.replace(/^CronPattern: |\.$/g, '');
    return `is not a cron pattern (${reason}). ${advice}`;
  }
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}
