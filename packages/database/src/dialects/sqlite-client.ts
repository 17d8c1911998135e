import { pathToFileURL } from 'node:url';
import { type Client, createClient, LibsqlError } from '@libsql/client/sqlite3';
import { DrizzleQueryError } from 'drizzle-orm/errors';
import { DatabaseError } from '../errors.ts';

const BLOCKING_WAIT_MS = 50;

/** One connection. */
export function connect(path: string | undefined): Client {
  const url = path ? pathToFileURL(path).href : ':memory:';
  try {
    return createClient({ url, concurrency: 1, timeout: BLOCKING_WAIT_MS });
  } catch {
    throw cannotOpen(path ?? url);
  }
}

/** Runs driver calls, and turns the driver's errors into ones that say what to do. */
export async function withClearErrors<T>(location: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    // drizzle's own message holds the statement with all its rows.
    const cause = error instanceof DrizzleQueryError ? error.cause : error;
    if (cause instanceof LibsqlError) throw explain(location, cause);
    if (cause instanceof Error && 'syscall' in cause) throw cannotOpen(location, cause);
    throw cause;
  }
}

function explain(location: string, error: LibsqlError): DatabaseError {
  const reason = error.message.replace(/^(SQLITE_\w+: )+/, '');
  switch (error.code) {
    case 'SQLITE_CONSTRAINT':
    case 'SQLITE_MISMATCH':
    case 'SQLITE_TOOBIG':
      return new DatabaseError('DATABASE_CONSTRAINT', reason);
    case 'SQLITE_BUSY':
    case 'SQLITE_LOCKED':
      return new DatabaseError(
        'DATABASE_LOCKED',
        `The database ${location} is locked by another program. End its transaction and run again; ` +
          'the last commit is whole.',
      );
    case 'SQLITE_FULL':
    case 'SQLITE_IOERR':
      return new DatabaseError(
        'DATABASE_FULL',
        `The database ${location} cannot be written (${reason}): the disk is full or failing. ` +
          'Free some space and run again; the last commit is whole.',
      );
    case 'SQLITE_NOTADB':
    case 'SQLITE_CORRUPT':
      return new DatabaseError(
        'DATABASE_FAILED',
        `${location} is not a sound SQLite database (${reason}). ` +
          'Point "database" at another file, or restore a backup.',
      );
    case 'SQLITE_READONLY':
    case 'SQLITE_CANTOPEN':
      return cannotOpen(location, error);
    default:
      return new DatabaseError('DATABASE_FAILED', `The database ${location} failed: ${reason}`);
  }
}

function cannotOpen(location: string, cause?: Error): DatabaseError {
  return new DatabaseError(
    'DATABASE_UNAVAILABLE',
    `The database ${location} cannot be opened for writing${cause ? ` (${cause.message})` : ''}. ` +
      'Check that it is a file, and that this user may write it and its folder.',
  );
}
