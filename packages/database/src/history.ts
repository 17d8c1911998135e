// What the commands and the console read about past runs, and the pruning of it.
import { sql } from 'drizzle-orm/sql';
import type { Database } from './database.ts';
import type { Reader, Transaction } from './rows.ts';
import {
  connectionTable,
  ledgerTable,
  messageTable,
  pageTable,
  type Reject,
  type Run,
  rejectTable,
  runTable,
  type StoredMessage,
} from './system-tables/index.ts';

export interface Listing {
  readonly connection?: string;
  readonly limit?: number;
  readonly offset?: number;
}

/** How a connection's syncs have gone. It takes no longer to read for a large store. */
export interface Standing {
  /** As it is stored: one that was killed still says `running`. */
  readonly lastSync: Run | undefined;
  /** The last sync that ran to its end, with or without rejects. */
  readonly lastSuccess: Run | undefined;
  /** How many syncs have failed since then. */
  readonly failures: number;
}

export interface ConnectionStatus extends Omit<Standing, 'lastSync'> {
  readonly connection: string;
  readonly lastRun: Run | undefined;
  /** How many records the store has, as far as is known. */
  readonly records: number;
  readonly rejects: number;
  /** When the last complete scan began. */
  readonly scannedAt: string | null;
  readonly watermark: string | null;
}

const IS_SYNC = sql`mode in ('full', 'incremental')`;

/** Newest first. */
export async function listRuns(
  database: Database,
  { connection, id, ...range }: Listing & { readonly id?: number } = {},
): Promise<Run[]> {
  const runs = await database.find(runTable, {
    where: { connection, id },
    descending: true,
    ...range,
  });
  for (const [at, run] of runs.entries()) {
    if (run.status !== 'running' || (await database.isLocked(run.connection))) continue;
    // It has either ended this moment, or was killed and could not say so.
    const now = (await database.findOne(runTable, { where: { id: run.id } })) ?? run;
    runs[at] = now.status === 'running' ? { ...now, status: 'interrupted' } : now;
  }
  return runs;
}

/** In the order that they were read. */
export function listRejects(
  reader: Reader,
  { connection, ...range }: Listing = {},
): Promise<Reject[]> {
  const orderBy = ['connection', 'page', 'position'] as const;
  return reader.find(rejectTable, { where: { connection }, orderBy, ...range });
}

/** Newest first. */
export function listMessages(
  reader: Reader,
  options: Listing & { readonly runId?: number; readonly failed?: boolean } = {},
): Promise<StoredMessage[]> {
  const { connection, runId, failed, ...range } = options;
  return reader.find(messageTable, {
    where: { connection, runId },
    having: failed ? sql`error is not null` : undefined,
    descending: true,
    ...range,
  });
}

export async function readStanding(reader: Reader, connection: string): Promise<Standing> {
  const where = { connection };
  const lastSync = await reader.findOne(runTable, { where, having: IS_SYNC, descending: true });
  if (!lastSync || lastSync.status === 'succeeded' || lastSync.status === 'partial') {
    return { lastSync, lastSuccess: lastSync, failures: 0 };
  }
  const lastSuccess = await findLastSuccess(reader, connection);
  const failures = await reader.count(runTable, {
    where: { connection, status: 'failed' },
    having: sql`${IS_SYNC} and id > ${lastSuccess?.id ?? 0}`,
  });
  return { lastSync, lastSuccess, failures };
}

export async function connectionStatus(
  database: Database,
  connection: string,
): Promise<ConnectionStatus> {
  const where = { connection };
  const state = await database.findOne(connectionTable, { where });
  const [lastRun] = await listRuns(database, { connection, limit: 1 });
  const { lastSuccess, failures } = await readStanding(database, connection);
  return {
    connection,
    lastRun,
    lastSuccess,
    failures,
    records: await database.count(ledgerTable, { where: { connection, deleted: false } }),
    rejects: await database.count(rejectTable, { where }),
    scannedAt: state?.scannedAt ?? null,
    watermark: state?.watermark ?? null,
  };
}

/** Removes a connection's runs from before a time, with their messages, but never its last success. */
export async function pruneHistory(
  transaction: Transaction,
  connection: string,
  before: string,
): Promise<void> {
  const oldest = await transaction.findOne(runTable, {
    where: { connection },
    having: sql`finished_at >= ${before}`,
  });
  if (!oldest) return;
  const spared = (await findLastSuccess(transaction, connection))?.id ?? 0;
  const older = { where: { connection }, below: { runId: oldest.id } };
  await transaction.removeWhere(messageTable, older);
  await transaction.removeWhere(pageTable, older);
  await transaction.removeWhere(runTable, {
    where: { connection },
    below: { id: oldest.id },
    having: sql`id <> ${spared}`,
  });
}

function findLastSuccess(reader: Reader, connection: string): Promise<Run | undefined> {
  return reader.findOne(runTable, {
    where: { connection },
    having: sql`${IS_SYNC} and status in ('succeeded', 'partial')`,
    descending: true,
  });
}
