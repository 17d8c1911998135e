// What the commands and the console read about past runs, and the pruning of it.
import { between, isNotNull, notInArray } from 'drizzle-orm/sql';
import { pruneChanges } from './changes/write.ts';
import { columnsOf } from './columns.ts';
import type { Database } from './database.ts';
import { readHealth } from './health.ts';
import type { Filter, Reader, Transaction } from './rows.ts';
import { withFields } from './stored-table.ts';
import {
  lockOf,
  messageTable,
  pageTable,
  type Reject,
  type Run,
  rejectTable,
  runTable,
  type StoredMessage,
  streamTable,
} from './system-tables/index.ts';

const MAX_CLOCK_LEAD_MS = 60 * 60_000;
const MAX_KEPT_REFRESHES = 1000;

export interface Listing {
  readonly connection?: string;
  readonly limit?: number;
  readonly offset?: number;
}

export interface RunChoice {
  readonly connection?: string;
  readonly stream?: string;
  readonly id?: number;
  /** Refreshes are so many that they are listed apart from the other runs. */
  readonly refreshes?: boolean;
}

export function runFilter({ connection, stream, id, refreshes }: RunChoice): Filter<Run> {
  const where = { connection, stream, id };
  if (id !== undefined) return { where };
  if (refreshes) return { where: { ...where, mode: 'refresh' } };
  return { where, except: { mode: ['refresh'] } };
}

/** Newest first. */
export async function listRuns(
  database: Database,
  { limit, offset, ...choice }: Listing & RunChoice = {},
): Promise<Run[]> {
  const query = { ...runFilter(choice), descending: true, limit, offset };
  const runs = await database.find(runTable, query);
  for (const [at, run] of runs.entries()) {
    if (run.status !== 'running' || (await database.isLocked(lockOf(run)))) continue;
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
    having: failed ? isNotNull(columnsOf(messageTable).error) : undefined,
    descending: true,
    ...range,
  });
}

/**
 * Removes the changes from before a time, and a connection's runs with their messages, but no
 * stream's last success.
 */
export async function pruneHistory(
  transaction: Transaction,
  connection: string,
  before: string,
): Promise<void> {
  await pruneChanges(transaction, before);
  const latest = await transaction.findOne(runTable, { where: { connection }, descending: true });
  if (!latest) return;
  // A run from a time when the clock was wrong would otherwise keep itself and all after it.
  const future = new Date(Date.parse(latest.finishedAt) + MAX_CLOCK_LEAD_MS).toISOString();
  const oldest = await transaction.findOne(runTable, {
    where: { connection },
    having: between(columnsOf(runTable).finishedAt, before, future),
  });
  if (!oldest) return;
  const spared = [0];
  for (const { stream } of await transaction.find(streamTable, { where: { connection } })) {
    const { lastSuccess } = await readHealth(transaction, connection, stream);
    spared.push(lastSuccess?.id ?? 0);
  }
  const older = { where: { connection }, below: { runId: oldest.id } };
  await transaction.removeWhere(messageTable, older);
  await transaction.removeWhere(pageTable, older);
  await transaction.removeWhere(runTable, {
    where: { connection },
    below: { id: oldest.id },
    having: notInArray(columnsOf(runTable).id, spared),
  });
}

/** Removes all but a connection's latest refreshes, with their messages. Their changes stay. */
export async function pruneRefreshes(transaction: Transaction, connection: string): Promise<void> {
  const old = await transaction.find(withFields(runTable, ['id', 'connection', 'mode']), {
    ...runFilter({ connection, refreshes: true }),
    descending: true,
    offset: MAX_KEPT_REFRESHES,
  });
  for (const { id } of old) await transaction.removeWhere(messageTable, { where: { runId: id } });
  await transaction.remove(runTable, old);
}
