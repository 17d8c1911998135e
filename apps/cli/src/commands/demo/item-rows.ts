import { type Database, readTables } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { bold, type Cell, dim, type Printer } from '@shelfsync/output';
import type { BuiltInTables, RowOf } from '@shelfsync/tables';

type View = {
  [Name in keyof BuiltInTables]: {
    table: Name;
    note: string;
    by: keyof RowOf<Name>;
    fields: readonly (keyof RowOf<Name>)[];
  };
}[keyof BuiltInTables];

/** The fields shown are those that fit a terminal of 80 columns. */
const VIEWS = [
  {
    table: 'item',
    note: 'one row, whichever stores sell it',
    by: 'no',
    fields: ['no', 'description', 'unit_price', 'unit_cost', 'gross_weight', 'blocked'],
  },
  {
    table: 'item_extension',
    note: 'what each store says of it',
    by: 'item_no',
    fields: ['connection', 'external_id', 'item_no', 'external_price', 'currency', 'status'],
  },
  {
    table: 'item_variant',
    note: 'one row for each size',
    by: 'item_no',
    fields: ['item_no', 'code', 'description', 'blocked'],
  },
  {
    table: 'item_variant_extension',
    note: "each store's price and stock",
    by: 'item_no',
    fields: ['connection', 'external_id', 'variant_code', 'price', 'inventory_quantity', 'weight'],
  },
  {
    table: 'item_stock',
    note: 'where that stock is',
    by: 'item_no',
    fields: ['connection', 'variant_code', 'location', 'available', 'on_hand'],
  },
  {
    table: 'sales_line',
    note: 'the orders that it is on',
    by: 'item_no',
    fields: [
      'connection',
      'order_id',
      'variant_code',
      'quantity',
      'unit_price',
      'discount',
      'amount',
    ],
  },
] as const satisfies readonly View[];

/** By table name. */
export type ItemRows = Record<string, Row[]>;

export async function readItemRows(database: Database, itemNo: string): Promise<ItemRows> {
  const tables = await readTables(database);
  const rows: ItemRows = {};
  for (const { table, by } of VIEWS) {
    const stored = tables.get(table);
    rows[table] = stored ? await database.find(stored, { where: { [by]: itemNo } }) : [];
  }
  return rows;
}

export function printItemRows(out: Printer, rows: ItemRows): void {
  for (const { table, note, fields } of VIEWS) {
    out.line();
    out.line(bold(table), dim(`  ${note}`));
    const cells = (rows[table] ?? []).map((row) => fields.map((field) => row[field] as Cell));
    out.table(fields, cells, '  ');
  }
}
