// All that is stored about one item.
import {
  childRecordTable,
  ledgerTable,
  type Reader,
  readTables,
  type StoredTable,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import {
  type BuiltInTables,
  ITEM_EXTENSION,
  type RowOf,
  VARIANT_EXTENSION,
} from '@shelfsync/tables';
import type { ProductEntry } from './product.ts';
import { itemFieldOf, parentsOfVariants, storedTable } from './stored-tables.ts';

export interface TableRows {
  readonly table: StoredTable;
  readonly rows: readonly Row[];
}

export interface StoredItem {
  readonly table: StoredTable;
  readonly item: RowOf<'item'>;
  /** Its rows in each table that relates to it, by the table's name. */
  readonly related: ReadonlyMap<string, TableRows>;
  /** The stores' records that gave it or link to it. */
  readonly records: readonly ProductEntry[];
}

/** An item's rows in a built-in table, typed. */
export function relatedRows<Name extends keyof BuiltInTables>(
  { related }: StoredItem,
  name: Name,
): readonly RowOf<Name>[] {
  return (related.get(name)?.rows ?? []) as readonly RowOf<Name>[];
}

export async function findItem(reader: Reader, no: string): Promise<StoredItem | undefined> {
  const tables = await readTables(reader);
  const table = storedTable(tables, 'item');
  const item = table && (await reader.findOne(table, { where: { no } }));
  if (!table || !item) return undefined;

  const related = new Map<string, TableRows>();
  for (const other of tables.values()) {
    const field = itemFieldOf(other);
    if (!field || other.name === table.name) continue;
    const rows = await reader.find(other, { where: { [field]: no } });
    related.set(other.name, { table: other, rows });
  }
  const where = { assignedKey: no };
  const variants = await reader.find(childRecordTable, { where });
  const records = [...(await reader.find(ledgerTable, { where })), ...variants] as ProductEntry[];

  const products = related.get(ITEM_EXTENSION);
  if (products) {
    const own = related.get(VARIANT_EXTENSION)?.rows ?? [];
    const parentsOf = await parentsOfVariants(reader, products.table, own);
    related.set(ITEM_EXTENSION, { ...products, rows: [...products.rows, ...parentsOf(own)] });
  }
  return { table, item, related, records };
}
