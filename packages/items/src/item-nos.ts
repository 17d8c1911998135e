import { type Batch, type Edit, isSound } from '@shelfsync/sync';
import { ITEM } from '@shelfsync/tables';
import { aliasesIn, asCode, isSku, SKU } from './aliases.ts';
import { derivedCode, keyProblem, usable } from './codes.ts';
import type { ItemLinks } from './item-links.ts';
import type { Product, ProductEntry } from './product.ts';
import {
  findFormerSelf,
  findPredecessor,
  isSibling,
  latestOf,
  mayTakeOver,
  takeOver,
  transferItem,
} from './takeover.ts';
import { readEnteredLinks, readUnusualNos } from './user-items.ts';

/**
 * Gives each product that has no item no the first that it may have. One that has keeps it.
 * Gives the edits that complete each takeover.
 */
export async function assignItemNos(
  batch: Batch,
  products: readonly Product[],
  links: ItemLinks,
  reuseKeys: boolean,
): Promise<Map<Product, Edit[]>> {
  const edits = new Map<Product, Edit[]>();
  const unkeyed = products.filter(({ entry }) => entry.assignedKey === null);
  if (unkeyed.length === 0) return edits;
  const items = new Items(batch, links, await readUnusualNos(batch.context));
  const entered = await readEnteredLinks(batch.changes, unkeyed);
  await links.readAliases(unkeyed.flatMap(({ entry }) => aliasesIn(entry)));
  const namesOf = ({ entry, item }: Product) => [
    ...item.candidates.map(({ value }) => value),
    ...aliasesIn(entry).flatMap((alias) =>
      links.withAlias(alias).map(({ assignedKey }) => String(assignedKey)),
    ),
  ];
  await items.read([...entered.values(), ...unkeyed.flatMap(namesOf)]);
  // One query for all that are likely to need a derived code, and not one for each.
  await items.read(
    unkeyed.filter((it) => !offersOf(it).some((no) => items.isFree(no))).map((it) => derive(it)),
  );

  // Decided for all before any takes a key, since a record that must wait takes none.
  const predecessors = new Map<Product, ProductEntry>();
  for (const product of unkeyed) {
    const { entry } = product;
    const no = entered.get(product);
    const [holder, ...others] = no
      ? latestOf(links.of(no).filter((it) => isSibling(entry, it)))
      : [];
    const predecessor = no
      ? others.length === 0 && holder
      : reuseKeys && findPredecessor(entry, links);
    if (predecessor && mayTakeOver(batch, product, predecessor))
      predecessors.set(product, predecessor);
  }
  const successors = new Map<ProductEntry, number>();
  for (const it of predecessors.values()) successors.set(it, (successors.get(it) ?? 0) + 1);

  for (const product of unkeyed) {
    if (!isSound(product.record) || product.entry.assignedKey !== null) continue;
    const predecessor = predecessors.get(product);
    const formerSelf = findFormerSelf(product, links);
    if (formerSelf) transferItem(links, formerSelf, product.entry);
    else if (predecessor && successors.get(predecessor) === 1)
      edits.set(product, takeOver(batch, links, product, predecessor));
    else await assignNewNo(batch, items, product, entered.get(product));
  }
  return edits;
}

async function assignNewNo(
  { tally }: Batch,
  items: Items,
  product: Product,
  entered: string | undefined,
): Promise<void> {
  const { entry, record } = product;
  let no = entered === undefined ? items.choose(product) : (items.userItem(entered) ?? entered);
  if (no === undefined && !product.extension)
    return void record.problems.push(keyProblem(product.item));
  if (no === undefined) {
    let attempt = 1;
    do {
      no = derive(product, attempt++);
      await items.read([no]);
    } while (!items.isFree(no));
    record.derivedKeys++;
  }
  const replacedBy = entry.state?.replacedBy;
  if (replacedBy)
    tally.warn(
      `${entry.id} is back in the store, but ${replacedBy} has taken over its item. It is now item ${no}.`,
    );
  items.assign(entry, no);
}

function offersOf({ item }: Product): string[] {
  return usable(item).map(({ value }) => value);
}

function derive({ item, entry }: Product, attempt?: number): string {
  return derivedCode(item, `${entry.connection}-`, entry.id, attempt);
}

/** Which item nos are free, and which items a product may link to. */
class Items {
  constructor(
    private readonly batch: Batch,
    private readonly links: ItemLinks,
    private readonly unusualNos: ReadonlyMap<string, string[]>,
  ) {}

  async read(nos: readonly string[]): Promise<void> {
    const all = nos.flatMap((no) => [no, ...(this.unusualNos.get(String(asCode(no))) ?? [])]);
    for (const no of all) this.batch.changes.row(ITEM, { no });
    await this.batch.changes.read();
    await this.links.read(all);
  }

  isFree(no: string): boolean {
    return !this.#exists(no) && !this.unusualNos.has(no) && this.links.of(no).length === 0;
  }

  /** The stored item with this no, in any letter case, if there is just one. */
  userItem(no: string): string | undefined {
    const [only, ...others] = this.#exists(no)
      ? [no]
      : (this.unusualNos.get(String(asCode(no))) ?? []);
    return others.length === 0 ? only : undefined;
  }

  choose({ entry, item }: Product): string | undefined {
    const fitting = new Set(usable(item));
    for (const candidate of item.candidates) {
      const linked = candidate.link ? this.#linkedBySku(entry, candidate.value) : undefined;
      if (linked !== undefined) return linked;
      if (fitting.has(candidate) && this.isFree(candidate.value)) return candidate.value;
    }
    return undefined;
  }

  assign(entry: ProductEntry, no: string): void {
    // The same connection may give it through a second mapping too.
    const isShared = this.links
      .of(no)
      .some((it) => it.connection === entry.connection && it.isOwner && !it.deleted);
    this.links.update(entry, { assignedKey: no, isOwner: this.isFree(no) || isShared });
  }

  /** The user's item with this no, or else the item whose product has this SKU now. */
  #linkedBySku(entry: ProductEntry, sku: string): string | undefined {
    const { links } = this;
    const named = this.userItem(sku) ?? (links.of(sku).length > 0 ? sku : undefined);
    const holders = named === undefined ? [] : links.of(named);
    const isUsers = named !== undefined && !holders.some(({ isOwner }) => isOwner);
    const others = links.withAlias(SKU + sku).filter((it) => it !== entry && !isSibling(entry, it));
    const nos = new Set(latestOf(others).map(({ assignedKey }) => String(assignedKey)));

    let no = nos.size === 1 ? [...nos][0] : undefined;
    // An item whose product has no SKU, and is named by its handle, is known by its no alone.
    const isNamed =
      isUsers ||
      nos.has(String(named)) ||
      (nos.size === 0 && !holders.flatMap(aliasesIn).some(isSku));
    if (isNamed) no = named;
    return no !== undefined && !links.of(no).some((it) => isSibling(entry, it)) ? no : undefined;
  }

  #exists(no: string): boolean {
    return this.batch.changes.row(ITEM, { no }).stored !== undefined;
  }
}
