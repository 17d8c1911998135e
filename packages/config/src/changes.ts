import { type ChangePage, type ChangeQuery, listChanges } from '@shelfsync/database';
import { durationSchema } from '@shelfsync/http';
import type { Config } from './config.ts';
import { UsageError } from './errors.ts';
import { withDatabase } from './with-database.ts';

export interface ChangesOptions {
  /** The `cursor` of an earlier page or change, or of an export. Without it, from the oldest. */
  readonly after?: number | string;
  /** Only what was recorded from this time on: a date, an ISO time, or an age such as `24h`. */
  readonly since?: Date | string;
  /** Only the changes of this run. */
  readonly run?: number | string;
  /** The most changes in a page: 1,000 by default, and up to 10,000. */
  readonly limit?: number | string;
}

const MAX_LIMIT = 10_000;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** One page of the change feed. It throws a `CursorError` if it cannot give all that is asked for. */
export async function changes(
  config: Pick<Config, 'database'>,
  options: ChangesOptions = {},
): Promise<ChangePage> {
  const query = parseChangeQuery(options);
  return withDatabase(config, { readOnly: true }, (database) => listChanges(database, query));
}

/** Checks what a program, a command line or a URL asks for. */
export function parseChangeQuery({ after, since, run, limit }: ChangesOptions): ChangeQuery {
  return {
    after: wholeNumber('after', after, 0),
    since: since === undefined ? undefined : parseSince(since),
    run: wholeNumber('run', run, 1),
    limit: wholeNumber('limit', limit, 1, MAX_LIMIT),
  };
}

/** Gives an ISO time. One without a zone is in UTC, as all that shelfsync prints are. */
export function parseSince(since: Date | string, nowMs = Date.now()): string {
  const time = new Date(since instanceof Date ? since : instantOf(String(since).trim(), nowMs));
  const year = time.getUTCFullYear();
  if (year >= 1 && year <= 9999) return time.toISOString();
  throw new UsageError(
    `since: "${since}" is not a time. Write 2026-01-31, 2026-01-31T14:00:00Z, or an age such as 24h or 7d.`,
  );
}

function instantOf(text: string, nowMs: number): number {
  const [, day, time = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  if (day !== undefined) {
    // Date would take 30 February for a day in March.
    const isDay = new Date(day).getUTCDate() === Number(day.slice(8));
    return isDay ? Date.parse(`${day}T${time}${zone}`) : Number.NaN;
  }
  return nowMs - (durationSchema.safeParse(text).data ?? Number.NaN);
}

function wholeNumber(
  name: string,
  given: number | string | undefined,
  min: number,
  max?: number,
): number | undefined {
  if (given === undefined) return undefined;
  const value = /^\d{1,15}$/.test(String(given)) ? Number(given) : Number.NaN;
  if (value >= min && value <= (max ?? value)) return value;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new UsageError(`${name}: "${given}" is not a whole number ${range}.`);
}
