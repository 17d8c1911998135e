import type { ChangeSet } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION } from '@shelfsync/tables';
import { derivedCode, keyProblem, usable } from './codes.ts';
import type { ItemLinks } from './item-links.ts';
import type { Product, ProductEntry } from './product.ts';

/** Gives each product that has no item no the first that it may have. One that has keeps it. */
export async function assignItemNos(
  changes: ChangeSet,
  products: readonly Product[],
  links: ItemLinks,
): Promise<void> {
  const unkeyed = products.filter(({ entry }) => entry.assignedKey === null);
  if (unkeyed.length === 0) return;

  async function lookUp(nos: string[]): Promise<void> {
    for (const no of nos) changes.row(ITEM, { no });
    await changes.read();
    await links.read(nos);
  }
  const isFree = (no: string) => !changes.row(ITEM, { no }).stored && links.of(no).length === 0;
  const offers = ({ item }: Product) => usable(item).map(({ value }) => value);
  const derive = ({ item, entry }: Product, attempt?: number) =>
    derivedCode(item, `${entry.connection}-`, entry.id, attempt);

  const entered = await enteredLinks(changes, unkeyed);
  await lookUp([...entered.values(), ...unkeyed.flatMap(offers)]);
  // One query for all that are likely to need a derived code, and not one for each.
  await lookUp(unkeyed.filter((it) => !offers(it).some(isFree)).map((it) => derive(it)));

  for (const product of unkeyed) {
    const { entry } = product;
    let no =
      entered.get(product) ??
      usable(product.item).find(
        ({ value, link }) => isFree(value) || (link && !links.of(value).some(isRivalOf(entry))),
      )?.value;
    if (no === undefined && !product.extension) {
      product.record.problems.push(keyProblem(product.item));
      continue;
    }
    if (no === undefined) {
      let attempt = 1;
      do {
        no = derive(product, attempt++);
        await lookUp([no]);
      } while (!isFree(no));
      product.record.derivedKeys++;
    }
    // The same connection may hold it under another name, from an earlier or a second mapping.
    const inherited = links.of(no).some((by) => by.connection === entry.connection && by.isOwner);
    entry.isOwner = isFree(no) || inherited;
    entry.assignedKey = no;
    links.add(entry);
  }
}

/** Two products of one store are never one item, whatever their SKUs. */
function isRivalOf({ connection, kind }: ProductEntry): (other: ProductEntry) => boolean {
  return (other) => other.connection === connection && other.kind === kind;
}

/** A user can tie a product to an item before its first sync, by entering the extension row. */
async function enteredLinks(
  changes: ChangeSet,
  products: readonly Product[],
): Promise<Map<Product, string>> {
  const extended = products.filter(({ extension }) => extension);
  const rows = extended.map(({ entry: { connection, id } }) =>
    changes.row(ITEM_EXTENSION, { connection, external_id: id }),
  );
  await changes.read();
  const links = new Map<Product, string>();
  for (const [at, product] of extended.entries()) {
    const no = rows[at]?.stored?.item_no;
    if (typeof no === 'string' && no !== '') links.set(product, no);
  }
  return links;
}
