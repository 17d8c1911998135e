import { createHash } from 'node:crypto';
import { existsSync, lchownSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Client, LibsqlError } from '@libsql/client/sqlite3';
import { DatabaseError } from '../errors.ts';
import type { Lock } from './dialect.ts';
import { connect } from './sqlite-client.ts';

/**
 * Holds a write transaction on an empty database beside the real one. That is a lock of the
 * operating system's, so it ends the moment that its process does, however it dies.
 */
export async function lockFile(
  database: string | undefined,
  name: string,
): Promise<Lock | undefined> {
  const path = database && lockPath(database, name);
  let client: Client | undefined;
  try {
    const isNew = path && !existsSync(path);
    if (isNew) mkdirSync(dirname(path), { recursive: true });
    client = connect(path);
    if (isNew) shareWithOwner(database, path);
    await client.executeMultiple('pragma journal_mode = off');
    const transaction = await client.transaction('write');
    // On a file that it may only read, SQLite begins without a lock, and objects only to a write.
    await transaction.execute('pragma user_version = 1');
    return {
      lost: new AbortController().signal,
      async release() {
        transaction.close();
        client?.close();
      },
    };
  } catch (error) {
    client?.close();
    if (error instanceof LibsqlError && error.code === 'SQLITE_BUSY') return undefined;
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
  const lock = await lockFile(database, name);
  await lock?.release();
  return lock === undefined;
}

function lockPath(database: string, name: string): string {
  const file = createHash('sha256').update(name).digest('hex').slice(0, 16);
  return join(`${realpathSync(database)}-locks`, file);
}
