import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DEFAULT_SCALE, type Json, type Row } from '@shelfsync/mapping';
import { drizzle } from 'drizzle-orm/libsql/sqlite3';
import { type SQL, sql } from 'drizzle-orm/sql';
import { DatabaseError, isDatabaseError } from '../errors.ts';
import type { StoredField } from '../stored-table.ts';
import { commaList, type Dialect, type Execute, integerFromText, packRows } from './dialect.ts';
import { connect, explained } from './sqlite-client.ts';
import { isFileLocked, lockFile } from './sqlite-lock.ts';

const RETRY_MS = 25;
/** SQLite's functions take little more than this. */
const MOST_ARGUMENTS = 100;

const SYNTAX = {
  columnTypes: {
    code: 'TEXT',
    text: 'TEXT',
    integer: 'INTEGER',
    decimal: 'NUMERIC',
    boolean: 'INTEGER',
    date: 'TEXT',
    datetime: 'TEXT',
    json: 'TEXT',
  },
  columnsOf: (table) => sql`select name from pragma_table_info(${table})`,
  widenToDecimal: () => undefined,
  rowSource(fields, rows) {
    refuseLongDecimals(fields, rows);
    const values = fields.map((field, at) => sql.raw(`${unpack(field, at)} as c${at}`));
    // Each row is parsed once, not once for each field. The offset keeps the two queries apart.
    return sql`select ${commaList(values)} from
      (select jsonb(value) as value from json_each(${packRows(fields, rows)}) limit -1 offset 0)`;
  },
  toJson: (field, column) => (field.type === 'integer' ? sql`cast(${column} as text)` : column),
  fromJson: {
    integer: integerFromText,
    boolean: (value) => (value === 0 || value === 1 ? value === 1 : value),
    json: parseStoredJson,
  },
  selectValues,
} satisfies Partial<Dialect>;

/** Opens a SQLite file, or with no path an empty database in memory. */
export async function openSqlite(path: string | undefined, lockWaitMs: number): Promise<Dialect> {
  const location = path ?? ':memory:';
  const writer = await explained(location, async () => {
    if (path) mkdirSync(dirname(path), { recursive: true });
    return connect(path);
  });
  // A connection of its own, so that reads neither wait for a transaction nor see inside it.
  const reader = path ? connect(path) : writer;
  const [reads, writes] = [drizzle(reader), drizzle(writer)];
  let queue: Promise<unknown> = Promise.resolve();
  let prepared = false;

  /** Waits for other processes in short steps, since SQLite's own wait blocks the event loop. */
  async function patiently<T>(
    client: typeof writer,
    work: () => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const deadline = performance.now() + lockWaitMs;
    for (;;) {
      try {
        return await explained(location, work);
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
    const done = queue.then(() => patiently(writer, work, signal));
    queue = done.catch(() => {});
    return done;
  }

  return {
    ...SYNTAX,
    location,
    read: (statement) => patiently(reader, () => reads.all(statement)),
    transaction: (work, signal) =>
      write(
        () =>
          writes.transaction((transaction) => {
            const execute: Execute = (statement: SQL) =>
              explained(location, () => transaction.all(statement));
            return work(execute);
          }),
        signal,
      ),
    async prepare() {
      await write(() => writer.execute('pragma journal_mode = wal'));
      prepared = true;
    },
    lock: (name) => explained(location, () => lockFile(path, name)),
    isLocked: (name) => explained(location, () => isFileLocked(path, name)),
    async close() {
      await queue;
      // The driver closes lazily. This leaves a file that is whole without its write-ahead log.
      if (prepared) await writer.execute('pragma wal_checkpoint(truncate)').catch(() => {});
      reader.close();
      writer.close();
    },
  };
}

/** The driver is slow to hand over each value, so all the rows cross as one JSON text. */
async function selectValues(execute: Execute, values: readonly SQL[], source: SQL) {
  const array = (elements: readonly SQL[]) => sql`json_array(${commaList(elements)})`;
  const isWide = values.length > MOST_ARGUMENTS;
  const row = array(isWide ? chunks(values, MOST_ARGUMENTS).map(array) : values);
  const [result] = await execute(sql`select json_group_array(${row}) as list from ${source}`);
  const rows: Json[][] = JSON.parse(String(result?.list));
  return isWide ? rows.map((parts) => (parts as Json[][]).flat(1)) : rows;
}

function chunks<T>(list: readonly T[], size: number): T[][] {
  const count = Math.ceil(list.length / size);
  return Array.from({ length: count }, (_, at) => list.slice(at * size, (at + 1) * size));
}

function unpack(field: StoredField, at: number): string {
  const value = `(value ->> ${at})`;
  if (field.type === 'json') return `nullif(value -> ${at}, 'null')`;
  if (field.type === 'integer') return `cast(${value} as integer)`;
  if (field.type !== 'decimal') return value;
  // SQLite reads one decimal in 20,000 as a neighbouring double. A division of integers is exact.
  const unit = `1e${field.scale ?? DEFAULT_SCALE}`;
  return `iif(abs(${value} * ${unit}) < 1e15, round(${value} * ${unit}) / ${unit}, ${value})`;
}

function refuseLongDecimals(fields: readonly StoredField[], rows: readonly Row[]): void {
  for (const { name, type } of fields) {
    const row = type === 'decimal' && rows.find((row) => typeof row[name] === 'string');
    if (!row) continue;
    throw new DatabaseError(
      'DATABASE_CONSTRAINT',
      `${name} is ${row[name]}, and SQLite keeps only 15 digits of a decimal. ` +
        'Give the field a smaller scale or the type text, or use PostgreSQL',
    );
  }
}

/** A column that was edited by hand may hold anything. */
function parseStoredJson(value: Json): Json {
  try {
    return JSON.parse(String(value));
  } catch {
    return value;
  }
}
