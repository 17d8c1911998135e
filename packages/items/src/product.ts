import type { LedgerEntry } from '@shelfsync/database';
import type { MappedRecord, Unit } from '@shelfsync/mapping';
import type { PendingRecord } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, isBuiltIn, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';

/** What the ledger remembers of one variant. */
export type VariantKey = {
  /** What names it: its external id, or if the mapping gives it none, its SKU. */
  id?: string;
  sku?: string;
  /** Absent for the one variant of a product without options. */
  code?: string;
  /** Set when someone else created the item variant, and so writes its fields. */
  linked?: true;
  /** `deleted` from the store, or still there but `bare` of options, so without an item variant. */
  state?: 'deleted' | 'bare';
};

/** A product in the ledger. Its `assignedKey` is its item no. */
export type ProductEntry = LedgerEntry<VariantKey>;

/** At least one of the two is there. */
export interface ProductVariant {
  variant?: MappedRecord;
  extension?: MappedRecord;
}

/** A record that is one item. The key rules apply to these. */
export interface Product {
  readonly record: PendingRecord<VariantKey>;
  readonly entry: ProductEntry;
  readonly item: MappedRecord;
  readonly extension: MappedRecord | undefined;
  readonly variants: readonly ProductVariant[];
  /** Its variants' keys, which are those in `entry`. */
  readonly variantKeys: Map<ProductVariant, VariantKey>;
}

/** A unit's item and extension rows, if it is a product. */
export function mainRowsOf({ records }: Unit): Pick<Product, 'item' | 'extension'> | undefined {
  let item: MappedRecord | undefined;
  let extension: MappedRecord | undefined;
  for (const record of records) {
    const { table } = record.node;
    if (table.name === ITEM && isBuiltIn(table)) {
      if (item) return undefined;
      item = record;
    } else if (table.name === ITEM_EXTENSION && isBuiltIn(table)) {
      if (extension) return undefined;
      extension = record;
    }
  }
  return item && !item.node.parent ? { item, extension } : undefined;
}

export function productOf(pending: PendingRecord): Product | undefined {
  const main = mainRowsOf(pending.unit);
  if (!main) return undefined;
  const record = pending as PendingRecord<VariantKey>;
  const { item, extension } = main;
  return {
    record,
    entry: record.entry,
    item,
    extension,
    variants: variantsOf(record.unit),
    variantKeys: new Map(),
  };
}

/** A variant and its extension are made from the same element. */
export function variantsOf({ records }: Unit): ProductVariant[] {
  const variants: ProductVariant[] = [];
  const byPath = new Map<string, ProductVariant[]>();
  for (const record of records) {
    const { table } = record.node;
    if (!isBuiltIn(table) || (table.name !== VARIANT && table.name !== VARIANT_EXTENSION)) continue;
    const role = table.name === VARIANT ? 'variant' : 'extension';
    const here = byPath.get(record.path) ?? [];
    let member = here.find((other) => !other[role]);
    if (!member) {
      member = { variant: undefined, extension: undefined };
      variants.push(member);
      byPath.set(record.path, here.concat(member));
    }
    member[role] = record;
  }
  return variants;
}
