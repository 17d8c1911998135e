import { drizzle } from 'drizzle-orm/libsql/sqlite3';
import {
  integer,
  real,
  type SQLiteColumn,
  type SQLiteTable,
  sqliteTable,
  text,
} from 'drizzle-orm/sqlite-core';
import { upserts, type Writer } from './upserts.ts';

const item = sqliteTable('item', {
  no: text().primaryKey(),
  description: text(),
  unit_price: real(),
  unit_cost: real(),
  gross_weight: real(),
  gtin: text(),
  sales_blocked: integer({ mode: 'boolean' }),
});

const itemExtension = sqliteTable('item_extension', {
  connection: text().notNull(),
  external_id: text().notNull(),
  item_no: text(),
  sku: text(),
  title: text(),
  external_price: real(),
  currency: text(),
  prices_include_tax: integer({ mode: 'boolean' }),
  status: text(),
  sync_status: text(),
  external_updated_at: text(),
  attributes: text({ mode: 'json' }),
});

const itemVariant = sqliteTable('item_variant', {
  item_no: text().notNull(),
  code: text().notNull(),
  description: text(),
  blocked: integer({ mode: 'boolean' }),
});

const variantExtension = sqliteTable('item_variant_extension', {
  connection: text().notNull(),
  external_id: text().notNull(),
  item_no: text(),
  variant_code: text(),
  sku: text(),
  barcode: text(),
  price: real(),
  compare_at_price: real(),
  cost: real(),
  inventory_quantity: real(),
  in_stock: integer({ mode: 'boolean' }),
  purchasable: integer({ mode: 'boolean' }),
  weight: real(),
  options: text({ mode: 'json' }),
  sync_status: text(),
});

export function connect(url: string): Writer {
  const database = drizzle(url);
  const tables = [item, itemExtension, itemVariant, variantExtension];
  return {
    write: (rows) =>
      database.transaction(async (transaction) => {
        for (const [table, values, conflict] of upserts<SQLiteTable, SQLiteColumn>(tables, rows)) {
          await transaction.insert(table).values(values).onConflictDoUpdate(conflict);
        }
      }),
    close: async () => database.$client.close(),
  };
}
