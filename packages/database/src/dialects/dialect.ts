import type { FieldType, Json, Row } from '@shelfsync/mapping';
import { isSQLWrapper, type Query, type SQL, StringChunk, sql } from 'drizzle-orm/sql';
import { columnName, type StoredField } from '../stored-table.ts';

/** Runs one statement and gives its rows. */
export type Execute = (statement: SQL) => Promise<Record<string, unknown>[]>;

/** A named lock, which ends with the process that has it. */
export interface Lock {
  /** Aborts if the lock is lost before it is released. */
  readonly lost: AbortSignal;
  release(): Promise<void>;
}

export interface Limits {
  /** How long a write waits for someone else's transaction. */
  readonly lockWaitMs: number;
  /** How long a server may take over one statement, unless its own settings say otherwise. */
  readonly statementTimeoutMs: number;
  /** How long a process may be paused or cut off before a server takes back what it holds. */
  readonly idleTimeoutMs: number;
}

/** All that differs between SQLite and PostgreSQL. */
export interface Dialect {
  /** Where the database is, with no password in it. */
  readonly location: string;
  readonly columnTypes: Readonly<Record<FieldType, string>>;
  /** Runs a statement outside any transaction. */
  readonly read: Execute;
  /** Only one transaction is open at a time, across all processes. */
  transaction<T>(work: (execute: Execute) => Promise<T>, signal?: AbortSignal): Promise<T>;
  /** Reads one moment's state on a connection of its own, and then undoes what `work` wrote. */
  snapshot<T>(work: (execute: Execute) => Promise<T>): Promise<T>;
  /** Sets the database up for writing, once it is known to be of a format that may be written. */
  prepare(): Promise<void>;
  /** Frees what is left of a table's overwritten values, as far as the database allows. */
  vacuum(table: string): Promise<void>;
  /** Gives `undefined` when someone else holds the name. */
  lock(name: string): Promise<Lock | undefined>;
  isLocked(name: string): Promise<boolean>;
  close(): Promise<void>;

  /** A query for the `encoding` of the database's text. */
  readonly encoding: SQL;
  /** A query for the `name` of each table. */
  readonly tables: SQL;
  /** A query for the `name` and `type` of each of a table's columns. */
  columnsOf(table: string): SQL;
  /** A query for each `name` in each unique `key` of a table. A view has one row, with neither. */
  uniqueKeysOf(table: string): SQL;
  /** Whether a column of this type would give a field's values back changed. */
  alters(columnType: string, type: FieldType): boolean;
  /** A query for the `total` of rows that break deferred constraints, if only a commit would refuse them. */
  readonly deferredViolations?: SQL;
  /** A query with a row if a table may hold other values than it is given, as through a trigger. */
  triggersOf(table: string): SQL;
  /** An aggregate expression for a text that changes with any of these columns, in any row. */
  serializeRows(columns: readonly SQL[]): SQL;
  /** An expression for a text's hash, of at least 64 bits, in hexadecimal digits. */
  hash(text: SQL): SQL;
  /** Turns an integer column into a decimal one, where that takes a statement. */
  widenToDecimal(table: string, column: string): SQL | undefined;
  /** A query that gives rows passed as one JSON parameter, as columns `c0`, `c1` and so on. */
  rowSource(fields: readonly StoredField[], rows: readonly Row[]): SQL;
  /** An expression for a column's value in a form that JSON can hold. */
  toJson(field: StoredField, column: SQL): SQL;
  /** What turns that JSON value back into the field's, for the types that need it. */
  readonly fromJson: Readonly<Partial<Record<FieldType, (value: Json) => Json>>>;
  /** Runs `select values from source`, and gives each row as a list. */
  selectValues(execute: Execute, values: readonly SQL[], source: SQL): Promise<Json[][]>;
}

/** A statement as a driver takes it. drizzle's own `toQuery` would take a tenth of a small run. */
export function toQuery(statement: SQL, placeholder: (index: number) => string): Query {
  const params: unknown[] = [];
  function print(chunk: unknown): string {
    if (chunk instanceof StringChunk) return chunk.value.join('');
    // Importing `SQL` as a value would put drizzle's types into the published ones.
    if (isSQLWrapper(chunk)) return chunk.getSQL().queryChunks.map(print).join('');
    if (Array.isArray(chunk)) return `(${chunk.map(print).join(', ')})`;
    return chunk === undefined ? '' : placeholder(params.push(chunk) - 1);
  }
  return { sql: print(statement), params };
}

/** drizzle does not escape quotes in an identifier for every dialect, so it is done here. */
export function identifier(name: string): SQL {
  return sql.raw(`"${name.replaceAll('"', '""')}"`);
}

export function column(field: StoredField): SQL {
  return identifier(columnName(field));
}

export function commaList(parts: readonly SQL[]): SQL {
  return sql.join([...parts], sql`, `);
}

/** Rows as the text of a JSON array of arrays. */
export function packRows(fields: readonly StoredField[], rows: readonly Row[]): string {
  return JSON.stringify(rows.map((row) => fields.map((field) => row[field.name])));
}

export function integerFromText(value: Json): Json {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}
