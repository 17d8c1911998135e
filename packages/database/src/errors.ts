export type DatabaseErrorCode =
  /** The URL names no database that can be used. */
  | 'DATABASE_URL'
  /** A later release wrote it. */
  | 'DATABASE_VERSION'
  /** A table cannot become what a mapping declares without losing data. */
  | 'DATABASE_SCHEMA'
  /** The values of some row were refused. Other rows may well be stored. */
  | 'DATABASE_CONSTRAINT'
  | 'DATABASE_LOCKED'
  | 'DATABASE_FULL'
  /** A statement took longer than it may. */
  | 'DATABASE_TIMEOUT'
  | 'DATABASE_UNAVAILABLE'
  /** A copy was refused, or did not match its source. */
  | 'DATABASE_COPY'
  | 'DATABASE_FAILED';

export class DatabaseError extends Error {
  override readonly name = 'DatabaseError';

  constructor(
    readonly code: DatabaseErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function isDatabaseError(error: unknown, code: DatabaseErrorCode): error is DatabaseError {
  return error instanceof DatabaseError && error.code === code;
}
