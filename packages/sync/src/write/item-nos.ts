import type { LedgerEntry } from '@shelfsync/database';
import { ITEM, ITEM_EXTENSION } from '@shelfsync/tables';
import { derivedCode, keyProblem, usable } from './codes.ts';
import type { Draft } from './draft.ts';
import type { Holders } from './holders.ts';
import type { PendingProduct } from './pending.ts';

/** Gives each product that has no item no the first that it may have. One that has keeps it. */
export async function assignItemNos(
  draft: Draft,
  products: readonly PendingProduct[],
  holders: Holders,
): Promise<void> {
  const unkeyed = products.filter(({ entry }) => entry.itemNo === null);
  if (unkeyed.length === 0) return;

  async function lookUp(nos: string[]): Promise<void> {
    for (const no of nos) draft.slot(ITEM, { no });
    await draft.read();
    await holders.read(nos);
  }
  const isFree = (no: string) => !draft.slot(ITEM, { no }).stored && holders.of(no).length === 0;
  const offers = ({ product }: PendingProduct) => usable(product.item).map(({ value }) => value);
  const derive = ({ product, entry }: PendingProduct, attempt?: number) =>
    derivedCode(product.item, `${entry.connection}-`, entry.id, attempt);

  const entered = await enteredLinks(draft, unkeyed);
  await lookUp([...entered.values(), ...unkeyed.flatMap(offers)]);
  // One query for all that are likely to need a derived code, and not one for each.
  await lookUp(unkeyed.filter((it) => !offers(it).some(isFree)).map((it) => derive(it)));

  for (const pending of unkeyed) {
    const { entry, product } = pending;
    let no =
      entered.get(pending) ??
      usable(product.item).find(
        ({ value, link }) => isFree(value) || (link && !holders.of(value).some(isRivalOf(entry))),
      )?.value;
    if (no === undefined && !product.extension) {
      pending.problems.push(keyProblem(product.item));
      continue;
    }
    if (no === undefined) {
      let attempt = 1;
      do {
        no = derive(pending, attempt++);
        await lookUp([no]);
      } while (!isFree(no));
      pending.derivedKeys++;
    }
    // The same connection may hold it under another name, from an earlier or a second mapping.
    const inherited = holders
      .of(no)
      .some((by) => by.connection === entry.connection && by.ownsItem);
    entry.ownsItem = isFree(no) || inherited;
    entry.itemNo = no;
    holders.add(entry);
  }
}

/** Two products of one store are never one item, whatever their SKUs. */
function isRivalOf({ connection, kind }: LedgerEntry): (other: LedgerEntry) => boolean {
  return (other) => other.connection === connection && other.kind === kind;
}

/** A user can tie a product to an item before its first sync, by entering the extension row. */
async function enteredLinks(
  draft: Draft,
  products: readonly PendingProduct[],
): Promise<Map<PendingProduct, string>> {
  const extended = products.filter(({ product }) => product.extension);
  const slots = extended.map(({ entry: { connection, id } }) =>
    draft.slot(ITEM_EXTENSION, { connection, external_id: id }),
  );
  await draft.read();
  const links = new Map<PendingProduct, string>();
  for (const [at, pending] of extended.entries()) {
    const no = slots[at]?.stored?.item_no;
    if (typeof no === 'string' && no !== '') links.set(pending, no);
  }
  return links;
}
