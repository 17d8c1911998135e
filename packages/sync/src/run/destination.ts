import { setTimeout } from 'node:timers/promises';
import {
  type Catalogue,
  type ConnectionState,
  connectionTable,
  type Database,
  ensureTables,
  type Lock,
  planTables,
  pruneHistory,
  type Run,
  renameConnection,
  runTable,
} from '@shelfsync/database';
import type { Connection } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { Overlay } from '../write/overlay.ts';
import type { RowStore } from '../write/row-store.ts';
import type { RunOptions } from './options.ts';

const LOCK_POLL_MS = 100;

type Patience = Pick<RunOptions, 'patienceMs' | 'signal'>;

/** Where a run's commits go: the database, or for a dry run, memory. */
export interface Destination {
  /** Aborts if the run loses its claim on the connection. */
  readonly lost: AbortSignal;
  /** Puts the run on record, and gives its id. */
  begin(run: Run, signal: AbortSignal): Promise<number>;
  /** Makes the tables what the connection declares. */
  prepareTables(signal: AbortSignal): Promise<Catalogue>;
  transaction<T>(work: (rows: RowStore) => Promise<T>, signal: AbortSignal): Promise<T>;
  /** Runs the run's last transaction, which also prunes the history from before a time. */
  end(work: (rows: RowStore) => Promise<void>, before: string, signal: AbortSignal): Promise<void>;
  release(): Promise<void>;
}

/** Claims the connection against every other run of it, in any process. */
export async function claimConnection(
  database: Database,
  { name, renamedFrom, tables }: Connection,
  patience: Patience,
): Promise<Destination> {
  const lock = await lockOrRefuse(database, name, patience);
  return {
    lost: lock.lost,
    begin: (run, signal) =>
      database.transaction(async (transaction) => {
        if (renamedFrom !== undefined && (await awaitsRename(transaction, renamedFrom, name))) {
          await (await lockOrRefuse(database, renamedFrom)).release();
          await transaction.remove(connectionTable, [{ connection: name }]);
          await renameConnection(transaction, renamedFrom, name);
        }
        const killed = await transaction.find(runTable, {
          where: { connection: name, status: 'running' },
        });
        const ended = killed.map(({ id }) => ({ id, status: 'interrupted' as const }));
        await transaction.update(runTable, ended);
        const id = ((await transaction.findOne(runTable, { descending: true }))?.id ?? 0) + 1;
        await transaction.insert(runTable, [{ ...run, id }]);
        await transaction.upsert(connectionTable, [
          { ...(await stateOf(transaction, name)), runId: id },
        ]);
        return id;
      }, signal),
    prepareTables: (signal) => database.transaction((it) => ensureTables(it, tables), signal),
    transaction: (work, signal) => database.transaction(work, signal),
    end: (work, before, signal) =>
      database.transaction(async (transaction) => {
        await work(transaction);
        await pruneHistory(transaction, name, before);
      }, signal),
    release: () => lock.release(),
  };
}

/** Reads the database, and keeps every write in memory. */
export function pretendConnection(
  database: Database,
  { name, renamedFrom, tables }: Connection,
): Destination {
  const rows = new Overlay(database);
  return {
    lost: new AbortController().signal,
    async begin() {
      if (renamedFrom !== undefined && (await awaitsRename(rows, renamedFrom, name))) {
        throw new SyncError(
          'WRONG_STORE',
          `Its rows are still under the name ${renamedFrom}. Sync once without --dry-run to move them.`,
        );
      }
      await rows.upsert(connectionTable, [{ ...(await stateOf(rows, name)), runId: 0 }]);
      return 0;
    },
    prepareTables: async () => (await planTables(database, tables)).catalogue,
    transaction: (work) => work(rows),
    end: async () => {},
    release: async () => {},
  };
}

export async function stateOf(rows: RowStore, connection: string): Promise<ConnectionState> {
  const [state] = await rows.select(connectionTable, ['connection'], [{ connection }]);
  return (
    state ?? {
      connection,
      storeId: null,
      runId: 0,
      page: 0,
      fingerprint: null,
      watermark: null,
      scannedAt: null,
      pass: null,
    }
  );
}

async function awaitsRename(rows: RowStore, from: string, to: string): Promise<boolean> {
  return (await stateOf(rows, from)).storeId !== null && (await stateOf(rows, to)).storeId === null;
}

async function lockOrRefuse(
  database: Database,
  name: string,
  { patienceMs = 0, signal }: Patience = {},
): Promise<Lock> {
  const deadline = performance.now() + patienceMs;
  for (;;) {
    const lock = await database.lock(name);
    if (lock) return lock;
    if (performance.now() >= deadline) break;
    await setTimeout(LOCK_POLL_MS, undefined, { signal });
  }
  throw new SyncError('BUSY', `Another run of ${name} is under way. Try again once it has ended.`);
}
