import { type Column, getTableColumns, getTableName, sql, type Table } from 'drizzle-orm';
import type { mapProducts } from './map-product.ts';

type Rows = ReturnType<typeof mapProducts>;

export interface Writer {
  /** Stores one page in one transaction. */
  write(rows: Rows): Promise<void>;
  close(): Promise<void>;
}

/** For each table: its rows, and what to do where the key, its required columns, is taken. */
export function upserts<T extends Table, C extends Column>(tables: readonly T[], rows: Rows) {
  return tables.flatMap((table) => {
    const values = rows[getTableName(table) as keyof Rows];
    const columns = Object.values(getTableColumns(table)) as C[];
    const target = columns.filter(({ notNull }) => notNull);
    const others = columns.filter(({ notNull }) => !notNull);
    const set = Object.fromEntries(others.map(({ name }) => [name, sql.raw(`excluded.${name}`)]));
    return values.length > 0 ? [[table, values, { target, set }] as const] : [];
  });
}
