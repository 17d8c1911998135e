// Who sells an item and its variants, and so who writes them and when they are blocked.
import type { MappedRecord, Row } from '@shelfsync/mapping';
import {
  type Batch,
  type ChangeSet,
  DELETED,
  type Edit,
  listsAllOf,
  type Tally,
} from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import type { ItemLinks } from './item-links.ts';
import type { Offer, Product, ProductEntry, VariantKey } from './product.ts';

const UNBLOCKED = { blocked: false } as const;

/** One connection's part in an item, or in one of its variants. */
export interface Seller {
  readonly entry: ProductEntry;
  readonly id: string;
  readonly offer: Offer;
  readonly isOwner: boolean;
  readonly isLive: boolean;
  setOwner(isOwner: boolean): void;
}

/** The row of an item or a variant, and all that have ever sold it. */
export interface Listing {
  readonly table: string;
  readonly key: Row;
  readonly sellers: Seller[];
}

/** The item comes first, and then each of its variants. */
export function listingsOf(links: ItemLinks, no: string): Listing[] {
  const item: Listing = { table: ITEM, key: { no }, sellers: [] };
  const variants = new Map<string, Listing>();
  for (const entry of links.of(no)) {
    const isLive = !entry.deleted && !entry.state?.retired;
    const { id, isOwner } = entry;
    item.sellers.push({
      entry,
      id,
      offer: entry.state ?? {},
      isOwner,
      isLive,
      setOwner: (isOwner) => links.update(entry, { isOwner }),
    });
    for (const key of entry.childKeys) {
      const { code } = key;
      if (code === undefined) continue;
      const listing = variants.get(code) ?? {
        table: VARIANT,
        key: { item_no: no, code },
        sellers: [],
      };
      variants.set(code, listing);
      listing.sellers.push({
        entry,
        id: key.id ?? code,
        offer: key,
        isOwner: !key.linked,
        isLive: isLive && !key.state,
        setOwner(isOwner) {
          if (isOwner) delete key.linked;
          else key.linked = true;
          links.update(entry);
        },
      });
    }
  }
  return [item, ...variants.values()];
}

/**
 * Decides which of a product's rows are its own to write. A row that was removed by hand is written
 * by whoever finds it missing, and becomes theirs if it was nobody's.
 */
export function resolveOwnership({ mapping }: Batch, product: Product, links: ItemLinks): void {
  const { record, entry, item, variantKeys } = product;
  const no = String(entry.assignedKey);
  const hasOwner = (table: string, code?: string) =>
    links
      .of(no)
      .some((it) =>
        table === ITEM ? it.isOwner : it.childKeys.some((key) => key.code === code && !key.linked),
      );

  const itemRow = record.rows.get(item);
  if (!itemRow?.row) entry.isOwner ||= !hasOwner(ITEM);
  else if (!entry.isOwner) record.linked.add(item);
  else if (product.hasReturned) itemRow.patch(UNBLOCKED);
  if (entry.state) noteOffer(entry.state, item, !entry.isOwner && hasOwner(ITEM));

  const listsVariants = listsAllOf(mapping, record, VARIANT);
  for (const [{ variant }, key] of variantKeys) {
    const tracked = variant && record.rows.get(variant);
    if (!variant) {
      // A mapping that does not fill the table says nothing of whether there are options.
      if (listsVariants || key.code === undefined) key.state = 'bare';
      else if (key.state === 'deleted') delete key.state;
      continue;
    }
    if (!tracked?.row) {
      if (key.linked && !hasOwner(VARIANT, key.code)) delete key.linked;
    } else if (key.linked) record.linked.add(variant);
    else if (key.state) tracked.patch(UNBLOCKED);
    delete key.state;
    noteOffer(key, variant, key.linked === true && !isUsers(links.of(no), key));
  }
}

function isUsers(all: readonly ProductEntry[], { code }: VariantKey): boolean {
  return (
    all.length === 1 ||
    !all.some(({ childKeys }) => childKeys.some((key) => key.code === code && !key.linked))
  );
}

function noteOffer(offer: Offer, mapped: MappedRecord, keepsValues: boolean): void {
  const { values, node } = mapped;
  if (typeof values.blocked === 'boolean' && !node.insertOnly.has('blocked'))
    offer.archived = values.blocked;
  else delete offer.archived;
  if (keepsValues) offer.values = updatedValues(mapped);
  else delete offer.values;
}

function updatedValues({ values, node }: MappedRecord): Row {
  return Object.fromEntries(
    Object.entries(values).filter(
      ([name, value]) => value !== undefined && !node.insertOnly.has(name),
    ),
  );
}

/** Marks a product's extension row, and those of all its variants. */
export function dropProduct(changes: ChangeSet, entry: ProductEntry): Edit[] {
  return [...dropVariants(changes, entry, entry.childKeys), ...markOwnExtension(changes, entry)];
}

export function markOwnExtension(changes: ChangeSet, entry: ProductEntry): Edit[] {
  const isExtension = entry.kind === ITEM_EXTENSION || entry.kind === VARIANT_EXTENSION;
  return isExtension ? markExtension(changes, entry.kind, entry, entry.id) : [];
}

export function dropVariants(
  changes: ChangeSet,
  entry: ProductEntry,
  keys: readonly VariantKey[],
): Edit[] {
  return keys.flatMap((key) => {
    if (key.state !== 'replaced') key.state = 'deleted';
    delete key.values;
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
 * Hands each row of an item whose owner no longer sells it to one that does, and blocks those that
 * no connection has unarchived. A row that the user entered has no owner, and is left alone.
 */
export function settleItem(changes: ChangeSet, tally: Tally, links: ItemLinks, no: string): Edit[] {
  return listingsOf(links, no).flatMap((listing): Edit[] => {
    const { table, key, sellers } = listing;
    const owners = sellers.filter(({ isOwner }) => isOwner);
    if (owners.length === 0 || !changes.has(table)) return [];
    const live = sellers.filter(({ isLive }) => isLive);
    const row = changes.row(table, key);
    if (live.length === 0) return [() => row.markDeleted({ blocked: true })];

    const blocked = live.every(({ offer }) => offer.archived);
    const owner = live.find(({ isOwner }) => isOwner);
    // While the owner's mapping leaves `blocked` alone, it is the user's to set.
    if (owner)
      return owner.offer.archived === undefined
        ? []
        : [() => row.patch({ blocked }) && row.stored?.blocked !== blocked];
    const heir = live.find(({ offer }) => !offer.archived) ?? (live[0] as Seller);
    return [handOver(changes, tally, listing, heir)];
  });
}

/** Makes a seller the owner of a row, and gives the edit that writes its values. */
export function handOver(
  changes: ChangeSet,
  tally: Tally,
  { table, key, sellers }: Listing,
  heir: Seller,
): Edit {
  const idOf = ({ entry: { connection }, id }: Seller) => ({ connection, id });
  for (const owner of sellers.filter(({ isOwner }) => isOwner)) {
    owner.setOwner(false);
    tally.takeovers.push({ table, key, from: idOf(owner), to: idOf(heir) });
  }
  heir.setOwner(true);
  const row = changes.row(table, key);
  const blocked = sellers.every(({ isLive, offer }) => !isLive || offer.archived);
  // The earlier owner may have set a flag that this one's mapping does not fill.
  const values = {
    ...(table === ITEM && { sales_blocked: false }),
    ...heir.offer.values,
    ...key,
    blocked,
  };
  delete heir.offer.values;
  return () => row.put(values);
}
