// A new product takes over the item of a product of its store that is gone, and that it replaces.
import { type Batch, type Edit, requestTakeover } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION } from '@shelfsync/tables';
import { aliasesIn, isSku } from './aliases.ts';
import type { ItemLinks } from './item-links.ts';
import { markOwnExtension } from './ownership.ts';
import type { Product, ProductEntry } from './product.ts';

/** The one record that a product plainly replaces, should that record be gone. */
export function findPredecessor(entry: ProductEntry, links: ItemLinks): ProductEntry | undefined {
  const aliases = aliasesIn(entry);
  const skus = aliases.filter(isSku);
  const matches = (skus.length > 0 ? skus : aliases).map((alias) =>
    latestOf(links.withAlias(alias).filter((other) => isSibling(entry, other))),
  );
  // An alias that several records share, such as a variant's SKU "N/A", says nothing.
  const [only, ...others] = latestOf([
    ...new Set(matches.filter(({ length }) => length === 1).flat()),
  ]);
  return others.length === 0 ? only : undefined;
}

/** Two products of one store are never one item, whatever their SKUs. */
export function isSibling(entry: ProductEntry, other: ProductEntry): boolean {
  return other !== entry && other.connection === entry.connection && other.kind === entry.kind;
}

/** Those that are not known to be gone, or else the last to go. */
export function latestOf(entries: readonly ProductEntry[]): ProductEntry[] {
  const live = entries.filter(({ deleted }) => !deleted);
  if (live.length > 0) return live;
  const last = Math.max(...entries.map(({ page }) => page));
  return entries.filter(({ page }) => page === last);
}

/** The product's own earlier entry, from before its mapping gained or lost the external id. */
export function findFormerSelf(
  { entry, item, extension }: Product,
  links: ItemLinks,
): ProductEntry | undefined {
  const [first] = item.candidates;
  const holders = aliasesIn(entry)
    .slice(0, 1)
    .flatMap((alias) => links.withAlias(alias));
  const selves = holders.filter(
    (other) =>
      other.connection === entry.connection &&
      (other.mapping ?? entry.mapping) === entry.mapping &&
      (extension
        ? other.digest !== null && other.id === first?.value
        : other.kind === ITEM_EXTENSION),
  );
  // Where several products had the SKU, it is the item with that no.
  return (
    selves.find(({ assignedKey }) => assignedKey === first?.value) ??
    (selves.length === 1 ? selves[0] : undefined)
  );
}

/** Whether the product may take the item now. If that is not known yet, its record waits. */
export function mayTakeOver(
  batch: Batch,
  { record, entry }: Product,
  predecessor: ProductEntry,
): boolean {
  const { parentId, id, kind, deleted, page, assignedKey } = predecessor;
  return requestTakeover(batch, record, {
    key: String(assignedKey),
    successor: entry.id,
    predecessor: parentId === undefined ? { id, kind } : { id: parentId, kind: ITEM_EXTENSION },
    isGone: deleted,
    lastSeenPage: page,
  });
}

/** Moves an item, with its variant codes, from one entry to another. */
export function transferItem(links: ItemLinks, from: ProductEntry, to: ProductEntry): void {
  const { assignedKey, isOwner, childKeys } = from;
  links.update(to, { assignedKey, isOwner, childKeys });
  detach(links, from, to);
}

export function detach(links: ItemLinks, entry: ProductEntry, successor: ProductEntry): void {
  const state = { aliases: [], replacedBy: successor.id };
  links.update(entry, {
    assignedKey: null,
    isOwner: false,
    childKeys: [],
    isReplaced: true,
    state,
  });
}

/** Gives the edits that mark the predecessor's row, and unblock what it leaves. */
export function takeOver(
  { changes, tally }: Batch,
  links: ItemLinks,
  { entry }: Product,
  predecessor: ProductEntry,
): Edit[] {
  const no = String(predecessor.assignedKey);
  // A copy, since the entry is about to lose its item no.
  const edits = markOwnExtension(changes, { ...predecessor });
  if (predecessor.isOwner && predecessor.deleted) {
    const item = changes.row(ITEM, { no });
    if (entry.state?.archived === undefined) edits.push(() => item.patch({ blocked: false }));
  }
  transferItem(links, predecessor, entry);
  tally.takeovers.push({ table: ITEM, key: { no }, from: idOf(predecessor), to: idOf(entry) });
  return edits;
}

function idOf({ connection, id }: ProductEntry): { connection: string; id: string } {
  return { connection, id };
}
