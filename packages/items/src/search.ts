// Finding items, and all that is stored about one.

import {
  identifier,
  ledgerTable,
  type Reader,
  readTables,
  type StoredTable,
  type TablesByName,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import type { ProductEntry } from './product.ts';
import { hasWords, wordsOf } from './text-search.ts';

export interface ItemQuery {
  /** Words that must all be in one of an item's no, description, titles and SKUs. */
  readonly search?: string;
  readonly limit: number;
  readonly offset?: number;
}

export interface ListedItem {
  readonly item: Row;
  /** Its rows in `item_extension`: one for each product that is linked to it. */
  readonly links: readonly Row[];
}

export interface ItemList {
  /** How many items match, on all pages. */
  readonly total: number;
  readonly items: readonly ListedItem[];
}

export interface TableRows {
  readonly table: StoredTable;
  readonly rows: readonly Row[];
}

export interface StoredItem {
  readonly table: StoredTable;
  readonly item: Row;
  /** Its rows in each table that relates to it, by the table's name. */
  readonly related: ReadonlyMap<string, TableRows>;
  /** The stores' records that gave it or link to it. */
  readonly records: readonly ProductEntry[];
}

const SEARCHED_FIELDS: Readonly<Record<string, readonly string[]>> = {
  item: ['no', 'description'],
  item_extension: ['sku', 'title'],
  item_variant_extension: ['sku'],
};

/** In order of no, except that the item whose no is the whole search comes first. */
export async function listItems(reader: Reader, query: ItemQuery): Promise<ItemList> {
  const tables = await readTables(reader);
  const table = itemTableOf(tables);
  if (!table) return { total: 0, items: [] };

  const { total, rows } = await findPage(reader, tables, table, query);
  const nos = rows.map(({ no }) => no);
  const links = await rowsOfItems(reader, tables.get('item_extension'), nos);
  return {
    total,
    items: rows.map((item) => ({ item, links: links.filter((link) => link.item_no === item.no) })),
  };
}

export async function findItem(reader: Reader, no: string): Promise<StoredItem | undefined> {
  const tables = await readTables(reader);
  const table = itemTableOf(tables);
  const item = table && (await reader.findOne(table, { where: { no } }));
  if (!table || !item) return undefined;

  const related = new Map<string, TableRows>();
  for (const other of tables.values()) {
    const field = itemFieldOf(other);
    if (!field || other === table) continue;
    const rows = await reader.find(other, { where: { [field]: no } });
    related.set(other.name, { table: other, rows });
  }
  const records = (await reader.find(ledgerTable, {
    where: { assignedKey: no },
  })) as ProductEntry[];
  return { table, item, related, records };
}

async function findPage(
  reader: Reader,
  tables: TablesByName,
  table: StoredTable,
  { search = '', limit, offset = 0 }: ItemQuery,
): Promise<{ total: number; rows: Row[] }> {
  const words = wordsOf(search);
  if (words.length === 0) {
    return { total: await reader.count(table), rows: await reader.find(table, { limit, offset }) };
  }
  // A search reads every row, so one statement gives both the page and the total.
  const found = await reader.execute(
    sql`select "no", count(*) over () as total from (${matchingNos(tables, words)}) as found
      where "no" is not null
      order by cast("no" as text) = ${words.join(' ').toUpperCase()} desc, "no"
      limit ${limit} offset ${offset}`,
  );
  const keys = found.map(({ no }) => ({ no: String(no) }));
  const stored = await reader.select(table, ['no'], keys);
  return {
    total: Number(found[0]?.total ?? 0),
    rows: keys.flatMap(({ no }) => stored.filter((row) => String(row.no) === no)),
  };
}

function matchingNos(tables: TablesByName, words: readonly string[]): SQL {
  const selects = [...tables.values()].flatMap((table) => {
    const itemField = table.name === 'item' ? 'no' : itemFieldOf(table);
    const tests = table.fields
      .filter(({ name }) => SEARCHED_FIELDS[table.name]?.includes(name))
      .map(({ name }) => hasWords(identifier(name), words));
    if (!itemField || tests.length === 0) return [];
    return sql`select ${identifier(itemField)} as "no" from ${identifier(table.name)}
      where ${sql.join(tests, sql` or `)}`;
  });
  return sql.join(selects, sql` union `);
}

async function rowsOfItems(
  reader: Reader,
  table: StoredTable | undefined,
  nos: readonly Row[string][],
): Promise<Row[]> {
  if (!table || itemFieldOf(table) !== 'item_no') return [];
  const keys = nos.map((no) => ({ item_no: no }));
  return reader.select(table, ['item_no'], keys);
}

/** A mapping may have replaced the table with one that has another key. */
function itemTableOf(tables: TablesByName): StoredTable | undefined {
  const table = tables.get('item');
  return table?.key.join() === 'no' ? table : undefined;
}

function itemFieldOf({ fields }: StoredTable): string | undefined {
  return fields.find(({ relation }) => relation === 'item.no')?.name;
}
