// Who sells an item and its variants, and so who writes them and when they are blocked.
import { type ChangeSet, DELETED, type Edit } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import type { ItemLinks } from './item-links.ts';
import type { Product, ProductEntry, VariantKey } from './product.ts';

const UNBLOCKED = { blocked: false } as const;

/**
 * Decides which of a product's rows are its own to write. A row that was removed by hand is written
 * by whoever finds it missing, and becomes theirs if it was nobody's.
 */
export function resolveOwnership(product: Product, links: ItemLinks): void {
  const { entry, variantKeys } = product;
  const { before, rows, linked } = product.record;
  const all = links.of(String(entry.assignedKey));

  const item = rows.get(product.item);
  if (!item?.row) entry.isOwner ||= !all.some(({ isOwner }) => isOwner);
  else if (!entry.isOwner) linked.add(product.item);
  else if (before?.deleted) item.patch(UNBLOCKED);

  for (const [{ variant }, key] of variantKeys) {
    const tracked = variant && rows.get(variant);
    if (!variant) key.state = 'bare';
    else if (!tracked?.row) {
      if (key.linked && keysOf(all, key.code).every(({ linked }) => linked)) delete key.linked;
    } else if (key.linked) linked.add(variant);
    else if (key.state) tracked.patch(UNBLOCKED);
    if (variant && key.state) delete key.state;
  }
}

/** Marks a product's extension row, and those of all its variants. */
export function dropProduct(changes: ChangeSet, entry: ProductEntry): Edit[] {
  const edits = dropVariants(changes, entry, entry.childKeys);
  if (entry.kind !== ITEM_EXTENSION) return edits;
  return [...edits, ...markExtension(changes, ITEM_EXTENSION, entry, entry.id)];
}

export function dropVariants(
  changes: ChangeSet,
  entry: ProductEntry,
  keys: readonly VariantKey[],
): Edit[] {
  return keys.flatMap((key) => {
    key.state = 'deleted';
    return key.id === undefined ? [] : markExtension(changes, VARIANT_EXTENSION, entry, key.id);
  });
}

function markExtension(changes: ChangeSet, table: string, entry: ProductEntry, id: string): Edit[] {
  if (!changes.has(table)) return [];
  const tracked = changes.row(table, { connection: entry.connection, external_id: id });
  // A variant may have moved to another product, whose row it now is.
  const hasMoved = () => table === VARIANT_EXTENSION && tracked.row?.item_no !== entry.assignedKey;
  return [() => !hasMoved() && tracked.markDeleted(DELETED)];
}

/**
 * While its creator sells it, that connection's mapping says whether a row is blocked. After that
 * it is blocked unless another connection sells it. A row that the user entered is left alone.
 */
export function blockUnsold(
  changes: ChangeSet,
  itemNo: string,
  all: readonly ProductEntry[],
): Edit[] {
  const edits: Edit[] = [];
  const settle = (table: string, key: Record<string, string>, isSold: boolean) => {
    if (!changes.has(table)) return;
    const tracked = changes.row(table, key);
    edits.push(() => (isSold ? tracked.patch(UNBLOCKED) : tracked.markDeleted({ blocked: true })));
  };

  const owners = all.filter(({ isOwner }) => isOwner);
  if (owners.length > 0 && owners.every(({ deleted }) => deleted)) {
    settle(
      ITEM,
      { no: itemNo },
      all.some(({ deleted }) => !deleted),
    );
  }
  for (const { code, linked, state } of all.flatMap(({ childKeys }) => childKeys)) {
    if (code === undefined || linked || !state) continue;
    const sellers = keysOf(all, code).filter((key) => !key.state);
    if (sellers.every((key) => key.linked)) {
      settle(VARIANT, { item_no: itemNo, code }, sellers.length > 0);
    }
  }
  return edits;
}

function keysOf(all: readonly ProductEntry[], code: string | undefined): VariantKey[] {
  return all.flatMap(({ childKeys }) => childKeys.filter((key) => key.code === code));
}
