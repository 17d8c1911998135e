import { drizzle } from 'drizzle-orm/node-postgres';
import {
  boolean,
  jsonb,
  numeric,
  type PgColumn,
  type PgTable,
  pgTable,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';
import { upserts, type Writer } from './upserts.ts';

const item = pgTable('item', {
  no: text().primaryKey(),
  description: text(),
  unit_price: numeric({ mode: 'number' }),
  unit_cost: numeric({ mode: 'number' }),
  gross_weight: numeric({ mode: 'number' }),
  gtin: text(),
  sales_blocked: boolean(),
});

const itemExtension = pgTable('item_extension', {
  connection: text().notNull(),
  external_id: text().notNull(),
  item_no: text(),
  sku: text(),
  title: text(),
  external_price: numeric({ mode: 'number' }),
  currency: text(),
  prices_include_tax: boolean(),
  status: text(),
  sync_status: text(),
  external_updated_at: timestamp({ withTimezone: true, mode: 'string' }),
  attributes: jsonb(),
});

const itemVariant = pgTable('item_variant', {
  item_no: text().notNull(),
  code: text().notNull(),
  description: text(),
  blocked: boolean(),
});

const variantExtension = pgTable('item_variant_extension', {
  connection: text().notNull(),
  external_id: text().notNull(),
  item_no: text(),
  variant_code: text(),
  sku: text(),
  barcode: text(),
  price: numeric({ mode: 'number' }),
  compare_at_price: numeric({ mode: 'number' }),
  cost: numeric({ mode: 'number' }),
  inventory_quantity: numeric({ mode: 'number' }),
  in_stock: boolean(),
  purchasable: boolean(),
  weight: numeric({ mode: 'number' }),
  options: jsonb(),
  sync_status: text(),
});

export function connect(url: string): Writer {
  const database = drizzle(url);
  const tables = [item, itemExtension, itemVariant, variantExtension];
  return {
    write: (rows) =>
      database.transaction(async (transaction) => {
        for (const [table, values, conflict] of upserts<PgTable, PgColumn>(tables, rows)) {
          await transaction.insert(table).values(values).onConflictDoUpdate(conflict);
        }
      }),
    close: async () => database.$client.end(),
  };
}
