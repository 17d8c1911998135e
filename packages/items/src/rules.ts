import {
  type Batch,
  type BatchRules,
  type Edit,
  isSound,
  type PendingRecord,
  type TableRules,
} from '@shelfsync/sync';
import { ASSIGNED_FIELDS, ITEM, ITEM_EXTENSION, isBuiltIn, type Layout } from '@shelfsync/tables';
import { aliasesOf } from './aliases.ts';
import { keyProblem, usable } from './codes.ts';
import { fillInFormat1 } from './format-1.ts';
import { frozenItemWarnings } from './hand-over.ts';
import { ItemLinks } from './item-links.ts';
import { assignItemNos } from './item-nos.ts';
import { dropProduct, dropVariants, resolveOwnership, settleItem } from './ownership.ts';
import { mainRowsOf, type Product, type ProductEntry, productOf } from './product.ts';
import { assignVariantCodes } from './variant-codes.ts';
import { readVariantItems, splitIntoItems, variantItemsOf } from './variant-items.ts';
import { absentKeys, recognizeVariants, takeOverVariants } from './variant-keys.ts';

export interface ItemOptions {
  readonly layout?: Layout | undefined;
  /** Whether a new record may take over the item or variant of one that is gone. By default it may. */
  readonly reuseKeys?: boolean | undefined;
  /** The names of all the connections in the config. */
  readonly configured?: readonly string[] | undefined;
}

export function itemRules(options: ItemOptions = {}): TableRules {
  const isPerVariant = options.layout === 'item-per-variant';
  return {
    noun: 'product',
    ...(isPerVariant
      ? { fixedSetting: 'layout: item-per-variant', reshape: splitIntoItems }
      : { keyFieldOf }),
    identify(unit) {
      if (isPerVariant)
        return unit.records.find(({ node }) => node.table.name === ITEM_EXTENSION && !node.parent);
      const main = mainRowsOf(unit);
      return main?.extension ?? main?.item;
    },
    manages: isBuiltIn,
    blockedFieldOf: (table) =>
      isBuiltIn(table) && table.name in ASSIGNED_FIELDS ? 'blocked' : undefined,
    upgradeLedger: fillInFormat1,
    begin: (batch) => begin(batch, options),
    async markDeleted({ rows }, changes, entries, tally) {
      const products = entries.filter(
        ({ kind, assignedKey }) => assignedKey !== null || kind === ITEM_EXTENSION,
      ) as ProductEntry[];
      const links = new ItemLinks(rows, products);
      const variants = isPerVariant ? await readVariantItems(rows, links, products) : [];
      for (const entry of variants) links.update(entry, { deleted: true, page: entries[0]?.page });
      // The rows of one that was replaced are marked already, or are its successor's.
      const gone = [...products, ...variants].filter(({ state }) => !state?.replacedBy);
      const edits = gone.flatMap((entry) => dropProduct(changes, entry));

      const itemNos = itemNosOf(gone);
      await links.read(itemNos);
      const settling = itemNos.flatMap((no) => settleItem(changes, tally, links, no));
      await links.write();
      return edits.concat(settling);
    },
    warnings: (context) => frozenItemWarnings(context, options.configured),
  };
}

const keyFieldOf: TableRules['keyFieldOf'] = ({ name, fields }) => {
  if (name === ITEM) return 'no';
  const first = fields.find(({ relation }) => relation);
  return first?.relation === `${ITEM}.no` ? first.name : undefined;
};

function begin(batch: Batch, { layout, reuseKeys = true }: ItemOptions): BatchRules {
  const { context, changes, records, tally } = batch;
  const isPerVariant = layout === 'item-per-variant';
  let all = isPerVariant ? [] : records.flatMap((record) => productOf(record) ?? []);
  const links = new ItemLinks(
    context.rows,
    all.map(({ entry }) => entry),
  );
  const sound = () => all.filter(({ record }) => isSound(record));
  const edits: [PendingRecord, Edit][] = [];
  const addEdits = (record: PendingRecord, more: readonly Edit[]) => {
    for (const edit of more) edits.push([record, edit]);
  };
  let dropped: [PendingRecord, ProductEntry][] = [];

  return {
    async assignKeys() {
      if (isPerVariant) ({ products: all, dropped } = await variantItemsOf(batch, links));
      for (const product of all) {
        const { replacedBy } = product.entry.state ?? {};
        links.update(product.entry, {
          state: { aliases: aliasesOf(product), ...(replacedBy && { replacedBy }) },
        });
      }
      for (const [{ record }, more] of await assignItemNos(batch, all, links, reuseKeys))
        addEdits(record, more);
      for (const product of sound()) {
        delete product.entry.state?.replacedBy;
        recognizeVariants(product);
        const replaced = reuseKeys ? takeOverVariants(batch, product) : [];
        addEdits(product.record, dropVariants(changes, product.entry, replaced));
      }
      await assignVariantCodes(batch, sound(), links);
      for (const product of sound()) assignProductKeys(product, isPerVariant);
      for (const record of records.filter(isSound)) assignMappedKeys(record);
    },

    async resolveOwnership() {
      await links.read(itemNosOf(all.map(({ entry }) => entry).filter(dependsOnOthers)));
      for (const product of all) resolveOwnership(batch, product, links);
    },

    async finish() {
      for (const product of all) {
        const absent = absentKeys(batch, product).filter(({ state }) => state !== 'replaced');
        addEdits(product.record, dropVariants(changes, product.entry, absent));
      }
      for (const [record, entry] of dropped) addEdits(record, dropProduct(changes, entry));

      const stored = all.map(({ record, entry }): [PendingRecord, ProductEntry] => [record, entry]);
      const unsettled = [
        ...stored.filter(([, entry]) => dependsOnOthers(entry)),
        ...dropped,
      ].filter(([, entry]) => entry.assignedKey !== null);
      await links.read(itemNosOf(unsettled.map(([, entry]) => entry)));
      for (const [record, { assignedKey }] of unsettled) {
        addEdits(record, settleItem(changes, tally, links, String(assignedKey)));
      }
      await links.write();
      return edits;
    },
  };
}

function assignProductKeys(
  { record, entry, item, extension, variantKeys }: Product,
  isPerVariant: boolean,
): void {
  const { assigned } = record;
  const no = entry.assignedKey;
  assigned.set(item, { no });
  if (extension)
    assigned.set(extension, { item_no: no, ...(isPerVariant && { product_id: record.id }) });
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

/** Whether other records bear on who writes its rows, or on whether they are blocked. */
function dependsOnOthers({ isOwner, state, childKeys }: ProductEntry): boolean {
  return (
    !isOwner ||
    state?.archived === true ||
    childKeys.some(({ code, linked, state, archived }) => linked || archived || (code && state))
  );
}

function itemNosOf(entries: readonly ProductEntry[]): string[] {
  return [...new Set(entries.flatMap(({ assignedKey }) => assignedKey ?? []))];
}
