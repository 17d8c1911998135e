import type { Table } from '@shelfsync/mapping';
import {
  integer,
  numeric,
  primaryKey,
  type SQLiteColumn,
  type SQLiteColumnBuilderBase,
  type SQLiteTableWithColumns,
  sqliteTable,
  text,
} from 'drizzle-orm/sqlite-core';
import { buildColumns, type CamelCase, type ColumnConfig, planColumns } from './columns.ts';

export type SqliteTableOf<T extends Table> = SQLiteTableWithColumns<{
  name: T['name'];
  schema: undefined;
  dialect: 'sqlite';
  columns: {
    [F in T['fields'][number] as CamelCase<F['name']>]: SQLiteColumn<ColumnConfig<T, F, string>>;
  };
}>;

export function sqliteTableOf<const T extends Table>(table: T): SqliteTableOf<T> {
  const { columns, key } = planColumns('sqlite', table);
  const builders = buildColumns({ integer, numeric, text }, columns);
  return sqliteTable(table.name, builders as Record<string, SQLiteColumnBuilderBase>, (built) => [
    primaryKey({ columns: key.map((name) => built[name]) as unknown as [SQLiteColumn] }),
  ]) as unknown as SqliteTableOf<T>;
}
