import { setTimeout } from 'node:timers/promises';
import {
  connectionTable,
  type Database,
  ensureTables,
  expireCursors,
  type Lock,
  lockOf,
  planTables,
  pruneHistory,
  pruneRefreshes,
  type Run,
  renameConnection,
  runFilter,
  runTable,
  streamTable,
  type TablesByName,
  type Transaction,
} from '@shelfsync/database';
import type { Connection, ConnectionStream } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { Overlay } from '../write/overlay.ts';
import type { RowReader, RowStore } from '../write/row-store.ts';
import type { RunOptions } from './options.ts';
import { assignStream, readConnectionState, readStreamState } from './stream-state.ts';

const LOCK_POLL_MS = 100;

type LockOptions = Pick<RunOptions, 'lockWaitMs' | 'signal'>;

/** Where a run's commits go: the database, or for a dry run, memory. */
export interface CommitTarget {
  /** Aborts if the run loses the stream's lock. */
  readonly lost: AbortSignal;
  /** Reads what has been committed. */
  readonly reader: RowReader;
  /** Saves the run, and gives its id and its first page. */
  begin(signal: AbortSignal): Promise<{ runId: number; page: number }>;
  /** Makes the tables what the connection declares. */
  prepareTables(signal: AbortSignal): Promise<TablesByName>;
  transaction<T>(work: (rows: RowStore) => Promise<T>, signal: AbortSignal): Promise<T>;
  /** Runs the run's last transaction, which also prunes the history from before a time. */
  end(work: (rows: RowStore) => Promise<void>, before: string, signal: AbortSignal): Promise<void>;
  release(): Promise<void>;
}

/** Locks the stream against every other run of its kind, refresh or not, in any process. */
export async function databaseTarget(
  database: Database,
  connection: Connection,
  stream: ConnectionStream,
  run: Run,
  options: LockOptions,
): Promise<CommitTarget> {
  const { name, tables } = connection;
  const where = { connection: name, stream: stream.name };
  const refreshes = run.mode === 'refresh';
  const lock = await lockStream(database, run, options);

  /** Frees the records that a refresh has reserved, if it is over. */
  async function endRefresh(transaction: Transaction, isOver: (runId: number) => Promise<boolean>) {
    const { refresh } = await readStreamState(transaction, connection, stream);
    if (refresh && (await isOver(refresh.runId)))
      await transaction.update(streamTable, [{ ...where, refresh: null }]);
  }
  const wasKilled = async () => !(await database.isLocked(lockOf({ ...where, mode: 'refresh' })));

  return {
    lost: lock.lost,
    reader: database,
    begin: (signal) =>
      database.transaction(async (transaction) => {
        await applyRename(database, transaction, connection, run.startedAt);
        const runId = ((await transaction.findOne(runTable, { descending: true }))?.id ?? 0) + 1;
        const begun = { ...run, id: runId };
        const page = await assignStream(transaction, connection, stream, begun);
        if (!refreshes) await endRefresh(transaction, wasKilled);
        const own = runFilter({ ...where, refreshes });
        const killed = { ...own, where: { ...own.where, status: 'running' } } as const;
        await transaction.updateWhere(runTable, killed, { status: 'interrupted' });
        await transaction.insert(runTable, [begun]);
        return { runId, page };
      }, signal),
    async prepareTables(signal) {
      // Most often there is nothing to do, and a refresh should not wait for a writer's turn to see it.
      const plan = refreshes ? await planTables(database, tables) : undefined;
      if (plan?.changed.length === 0 && plan.statements.length === 0) return plan.tables;
      return database.transaction((it) => ensureTables(it, tables), signal);
    },
    transaction: (work, signal) => database.transaction(work, signal),
    end: (work, before, signal) =>
      database.transaction(async (transaction) => {
        await work(transaction);
        if (refreshes) {
          await endRefresh(transaction, async (runId) => runId === run.id);
          await pruneRefreshes(transaction, name);
        }
        await pruneHistory(transaction, name, before);
      }, signal),
    release: () => lock.release(),
  };
}

/** Reads the database, and keeps every write in memory. */
export function dryRunTarget(
  database: Database,
  connection: Connection,
  stream: ConnectionStream,
  run: Run,
  rows = new Overlay(database),
): CommitTarget {
  return {
    lost: new AbortController().signal,
    reader: rows,
    async begin() {
      if (await awaitsRename(rows, connection)) {
        throw new SyncError(
          'WRONG_STORE',
          `Its rows are still under the name ${connection.renamedFrom}. Sync once without --dry-run to move them.`,
        );
      }
      return { runId: 0, page: await assignStream(rows, connection, stream, run) };
    },
    prepareTables: async () => (await planTables(database, connection.tables)).tables,
    transaction: (work) => work(rows),
    end: async () => {},
    release: async () => {},
  };
}

async function applyRename(
  database: Database,
  transaction: Transaction,
  connection: Connection,
  now: string,
): Promise<void> {
  const { name, renamedFrom } = connection;
  if (renamedFrom === undefined || !(await awaitsRename(transaction, connection))) return;
  const streams = await transaction.find(streamTable, { where: { connection: renamedFrom } });
  for (const stream of [null, ...streams.map((state) => state.stream)]) {
    await (await lockStream(database, { connection: renamedFrom, stream })).release();
  }
  await transaction.remove(connectionTable, [{ connection: name }]);
  await transaction.removeWhere(streamTable, { where: { connection: name } });
  await renameConnection(transaction, renamedFrom, name);
  await expireCursors(transaction, now);
}

async function awaitsRename(rows: RowReader, { name, renamedFrom }: Connection): Promise<boolean> {
  const isSynced = async (connection: string) =>
    (await readConnectionState(rows, connection)).storeId !== null;
  return renamedFrom !== undefined && (await isSynced(renamedFrom)) && !(await isSynced(name));
}

export async function lockStream(
  database: Database,
  run: Parameters<typeof lockOf>[0],
  { lockWaitMs = 0, signal }: LockOptions = {},
): Promise<Lock> {
  const deadline = performance.now() + lockWaitMs;
  for (;;) {
    const lock = await database.lock(lockOf(run));
    if (lock) return lock;
    if (performance.now() >= deadline) break;
    await setTimeout(LOCK_POLL_MS, undefined, { signal });
  }
  throw new SyncError(
    'BUSY',
    `Another run of ${run.connection} is under way. Try again once it has ended.`,
  );
}
