// For the rows that name a variant, such as stock and order lines, and that follow it to its item.
import { type ChangedRow, keyOf, type StoredTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { ReadingContext } from '@shelfsync/sync';
import { isBuiltIn, VARIANT_EXTENSION } from '@shelfsync/tables';

export const LINK = ['item_no', 'variant_code'];
/** The fields of a variant that bear on the rows which follow it. */
const LINKING_FIELDS = ['connection', 'external_id', 'sku', 'sync_status', ...LINK];

export function linkOf(variant: Row | undefined): Row {
  return { item_no: variant?.item_no ?? null, variant_code: variant?.variant_code ?? null };
}

/** Whether a variant has arrived, moved, gone or changed its SKU. */
export function bearsOnLinks({ table, before, after, fields }: ChangedRow): boolean {
  if (table.name !== VARIANT_EXTENSION) return false;
  return !before || !after || fields.some((field) => LINKING_FIELDS.includes(field));
}

/** Looks up the variants that have an item, by these fields. */
export async function variantsBy(
  context: ReadingContext,
  by: readonly string[],
  keys: readonly Row[],
): Promise<(key: Row) => Row[]> {
  const table = context.tables.get(VARIANT_EXTENSION);
  const fields = table?.fields.filter(({ name }) => LINKING_FIELDS.includes(name)) ?? [];
  // A user's table in its place may lack some of the fields.
  if (!table || !isBuiltIn(table) || fields.length < LINKING_FIELDS.length) return () => [];

  const groups = new Map<string, Row[]>();
  for (const variant of await selectDistinct(context, { ...table, fields }, by, keys)) {
    const key = keyOf(by, variant);
    if (variant.item_no) groups.set(key, [...(groups.get(key) ?? []), variant]);
  }
  return (key) => (isComplete(by, key) && groups.get(keyOf(by, key))) || [];
}

export function selectDistinct(
  { rows }: ReadingContext,
  table: StoredTable,
  by: readonly string[],
  keys: readonly Row[],
): Promise<Row[]> {
  const complete = keys.filter((key) => isComplete(by, key));
  const distinct = new Map(complete.map((key) => [keyOf(by, key), key]));
  return rows.select(table, by, [...distinct.values()]);
}

function isComplete(by: readonly string[], key: Row): boolean {
  return by.every((name) => (key[name] ?? '') !== '');
}
