import { DatabaseError } from '../errors.ts';

/** Turns the driver's error into one that says what to do. */
export function explain(location: string, error: Error & { code: string }): DatabaseError {
  const reason = error.message;
  // An extended code, such as SQLITE_CONSTRAINT_UNIQUE, begins with its primary one.
  switch (error.code.split('_', 2).join('_')) {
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

export function cannotOpen(location: string, cause?: Error): DatabaseError {
  return new DatabaseError(
    'DATABASE_UNAVAILABLE',
    `The database ${location} cannot be opened for writing${cause ? ` (${cause.message})` : ''}. ` +
      'Check that it is a file, and that this user may write it and its folder.',
  );
}
