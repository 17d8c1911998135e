import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { drizzle } from 'drizzle-orm/libsql/sqlite3';
import type { SQL } from 'drizzle-orm/sql';
import { isDatabaseError } from '../errors.ts';
import type { Dialect, Execute } from './dialect.ts';
import { connect, withClearErrors } from './sqlite-client.ts';
import { isFileLocked, lockFile } from './sqlite-lock.ts';
import { SYNTAX } from './sqlite-syntax.ts';
import { Turns } from './turns.ts';

const RETRY_MS = 25;

/** Opens a SQLite file, or with no path an empty database in memory. */
export async function openSqlite(path: string | undefined, lockWaitMs: number): Promise<Dialect> {
  const location = path ?? ':memory:';
  const writer = await withClearErrors(location, async () => {
    if (path) mkdirSync(dirname(path), { recursive: true });
    return connect(path);
  });
  // A connection of its own, so that reads neither wait for a transaction nor see inside it.
  const reader = path ? connect(path) : writer;
  const [reads, writes] = [drizzle(reader), drizzle(writer)];
  const turns = new Turns(lockWaitMs);
  let prepared = false;

  /** Waits for other processes in short steps, since SQLite's own wait blocks the event loop. */
  async function retryWhileLocked<T>(
    client: typeof writer,
    work: () => Promise<T>,
    waitMs = lockWaitMs,
    signal?: AbortSignal,
  ): Promise<T> {
    const deadline = performance.now() + waitMs;
    for (;;) {
      try {
        return await withClearErrors(location, work);
      } catch (error) {
        if (!isDatabaseError(error, 'DATABASE_LOCKED')) throw error;
        // The driver leaves a refused statement running, and no later commit would go through.
        await client.reconnect();
        if (performance.now() > deadline) throw error;
        await setTimeout(RETRY_MS, undefined, { signal });
      }
    }
  }

  function write<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return turns.take((waitMs) => retryWhileLocked(writer, work, waitMs, signal), signal);
  }

  return {
    ...SYNTAX,
    location,
    read: (statement) => retryWhileLocked(reader, () => reads.all(statement)),
    transaction: (work, signal) =>
      write(
        () =>
          writes.transaction((transaction) => {
            const execute: Execute = (statement: SQL) =>
              withClearErrors(location, () => transaction.all(statement));
            return work(execute);
          }),
        signal,
      ),
    async snapshot(work) {
      const client = path ? connect(path) : writer;
      const transaction = await retryWhileLocked(client, async () => {
        await client.execute('pragma temp_store = file');
        const begun = await client.transaction('deferred');
        // The first read fixes the moment, and is the only one that can find the file locked.
        await begun.execute('select 1 from sqlite_master limit 1');
        return begun;
      });
      const session = drizzle(transaction as unknown as typeof client);
      try {
        return await work((statement) => withClearErrors(location, () => session.all(statement)));
      } finally {
        transaction.close();
        if (path) client.close();
      }
    },
    async prepare() {
      await write(() => writer.execute('pragma journal_mode = wal'));
      prepared = true;
    },
    async vacuum() {
      await write(() => writer.execute('vacuum'));
      await write(() => writer.execute('pragma wal_checkpoint(truncate)'));
    },
    lock: (name) => withClearErrors(location, () => lockFile(path, name)),
    isLocked: (name) => withClearErrors(location, () => isFileLocked(path, name)),
    async close() {
      await turns.idle();
      // The driver closes lazily. This leaves a file that is whole without its write-ahead log.
      if (prepared) await writer.execute('pragma wal_checkpoint(truncate)').catch(() => {});
      reader.close();
      writer.close();
    },
  };
}
