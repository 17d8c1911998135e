import { createHash } from 'node:crypto';
import { existsSync, lchownSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseError, isDatabaseError } from '../errors.ts';
import type { Lock } from './dialect.ts';
import { Connection } from './sqlite-connection.ts';
import { cannotOpen } from './sqlite-errors.ts';

/**
 * Holds a write transaction on an empty database beside the real one. That is a lock of the
 * operating system's, so it ends the moment that its process does, however it dies.
 */
export function lockFile(database: string | undefined, name: string): Lock | undefined {
  const path = database && lockPath(database, name);
  let connection: Connection | undefined;
  try {
    const isNew = path && !existsSync(path);
    if (isNew) mkdirSync(dirname(path), { recursive: true });
    connection = new Connection(path);
    if (isNew) shareWithOwner(database, path);
    // On a file that it may only read, SQLite begins without a lock, and objects only to a write.
    connection.run('pragma journal_mode = off; begin immediate; pragma user_version = 1');
    return { lost: new AbortController().signal, release: async () => connection?.close() };
  } catch (error) {
    connection?.close();
    if (isDatabaseError(error, 'DATABASE_LOCKED')) return undefined;
    throw new DatabaseError(
      'DATABASE_UNAVAILABLE',
      `The lock file ${path} cannot be written, so two runs could overlap. It or its folder may ` +
        'belong to another user: run as that user, or give the folder to this one.',
    );
  }
}

/** One run as root must not lock the database's owner out. SQLite does the same for its log. */
function shareWithOwner(database: string, path: string): void {
  if (process.geteuid?.() !== 0) return;
  const { uid, gid } = statSync(database);
  try {
    for (const it of [dirname(path), path]) lchownSync(it, uid, gid);
  } catch {
    // Some file systems have no owners.
  }
}

export async function isFileLocked(database: string | undefined, name: string): Promise<boolean> {
  if (!database || !existsSync(lockPath(database, name))) return false;
  const lock = lockFile(database, name);
  await lock?.release();
  return lock === undefined;
}

function lockPath(database: string, name: string): string {
  const file = createHash('sha256').update(name).digest('hex').slice(0, 16);
  try {
    return join(`${realpathSync(database)}-locks`, file);
  } catch (error) {
    throw cannotOpen(database, error as Error);
  }
}
