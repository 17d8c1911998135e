import { DEFAULT_SCALE, type Json, type Row } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import { DatabaseError } from '../errors.ts';
import type { StoredField } from '../stored-table.ts';
import { commaList, type Dialect, type Execute, integerFromText, packRows } from './dialect.ts';

/** SQLite's functions take little more than this. */
const MAX_ARGUMENTS = 100;

export const SYNTAX = {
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
  encoding: sql`select encoding from pragma_encoding`,
  tables: sql`select name from sqlite_master where type = 'table' and name not glob 'sqlite_*'`,
  columnsOf: (table) => sql`select name, type from pragma_table_info(${table})`,
  uniqueKeysOf: (table) => sql`
    select '' as "key", name from pragma_table_info(${table}) where pk > 0
    union all select list.name, info.name from pragma_index_list(${table}) as list,
      pragma_index_info(list.name) as info where list."unique" and not list.partial
    union all select null, null from sqlite_master where type = 'view' and name = ${table}`,
  // https://www.sqlite.org/datatype3.html#determination_of_column_affinity
  alters(columnType, type) {
    const isText = /char|clob|text/i.test(columnType) && !/int/i.test(columnType);
    if (type === 'code' || type === 'text') return !isText && !/^$|blob|^any$/i.test(columnType);
    return isText && ['integer', 'decimal', 'boolean'].includes(type);
  },
  deferredViolations: sql`
    select count(*) as total
    from (select name from sqlite_master where type = 'table' and sql like '%deferred%' limit -1) as child
    cross join pragma_foreign_key_check(child.name)`,
  triggersOf: (table) =>
    sql`select 1 from sqlite_master where type = 'trigger' and tbl_name = ${table} collate nocase`,
  serializeRows: (columns) => sql`group_concat(${jsonRow(columns)})`,
  // Not in every SQLite, but in libsql's for every platform.
  hash: (text) => sql`hex(substr(sha3(${text}, 224), 1, 12))`,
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

/** The driver is slow to hand over each value, so all the rows cross as one JSON text. */
async function selectValues(execute: Execute, values: readonly SQL[], source: SQL) {
  const [result] = await execute(
    sql`select json_group_array(${jsonRow(values)}) as list from ${source}`,
  );
  const rows: Json[][] = JSON.parse(String(result?.list));
  return values.length > MAX_ARGUMENTS ? rows.map((parts) => (parts as Json[][]).flat(1)) : rows;
}

/** A JSON array of values, or of arrays of them where they are too many. */
function jsonRow(values: readonly SQL[]): SQL {
  const parts = values.length > MAX_ARGUMENTS ? chunks(values, MAX_ARGUMENTS).map(jsonRow) : values;
  return sql`json_array(${commaList(parts)})`;
}

function chunks<T>(list: readonly T[], size: number): T[][] {
  const count = Math.ceil(list.length / size);
  return Array.from({ length: count }, (_, at) => list.slice(at * size, (at + 1) * size));
}

function unpack(field: StoredField, at: number): string {
  const value = `json_extract(value, '$[${at}]')`;
  if (field.type === 'json') return `nullif(value -> '$[${at}]', 'null')`;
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
