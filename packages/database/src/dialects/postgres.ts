import { type Json, roundDecimal } from '@shelfsync/mapping';
import { drizzle } from 'drizzle-orm/node-postgres';
import { type SQL, sql } from 'drizzle-orm/sql';
import pg from 'pg';
import {
  commaList,
  type Dialect,
  type Execute,
  identifier,
  integerFromText,
  packRows,
} from './dialect.ts';
import { describeUrl, withClearErrors } from './postgres-errors.ts';
import { IDLE_TIMEOUT_MS, isSessionLocked, lockSession } from './postgres-lock.ts';

const CONNECT_TIMEOUT_MS = 10_000;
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

const SYNTAX = {
  columnTypes: COLUMN_TYPES,
  columnsOf: (table) => sql`
    select attname as name from pg_attribute
    where attrelid = ${oidOf(table)} and attnum > 0 and not attisdropped`,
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

export function openPostgres(url: string, lockWaitMs: number): Dialect {
  const location = describeUrl(url);
  const config: pg.ClientConfig = {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    // The system's default takes two hours to notice a server that has vanished.
    keepAliveInitialDelayMillis: IDLE_TIMEOUT_MS,
    fallback_application_name: 'shelfsync',
  };
  // Compiling a statement costs more than running it. At the default page cost, the planner reads
  // a whole table to find one page's keys in it.
  const onConnect = (client: pg.ClientBase) =>
    client.query('set jit = off; set random_page_cost = 0.25');
  const pool = new pg.Pool({ ...config, max: 4, onConnect });
  // A dropped connection fails its next query, which is where it is reported.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));

  function executeOn(client: pg.Pool | pg.PoolClient): Execute {
    const database = drizzle(client);
    return async (statement) =>
      (await withClearErrors(location, () => database.execute(statement))).rows;
  }
  const read = executeOn(pool);

  // Writers take turns, as in SQLite, so that two cannot give out the same key. The timeouts end
  // the turn of one that has stalled.
  const begin = sql.raw(`
    begin isolation level read committed;
    set local lock_timeout = ${lockWaitMs};
    set local idle_in_transaction_session_timeout = ${IDLE_TIMEOUT_MS};
    set local tcp_user_timeout = ${IDLE_TIMEOUT_MS};
    set constraints all immediate;
    select pg_advisory_xact_lock(hashtextextended('shelfsync:' || current_schema(), 0))`);

  let queue: Promise<unknown> = Promise.resolve();

  async function transact<T>(work: (execute: Execute) => Promise<T>, signal?: AbortSignal) {
    signal?.throwIfAborted();
    const client = await withClearErrors(location, () => pool.connect());
    const execute = executeOn(client);
    // Ending the connection is the one way to stop waiting for another's lock.
    const hangUp = () => (client as unknown as pg.Client).end();
    signal?.addEventListener('abort', hangUp);
    try {
      await execute(begin);
      const result = await work(execute);
      signal?.removeEventListener('abort', hangUp);
      await execute(sql`commit`);
      client.release();
      return result;
    } catch (error) {
      signal?.removeEventListener('abort', hangUp);
      // Dropping the connection rolls back, and works whatever state it is in.
      client.release(true);
      signal?.throwIfAborted();
      throw error;
    }
  }

  return {
    ...SYNTAX,
    location,
    read,
    transaction(work, signal) {
      // Waiting here, not in the server, leaves the pool's other connections free to read.
      const done = queue.then(() => transact(work, signal));
      queue = done.catch(() => {});
      return done;
    },
    prepare: async () => {},
    lock: (name) => withClearErrors(location, () => lockSession(config, name)),
    isLocked: (name) => isSessionLocked(read, name),
    close: () => queue.then(() => pool.end()),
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
