import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LibsqlError } from '@libsql/client/sqlite3';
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
  if (path) mkdirSync(dirname(path), { recursive: true });
  const client = connect(path);
  try {
    await client.executeMultiple('pragma journal_mode = off');
    const transaction = await client.transaction('write');
    return {
      lost: new AbortController().signal,
      async release() {
        transaction.close();
        client.close();
      },
    };
  } catch (error) {
    client.close();
    if (error instanceof LibsqlError && error.code === 'SQLITE_BUSY') return undefined;
    throw error;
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
