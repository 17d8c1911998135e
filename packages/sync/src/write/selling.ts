// Who sells an item and its variants, and so who writes them and when they are blocked.
import type { LedgerEntry, VariantKey } from '@shelfsync/database';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import type { Draft } from './draft.ts';
import type { Holders } from './holders.ts';
import type { PendingProduct } from './pending.ts';

export const DELETED = { sync_status: 'deleted' } as const;
const UNBLOCKED = { blocked: false } as const;

/** A change to one row, to be made once the draft has been read. Says whether it changed anything. */
export type Step = () => boolean;

/**
 * Decides which of a product's rows are its own to write. A row that was removed by hand is written
 * by whoever finds it missing, and becomes theirs if it was nobody's.
 */
export function takeUp(pending: PendingProduct, holders: Holders): void {
  const { entry, before, product, variantKeys, slots, linked } = pending;
  const all = holders.of(String(entry.itemNo));

  const item = slots.get(product.item);
  if (!item?.row) entry.ownsItem ||= !all.some(({ ownsItem }) => ownsItem);
  else if (!entry.ownsItem) linked.add(product.item);
  else if (before?.deleted) item.patch(UNBLOCKED);

  for (const [{ variant }, key] of variantKeys) {
    const slot = variant && slots.get(variant);
    if (!variant) key.state = 'bare';
    else if (!slot?.row) {
      if (key.linked && keysOf(all, key.code).every(({ linked }) => linked)) delete key.linked;
    } else if (key.linked) linked.add(variant);
    else if (key.state) slot.patch(UNBLOCKED);
    if (variant && key.state) delete key.state;
  }
}

/** Marks a product's extension row, and those of all its variants. */
export function dropProduct(draft: Draft, entry: LedgerEntry): Step[] {
  const steps = dropVariants(draft, entry, entry.variants);
  if (entry.kind !== ITEM_EXTENSION) return steps;
  return [...steps, ...markExtension(draft, ITEM_EXTENSION, entry, entry.id)];
}

export function dropVariants(
  draft: Draft,
  entry: LedgerEntry,
  keys: readonly VariantKey[],
): Step[] {
  return keys.flatMap((key) => {
    key.state = 'deleted';
    return key.id === undefined ? [] : markExtension(draft, VARIANT_EXTENSION, entry, key.id);
  });
}

function markExtension(draft: Draft, table: string, entry: LedgerEntry, id: string): Step[] {
  if (!draft.has(table)) return [];
  const slot = draft.slot(table, { connection: entry.connection, external_id: id });
  // A variant may have moved to another product, whose row it now is.
  const hasMoved = () => table === VARIANT_EXTENSION && slot.row?.item_no !== entry.itemNo;
  return [() => !hasMoved() && slot.depart(DELETED)];
}

/**
 * While its creator sells it, that connection's mapping says whether a row is blocked. After that
 * it is blocked unless another connection sells it. A row that the user entered is left alone.
 */
export function blockUnsold(draft: Draft, itemNo: string, all: readonly LedgerEntry[]): Step[] {
  const steps: Step[] = [];
  const settle = (table: string, key: Record<string, string>, isSold: boolean) => {
    if (!draft.has(table)) return;
    const slot = draft.slot(table, key);
    steps.push(() => (isSold ? slot.patch(UNBLOCKED) : slot.depart({ blocked: true })));
  };

  const owners = all.filter(({ ownsItem }) => ownsItem);
  if (owners.length > 0 && owners.every(({ deleted }) => deleted)) {
    settle(
      ITEM,
      { no: itemNo },
      all.some(({ deleted }) => !deleted),
    );
  }
  for (const { code, linked, state } of all.flatMap(({ variants }) => variants)) {
    if (code === undefined || linked || !state) continue;
    const sellers = keysOf(all, code).filter((key) => !key.state);
    if (sellers.every((key) => key.linked)) {
      settle(VARIANT, { item_no: itemNo, code }, sellers.length > 0);
    }
  }
  return steps;
}

function keysOf(all: readonly LedgerEntry[], code: string | undefined): VariantKey[] {
  return all.flatMap(({ variants }) => variants.filter((key) => key.code === code));
}
