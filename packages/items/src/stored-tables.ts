import { keyOf, type Reader, type StoredTable, type TablesByName } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { BUILT_IN_TABLES, type BuiltInTables, type RowOf } from '@shelfsync/tables';

const PRODUCT_ID = ['connection', 'external_id'];

/**
 * A built-in table as the database has it, with typed rows: all its fields, or only some. There is
 * none before a sync has made it, or if a mapping has replaced it with one that has another key.
 */
export function storedTable<
  Name extends keyof BuiltInTables,
  Field extends keyof RowOf<Name> = keyof RowOf<Name>,
>(
  tables: TablesByName,
  name: Name,
  only?: readonly Field[],
): StoredTable<Pick<RowOf<Name>, Field>> | undefined {
  const table = tables.get(name);
  if (table?.key.toSorted().join() !== BUILT_IN_TABLES[name].key.toSorted().join())
    return undefined;
  const wanted = only && new Set<unknown>([...table.key, ...only]);
  const fields = table.fields.filter((field) => wanted?.has(field.name) ?? true);
  return { ...table, fields, rowType: undefined };
}

/** What other tables relate to. */
export const ITEM_NO = 'item.no';

/** The field by which a table's rows belong to an item. */
export function itemFieldOf({ fields }: StoredTable<unknown>): string | undefined {
  return fields.find(({ relation }) => relation === ITEM_NO)?.name;
}

/** Looks up the products whose variants are items. Such a product names no item itself. */
export async function parentsOfVariants<R extends { item_no?: unknown }>(
  reader: Reader,
  table: StoredTable<R> | undefined,
  all: readonly Row[],
): Promise<(variants: readonly Row[]) => R[]> {
  const keysOf = (variants: readonly Row[]) =>
    new Map(
      variants
        .filter(({ product_id }) => product_id)
        .map(({ connection, product_id }) => ({ connection, external_id: product_id }))
        .map((key) => [keyOf(PRODUCT_ID, key), key]),
    );
  const keys = [...keysOf(all).values()] as object[];
  const parents = table ? await reader.select(table, table.key, keys) : [];
  return (variants) => {
    const own = keysOf(variants);
    return parents.filter((row) => !row.item_no && own.has(keyOf(PRODUCT_ID, row as Row)));
  };
}
