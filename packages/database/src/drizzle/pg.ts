import type { Table } from '@shelfsync/mapping';
import {
  bigint,
  boolean,
  date,
  jsonb,
  numeric,
  type PgColumn,
  type PgColumnBuilderBase,
  type PgTableWithColumns,
  pgTable,
  primaryKey,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';
import { buildColumns, type CamelCase, type ColumnConfig, planColumns } from './columns.ts';

export type PgTableOf<T extends Table> = PgTableWithColumns<{
  name: T['name'];
  schema: undefined;
  dialect: 'pg';
  columns: {
    [F in T['fields'][number] as CamelCase<F['name']>]: PgColumn<ColumnConfig<T, F, Date>>;
  };
}>;

export function pgTableOf<const T extends Table>(table: T): PgTableOf<T> {
  const { columns, key } = planColumns('pg', table);
  const core = { bigint, boolean, date, jsonb, numeric, text, timestamp };
  const builders = buildColumns(core, columns) as Record<string, PgColumnBuilderBase>;
  return pgTable(table.name, builders, (built) => [
    primaryKey({ columns: key.map((name) => built[name]) as unknown as [PgColumn] }),
  ]) as unknown as PgTableOf<T>;
}
