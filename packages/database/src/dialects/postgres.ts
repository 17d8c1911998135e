import { type FieldType, type Json, roundDecimal } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import { describePostgresUrl } from '../url.ts';
import {
  commaList,
  type Dialect,
  type Execute,
  identifier,
  integerFromText,
  type Limits,
  packRows,
} from './dialect.ts';
import { withClearErrors } from './postgres-errors.ts';
import { isSessionLocked, lockSession } from './postgres-lock.ts';
import { Pool } from './postgres-pool.ts';
import { sessionOf } from './postgres-session.ts';
import { Turns } from './turns.ts';

const EXACT_DIGITS = 15;

const COLUMN_TYPES = {
  code: 'text',
  text: 'text',
  integer: 'bigint',
  decimal: 'numeric',
  boolean: 'boolean',
  date: 'date',
  datetime: 'timestamptz',
  json: 'jsonb',
} as const;

/** Column types, and the fields that each can hold. `character(n)` pads its values, and so holds none. */
const FITTING_TYPES: readonly [RegExp, readonly FieldType[]][] = [
  [/^(text|character varying)\b/, ['code', 'text']],
  [/^(smallint|integer|bigint)$/, ['integer']],
  [/^(numeric|double precision)\b/, ['integer', 'decimal']],
  [/^boolean$/, ['boolean']],
  [/^date$/, ['date']],
  [/^timestamp\b/, ['datetime']],
  [/^jsonb?$/, ['json']],
  [/^(character|bpchar|real|money|uuid|bytea)\b/, []],
];

const SYNTAX = {
  columnTypes: COLUMN_TYPES,
  encoding: sql`select current_setting('server_encoding') as encoding`,
  tables: sql`select tablename as name from pg_tables where schemaname = current_schema()`,
  columnsOf: (table) => sql`
    select attname as name, format_type(atttypid, null) as type from pg_attribute
    where attrelid = ${oidOf(table)} and attnum > 0 and not attisdropped order by attnum`,
  uniqueKeysOf: (table) => sql`
    select indexrelid::text as "key", attname::text as name from pg_index
      join pg_attribute on attrelid = indrelid and attnum = any(indkey[0:indnkeyatts - 1])
    where indrelid = ${oidOf(table)} and indisunique and indpred is null
    union all select null, null from pg_class where oid = ${oidOf(table)} and relkind in ('v', 'f')`,
  alters(columnType, type) {
    // A type that is not listed, such as a domain, is left to the user.
    const [, fits] = FITTING_TYPES.find(([pattern]) => pattern.test(columnType)) ?? [];
    return fits !== undefined && !fits.includes(type);
  },
  // A column that was given a precision by hand rounds what it is given.
  triggersOf: (table) => sql`
    select 1 from pg_class where oid = ${oidOf(table)} and (relhasrules
      or exists (select from pg_trigger where tgrelid = pg_class.oid and not tgisinternal)
      or exists (select from pg_attribute where attrelid = pg_class.oid and atttypmod >= 0))`,
  // A sum, since the rows come in no order.
  serializeRows: (columns) => sql`sum(hashtextextended(row(${commaList(columns)})::text, 0))::text`,
  hash: (text) => sql`to_hex(hashtextextended(${text}, 0))`,
  widenToDecimal: (table, column) =>
    sql`alter table ${identifier(table)} alter column ${identifier(column)} type numeric`,
  rowSource(fields, rows) {
    const values = fields.map(({ type }, at) =>
      sql.raw(
        type === 'json'
          ? `nullif(value -> ${at}, 'null') as c${at}`
          : `(value ->> ${at})::${COLUMN_TYPES[type]} as c${at}`,
      ),
    );
    const list = sql`jsonb_array_elements(${packRows(fields, rows)}::jsonb)`;
    return sql`select ${commaList(values)} from ${list}`;
  },
  toJson({ type }, column) {
    if (type === 'integer') return sql`${column}::text`;
    if (type === 'decimal') return sql`trim_scale(${column}::numeric)::text`;
    // Unlike a date's text, its JSON does not depend on the server's DateStyle.
    if (type === 'date') return sql`to_json(${column})`;
    if (type !== 'datetime') return column;
    return sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  },
  fromJson: { integer: integerFromText, decimal: decimalFromText },
  async selectValues(execute, values, source) {
    const named = values.map((value, at) => sql`${value} as ${sql.raw(`v${at}`)}`);
    const rows = await execute(sql`select ${commaList(named)} from ${source}`);
    return rows.map((row) => Object.values(row) as Json[]);
  },
} satisfies Partial<Dialect>;

export function openPostgres(url: string, limits: Limits): Dialect {
  const { idleTimeoutMs } = limits;
  const location = describePostgresUrl(url);
  const session = sessionOf(url);
  const pool = new Pool(session, location, limits.statementTimeoutMs);
  // Waiting here, not in the server, leaves the pool's other connections free to read.
  const turns = new Turns(limits.lockWaitMs);

  // Writers take turns, as in SQLite, so that two cannot give out the same key. The timeouts end
  // the turn of one that has stalled.
  const begin = (lockWaitMs: number) =>
    sql.raw(`
      begin isolation level read committed;
      set local lock_timeout = ${lockWaitMs};
      set local idle_in_transaction_session_timeout = ${idleTimeoutMs};
      set local tcp_user_timeout = ${idleTimeoutMs};
      set constraints all immediate;
      select pg_advisory_xact_lock(hashtextextended('shelfsync:' || current_schema(), 0))`);

  async function transact<T>(
    work: (execute: Execute) => Promise<T>,
    lockWaitMs: number,
    signal?: AbortSignal,
  ) {
    const { execute, hangUp, release } = await pool.borrow();
    // Ending the connection is the one way to stop waiting for another's lock.
    signal?.addEventListener('abort', hangUp);
    try {
      signal?.throwIfAborted();
      await execute(begin(lockWaitMs));
      const result = await work(execute);
      signal?.removeEventListener('abort', hangUp);
      await execute(sql`commit`);
      release();
      return result;
    } catch (error) {
      signal?.removeEventListener('abort', hangUp);
      release(true);
      signal?.throwIfAborted();
      throw error;
    }
  }

  return {
    ...SYNTAX,
    location,
    read: pool.read,
    transaction: (work, signal) => turns.take((waitMs) => transact(work, waitMs, signal), signal),
    async snapshot(work) {
      const { execute, release } = await pool.borrow();
      try {
        await execute(sql`begin isolation level repeatable read`);
        return await work(execute);
      } finally {
        release(true);
      }
    },
    prepare: async () => {},
    vacuum: async (table) => void (await pool.read(sql`vacuum ${identifier(table)}`)),
    lock: (name) => withClearErrors(location, () => lockSession(session, name, idleTimeoutMs)),
    isLocked: (name) => isSessionLocked(pool.read, name),
    close: () => turns.idle().then(() => pool.close()),
  };
}

function oidOf(table: string): SQL {
  return sql`to_regclass(quote_ident(current_schema()) || '.' || quote_ident(${table}))`;
}

/** Formatted as a mapping formats it, or else an unchanged value would look changed on every run. */
function decimalFromText(value: Json): Json {
  const text = String(value);
  return text.length <= EXACT_DIGITS ? Number(text) : (roundDecimal(text, text.length) ?? text);
}
