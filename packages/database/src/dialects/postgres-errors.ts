import { DrizzleQueryError } from 'drizzle-orm/errors';
import pg from 'pg';
import { DatabaseError } from '../errors.ts';

// https://www.postgresql.org/docs/current/errcodes-appendix.html
const BAD_ROW = /^(22|23|P0001|54000)/;
const LOCKED = /^(55P03|40P01)/;
const DISK = /^(53100|58030)/;
const UNAVAILABLE = /^(08|28|3D|53|57|25P03|25006)/;
const NO_SCHEMA = '3F000';

/** The server and database that a URL names, without its user, password or options. */
export function describeUrl(url: string): string {
  // A socket's URL has a user but no host, which the URL parser refuses.
  const parsed = URL.parse(url) ?? URL.parse(url.replace('@/', '@localhost/'));
  if (!parsed) {
    throw new DatabaseError(
      'DATABASE_URL',
      'The PostgreSQL URL is not valid. Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, ' +
        'and percent-encode any of @ : / ? # in the password.',
    );
  }
  return `postgres://${parsed.host}${parsed.pathname}`;
}

/** Runs one driver call, and turns its error into one that says what to do. */
export async function withClearErrors<T>(location: string, work: () => PromiseLike<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    // drizzle's own message holds the statement with all its rows.
    throw explain(location, error instanceof DrizzleQueryError ? error.cause : error);
  }
}

function explain(location: string, error: unknown): DatabaseError {
  const { message, code = '' } = error as NodeJS.ErrnoException;
  const reason = message || code;
  if (!(error instanceof pg.DatabaseError) || UNAVAILABLE.test(code)) {
    return new DatabaseError(
      'DATABASE_UNAVAILABLE',
      `The database ${location} is not available: ${reason}. ` +
        'Check that the server is running, and the user, password and name in "database".',
    );
  }
  if (BAD_ROW.test(code)) return new DatabaseError('DATABASE_CONSTRAINT', reason);
  if (LOCKED.test(code)) {
    return new DatabaseError(
      'DATABASE_LOCKED',
      `The database ${location} is locked by another session (${reason}). ` +
        'End its transaction and run again; the last commit is whole.',
    );
  }
  if (DISK.test(code)) {
    return new DatabaseError(
      'DATABASE_FULL',
      `The database ${location} cannot be written: ${reason}. ` +
        'Free some space on its disk and run again; the last commit is whole.',
    );
  }
  const advice = code === NO_SCHEMA ? '. Create the schema that its search_path names.' : '';
  return new DatabaseError(
    'DATABASE_FAILED',
    `The database ${location} failed: ${reason}${advice}`,
  );
}
