import { DatabaseError } from '../errors.ts';

// https://www.postgresql.org/docs/current/errcodes-appendix.html
const BAD_ROW = /^(22|23|P0001|54000)/;
const LOCKED = /^(55P03|40P01)/;
const DISK = /^(53100|58030)/;
const UNAVAILABLE = /^(08|28|3D|53|57|25P03)/;
const READ_ONLY = '25006';
const CANCELLED = '57014';
const UNTRANSLATABLE = '22P05';
const ADVICE: Readonly<Record<string, string>> = {
  '3F000': '. Create the schema that its search_path names.',
  '42501': '. Grant the user in "database" CREATE on the schema, and all rights on its tables.',
};

/** A driver's error, or what is left of one that came from another thread. */
interface DriverError {
  readonly message: string;
  readonly code?: string;
  /** Only the server's own errors have one. */
  readonly severity?: string;
}

/** Runs one driver call, and turns its error into one that says what to do. */
export async function withClearErrors<T>(location: string, work: () => PromiseLike<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DatabaseError) throw error;
    throw explain(location, error);
  }
}

function explain(location: string, error: unknown): DatabaseError {
  const { message, code = '', severity } = error as DriverError;
  const reason = message || code;
  if (code === CANCELLED) {
    return new DatabaseError(
      'DATABASE_TIMEOUT',
      `The database ${location} ended a statement: ${reason}. Find what slows it down, or allow ` +
        'more milliseconds with ?statement_timeout=120000 in "database"; the last commit is whole.',
    );
  }
  if (code === READ_ONLY) {
    return new DatabaseError(
      'DATABASE_UNAVAILABLE',
      `The database ${location} is read-only (${reason}), so it cannot be written. ` +
        'Point "database" at the primary server, or turn default_transaction_read_only off.',
    );
  }
  if (!severity || UNAVAILABLE.test(code)) {
    return new DatabaseError(
      'DATABASE_UNAVAILABLE',
      `The database ${location} is not available: ${reason}. ${connectionAdvice(code, reason)}`,
    );
  }
  if (BAD_ROW.test(code)) {
    const cause = code === UNTRANSLATABLE ? ' (the database must be UTF-8, and takes no NUL)' : '';
    return new DatabaseError('DATABASE_CONSTRAINT', reason + cause);
  }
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
  return new DatabaseError(
    'DATABASE_FAILED',
    `The database ${location} failed: ${reason}${ADVICE[code] ?? ''}`,
  );
}

function connectionAdvice(code: string, reason: string): string {
  if (/CERT|^UNABLE_TO_/.test(code)) {
    return (
      'Unlike psql, shelfsync verifies the certificate under sslmode=require too. Add ' +
      'sslrootcert=FILE to the URL to trust it, or use sslmode=no-verify to encrypt without checking.'
    );
  }
  // Neither the driver nor the server has a code for these two.
  if (/not support SSL/.test(reason)) return 'Turn TLS on in the server, or use sslmode=disable.';
  if (/no encryption|SSL (off|required)/.test(reason)) {
    return 'If the server requires TLS, add sslmode=verify-full to the URL.';
  }
  return 'Check that the server is running, and the user, password and name in "database".';
}
