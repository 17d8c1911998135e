import type { StoredTable, TablesByName } from '@shelfsync/database';
import { BUILT_IN_TABLES, type BuiltInTables, type RowOf } from '@shelfsync/tables';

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
