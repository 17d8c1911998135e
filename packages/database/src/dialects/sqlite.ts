import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { sql } from 'drizzle-orm/sql';
import { isDatabaseError } from '../errors.ts';
import type { Dialect } from './dialect.ts';
import { Connection } from './sqlite-connection.ts';
import { cannotOpen } from './sqlite-errors.ts';
import { isFileLocked, lockFile } from './sqlite-lock.ts';
import { SYNTAX } from './sqlite-syntax.ts';
import { Turns } from './turns.ts';

const RETRY_MS = 25;
const CHECKPOINT = sql`pragma wal_checkpoint(truncate)`;

/** Opens a SQLite file, or with no path an empty database in memory. */
export function openSqlite(path: string | undefined, lockWaitMs: number): Dialect {
  if (path) makeFolder(path);
  const writer = new Connection(path);
  // A connection of its own, so that reads neither wait for a transaction nor see inside it.
  const reader = path ? new Connection(path) : writer;
  const turns = new Turns(lockWaitMs);
  let prepared = false;

  /** Waits for other processes in short steps, since SQLite's own wait blocks the event loop. */
  async function retryWhileLocked<T>(
    connection: Connection,
    work: () => T | Promise<T>,
    waitMs = lockWaitMs,
    signal?: AbortSignal,
  ): Promise<T> {
    const deadline = performance.now() + waitMs;
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!isDatabaseError(error, 'DATABASE_LOCKED')) throw error;
        // The driver leaves a refused statement running, and no later commit would go through.
        connection.reconnect();
        if (performance.now() > deadline) throw error;
        await setTimeout(RETRY_MS, undefined, { signal });
      }
    }
  }

  function write<T>(work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    return turns.take((waitMs) => retryWhileLocked(writer, work, waitMs, signal), signal);
  }

  return {
    ...SYNTAX,
    location: writer.location,
    read: (statement) => retryWhileLocked(reader, () => reader.all(statement)),
    transaction: (work, signal) =>
      write(() => {
        writer.run('begin immediate');
        return writer.inTransaction(async (execute) => {
          const result = await work(execute);
          await execute(sql`commit`);
          return result;
        });
      }, signal),
    async snapshot(work) {
      const connection = path ? new Connection(path) : writer;
      try {
        // The first read fixes the moment, and is the only one that can find the file locked.
        await retryWhileLocked(connection, () => {
          connection.run('pragma temp_store = file; begin deferred');
          connection.all(sql`select 1 from sqlite_master limit 1`);
        });
        return await connection.inTransaction(work);
      } finally {
        if (path) connection.close();
      }
    },
    async prepare() {
      await write(() => writer.all(sql`pragma journal_mode = wal`));
      prepared = true;
    },
    async vacuum() {
      await write(() => writer.run('vacuum'));
      await write(() => writer.all(CHECKPOINT));
    },
    lock: async (name) => lockFile(path, name),
    isLocked: (name) => isFileLocked(path, name),
    async close() {
      await turns.idle();
      // The driver closes lazily. This leaves a file that is whole without its write-ahead log.
      if (prepared) await turns.take(async () => writer.all(CHECKPOINT)).catch(() => {});
      reader.close();
      writer.close();
    },
  };
}

function makeFolder(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw cannotOpen(path, error as Error);
  }
}
