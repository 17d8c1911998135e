import type { LedgerEntry } from '@shelfsync/database';
import { ITEM, ITEM_EXTENSION } from '../item-tables.ts';
import { derivedCode, keyProblem, usable } from './codes.ts';
import type { Holders } from './holders.ts';
import type { PendingProduct } from './pending.ts';
import { selectKeys, type Target } from './row-store.ts';

/** Gives each product that has no item no the first that it may have. One that has keeps it. */
export async function assignItemNos(
  target: Target,
  products: readonly PendingProduct[],
  holders: Holders,
): Promise<void> {
  const unkeyed = products.filter(({ entry }) => entry.itemNo === null);
  if (unkeyed.length === 0) return;

  const stored = new Set<string>();
  async function lookUp(nos: string[]): Promise<void> {
    const keys = [...new Set(nos)].map((no) => ({ no }));
    for (const { no } of await selectKeys(target, ITEM, ['no'], keys)) stored.add(String(no));
    await holders.read(nos);
  }
  const isFree = (no: string) => !stored.has(no) && holders.of(no).length === 0;
  const derive = ({ product, id }: PendingProduct, attempt?: number) =>
    derivedCode(product.item, `${target.connection}-`, id, attempt);

  const entered = await enteredLinks(target, unkeyed);
  const offered = unkeyed.flatMap(({ product }) => usable(product.item).map(({ value }) => value));
  await lookUp([...entered.values(), ...offered, ...unkeyed.map((pending) => derive(pending))]);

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
      no = derive(pending);
      for (let attempt = 2; !isFree(no); attempt++) {
        no = derive(pending, attempt);
        await lookUp([no]);
      }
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
  target: Target,
  products: readonly PendingProduct[],
): Promise<Map<PendingProduct, string>> {
  const byId = new Map(products.filter((it) => it.product.extension).map((it) => [it.id, it]));
  const keys = [...byId.keys()].map((id) => ({ connection: target.connection, external_id: id }));
  const table = target.tables.get(ITEM_EXTENSION);
  const rows = table ? await target.rows.select(table, table.key, keys) : [];
  const links = new Map<PendingProduct, string>();
  for (const { external_id, item_no } of rows) {
    const pending = byId.get(String(external_id));
    if (pending && typeof item_no === 'string' && item_no !== '') links.set(pending, item_no);
  }
  return links;
}
