import {
  type Batch,
  type BatchRules,
  type Edit,
  isSound,
  listsAllOf,
  type PendingRecord,
  type TableRules,
} from '@shelfsync/sync';
import { ASSIGNED_FIELDS, ITEM, isBuiltIn, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import { keyProblem, usable } from './codes.ts';
import { ItemLinks } from './item-links.ts';
import { assignItemNos } from './item-nos.ts';
import { blockUnsold, dropProduct, dropVariants, resolveOwnership } from './ownership.ts';
import { mainRowsOf, type Product, type ProductEntry, productOf } from './product.ts';
import { assignVariantCodes } from './variant-codes.ts';

export const itemRules: TableRules = {
  noun: 'product',
  identify(unit) {
    const main = mainRowsOf(unit);
    return main?.extension ?? main?.item;
  },
  manages: isBuiltIn,
  blockedFieldOf: (table) =>
    isBuiltIn(table) && table.name in ASSIGNED_FIELDS ? 'blocked' : undefined,
  keyFieldOf({ name, fields }) {
    if (name === ITEM) return 'no';
    const first = fields.find(({ relation }) => relation);
    return first?.relation === `${ITEM}.no` ? first.name : undefined;
  },
  begin,
  async markDeleted({ rows }, changes, entries) {
    const products = entries.filter(({ assignedKey }) => assignedKey !== null) as ProductEntry[];
    const edits = products.flatMap((entry) => dropProduct(changes, entry));
    const links = new ItemLinks(rows, products);
    const itemNos = [...new Set(products.map(({ assignedKey }) => String(assignedKey)))];
    await links.read(itemNos);
    return edits.concat(itemNos.flatMap((no) => blockUnsold(changes, no, links.of(no))));
  },
};

function begin(batch: Batch): BatchRules {
  const { context, changes, records } = batch;
  const all = records.flatMap((record) => productOf(record) ?? []);
  const links = new ItemLinks(
    context.rows,
    all.map(({ entry }) => entry),
  );
  const sound = () => all.filter(({ record }) => isSound(record));
  return {
    async assignKeys() {
      await assignItemNos(changes, all, links);
      await assignVariantCodes(context, sound(), links);
      for (const product of sound()) assignProductKeys(product);
      for (const record of records.filter(isSound)) assignMappedKeys(record);
    },
    async resolveOwnership() {
      await links.read(sound().filter(isShared).map(itemNoOf));
      for (const product of sound()) resolveOwnership(product, links);
    },
    finish: () => endVariants(batch, sound(), links),
  };
}

function assignProductKeys({
  record: { assigned },
  entry,
  item,
  extension,
  variantKeys,
}: Product): void {
  const no = entry.assignedKey;
  assigned.set(item, { no });
  if (extension) assigned.set(extension, { item_no: no });
  for (const [{ variant, extension }, { code }] of variantKeys) {
    if (variant) assigned.set(variant, { item_no: no, code });
    if (extension) assigned.set(extension, { item_no: no, ...(variant && { variant_code: code }) });
  }
}

/** Outside a product, such as for an item named on an order line, the mapped key is the key. */
function assignMappedKeys({ unit, assigned, problems }: PendingRecord): void {
  for (const row of unit.records) {
    const { table } = row.node;
    const field = ASSIGNED_FIELDS[table.name];
    if (typeof field !== 'string' || assigned.has(row)) continue;
    const value = usable(row)[0]?.value;
    if (value !== undefined) assigned.set(row, { [field]: value });
    else if (table.key.includes(field) && problems.length === 0) problems.push(keyProblem(row));
  }
}

/** Marks the variants that have left their product's complete list, and blocks what no one sells. */
async function endVariants(
  { mapping, changes }: Batch,
  products: readonly Product[],
  links: ItemLinks,
): Promise<[PendingRecord, Edit][]> {
  const edits: [PendingRecord, Edit][] = [];
  const add = ({ record }: Product, more: Edit[]) => {
    for (const edit of more) edits.push([record as PendingRecord, edit]);
  };
  for (const product of products) {
    const { record, entry, variantKeys } = product;
    if (!listsAllOf(mapping, record, VARIANT) && !listsAllOf(mapping, record, VARIANT_EXTENSION))
      continue;
    const present = new Set(variantKeys.values());
    add(
      product,
      dropVariants(
        changes,
        entry,
        entry.childKeys.filter((key) => !present.has(key)),
      ),
    );
  }

  const unsettled = products.filter(
    (it) => isShared(it) || it.entry.childKeys.some(({ code, state }) => code && state),
  );
  await links.read(unsettled.map(itemNoOf));
  for (const product of unsettled)
    add(product, blockUnsold(changes, itemNoOf(product), links.of(itemNoOf(product))));
  return edits;
}

/** Whether other connections' keys bear on what this product writes. */
function isShared({ entry }: Product): boolean {
  return !entry.isOwner || entry.childKeys.some(({ linked }) => linked);
}

function itemNoOf({ entry }: Product): string {
  return String(entry.assignedKey);
}
