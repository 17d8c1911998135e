import { isDeepStrictEqual } from 'node:util';
import type { Row } from '@shelfsync/mapping';
import { sql } from 'drizzle-orm/sql';
import { readBatches } from '../batches.ts';
import { checkDatabase } from '../check.ts';
import { type Database, openDatabase } from '../database.ts';
import { additions } from '../ddl.ts';
import { identifier } from '../dialects/dialect.ts';
import { DatabaseError, isDatabaseError } from '../errors.ts';
import type { Reader, Transaction } from '../rows.ts';
import { columnName, keyOf, type StoredTable } from '../stored-table.ts';
import { lockOf, runTable } from '../system-tables/index.ts';
import { planCopy } from './plan.ts';

/** The target's transaction is idle while the source counts a table. Nothing else needs the target. */
const IDLE_TIMEOUT_MS = 120_000;
const STOP_WORKERS = 'Stop every worker and sync, and copy again.';

export interface CopiedTable {
  readonly name: string;
  readonly rows: number;
}

export interface CopyResult {
  readonly from: string;
  readonly to: string;
  readonly tables: readonly CopiedTable[];
  readonly leftOut: readonly string[];
}

export interface CopyOptions {
  readonly signal?: AbortSignal;
  onProgress?(step: 'copying' | 'verifying', table: CopiedTable): void;
}

/**
 * Copies all of shelfsync's tables to an empty database, and compares every row with its source.
 * The target gets all the rows or none. The source is only read.
 */
export async function copyDatabase(
  source: Database,
  url: string,
  options: CopyOptions = {},
): Promise<CopyResult> {
  const { tables, leftOut } = await planCopy(source);
  const lastRunId = await requireIdle(source);
  if (lastRunId === undefined) {
    throw refusal(`${source.location} has never been synced, so there is nothing to copy.`);
  }
  // Before it is opened to write, which would migrate a database that is in use.
  await using(openDatabase(url, { readOnly: true }), async (target) => {
    await requireEmpty(target, tables);
    await checkDatabase(target);
  });

  return using(openDatabase(url, { idleTimeoutMs: IDLE_TIMEOUT_MS }), (target) =>
    target.transaction(async (transaction) => {
      await requireEmpty(transaction, tables);
      for (const table of tables) await copyTable(source, transaction, table, options);
      const verified: CopiedTable[] = [];
      for (const table of tables) {
        verified.push(await verifyTable(source, transaction, table, options));
      }
      if ((await requireIdle(source)) !== lastRunId) {
        throw refusal(`${source.location} was synced during the copy. ${STOP_WORKERS}`);
      }
      return { from: source.location, to: target.location, tables: verified, leftOut };
    }, options.signal),
  );
}

/** Gives the id of the last run, by which a later one shows. */
async function requireIdle(source: Database): Promise<number | undefined> {
  const last = await source.findOne(runTable, { descending: true });
  for (const run of await source.find(runTable, { where: { status: 'running' } })) {
    if (!(await source.isLocked(lockOf(run)))) continue;
    throw refusal(`A run of ${run.connection} is under way. ${STOP_WORKERS}`);
  }
  return last?.id;
}

async function requireEmpty(target: Reader, tables: readonly StoredTable[]): Promise<void> {
  for (const { name } of tables) {
    if ((await target.columns(name)).size === 0) continue;
    if ((await target.execute(sql`select 1 from ${identifier(name)} limit 1`)).length === 0)
      continue;
    throw refusal(
      `${target.dialect.location} is not empty: ${name} has rows. Copy to a new database or schema.`,
    );
  }
}

async function copyTable(
  source: Reader,
  target: Transaction,
  table: StoredTable,
  { signal, onProgress }: CopyOptions,
): Promise<void> {
  for (const statement of additions(target.dialect, table, await target.columns(table.name))) {
    await target.execute(statement);
  }
  let rows = 0;
  for await (const batch of readBatches(source, table)) {
    await yieldTo(signal);
    await insertNamingRefusal(target, table, batch);
    rows += batch.length;
    onProgress?.('copying', { name: table.name, rows });
  }
}

/** When a batch is refused, halves it to find the row at fault. */
async function insertNamingRefusal(
  target: Transaction,
  table: StoredTable,
  rows: readonly Row[],
): Promise<void> {
  try {
    await target.attempt(() => target.insert(table, rows));
  } catch (error) {
    const [first] = rows;
    if (!first || !isDatabaseError(error, 'DATABASE_CONSTRAINT')) throw error;
    if (rows.length === 1) {
      throw refusal(`${describeRow(table, first)} was refused: ${error.message}. Correct the row.`);
    }
    const middle = Math.ceil(rows.length / 2);
    await insertNamingRefusal(target, table, rows.slice(0, middle));
    await insertNamingRefusal(target, table, rows.slice(middle));
  }
}

/** Reads the source again. Rows are matched by key, since two databases may sort text differently. */
async function verifyTable(
  source: Reader,
  target: Reader,
  table: StoredTable,
  { signal, onProgress }: CopyOptions,
): Promise<CopiedTable> {
  const { name, key, fields } = table;
  let rows = 0;
  for await (const batch of readBatches(source, table)) {
    await yieldTo(signal);
    const found = await target.select(table, key, batch);
    const copies = new Map(found.map((row) => [keyOf(key, row), row]));
    for (const row of batch) {
      const copy = copies.get(keyOf(key, row));
      const field = fields.find((it) => !isDeepStrictEqual(row[it.name], copy?.[it.name]));
      if (!field) continue;
      throw refusal(
        `The copy of ${describeRow(table, row)} differs in ${columnName(field)}. Either it ` +
          `changed during the copy, or the other database cannot hold its value as ${field.type}.`,
      );
    }
    rows += batch.length;
    onProgress?.('verifying', { name, rows });
  }
  const counts = [await source.count(table), await target.count(table)];
  if (counts.every((count) => count === rows)) return { name, rows };
  throw refusal(`${name} has ${counts[0]} rows, and its copy has ${counts[1]}. ${STOP_WORKERS}`);
}

/** SQLite works on this thread, and frees its statements only between turns of the event loop. */
async function yieldTo(signal: AbortSignal | undefined): Promise<void> {
  await new Promise(setImmediate);
  signal?.throwIfAborted();
}

function describeRow({ name, key }: StoredTable, row: Row): string {
  return `${name} (${key.map((field) => row[field]).join(', ')})`;
}

function refusal(message: string): DatabaseError {
  return new DatabaseError('DATABASE_COPY', `Nothing was copied. ${message}`);
}

async function using<T>(
  opening: Promise<Database>,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await opening;
  return work(database).finally(() => database.close());
}
