import { keyOf, type LedgerEntry, RECORD_ID } from '@shelfsync/database';
import type { MappedRecord, Row, Unit } from '@shelfsync/mapping';
import type { PendingRecord } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, isBuiltIn, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';

/** What a connection says of an item or a variant that others may sell too. */
export type Offer = {
  /** What its mapping gave for `blocked`, if anything. */
  archived?: boolean;
  /** The row as it would write it, kept while another connection does. */
  values?: Row;
};

/** What the ledger remembers of one variant. */
export type VariantKey = Offer & {
  /** What names it: its external id, or if the mapping gives it none, its SKU. */
  id?: string;
  sku?: string;
  /** Absent for the one variant of a product without options. */
  code?: string;
  /** Set when someone else writes the item variant. */
  linked?: true;
  /**
   * `deleted` from the store, or also `replaced` by a variant that took its code. Or still there
   * but `bare` of options, so without an item variant.
   */
  state?: 'deleted' | 'replaced' | 'bare';
};

export type ProductState = Offer & {
  /** What it can be recognised by when its id changes. */
  aliases: string[];
  /** The id of the record that took its item over. */
  replacedBy?: string;
  /** Its connection has left the config, and has handed the item over. */
  retired?: true;
};

/** A product in the ledger, or a variant that is an item. Its `assignedKey` is its item no. */
export type ProductEntry = LedgerEntry<VariantKey, ProductState> & {
  /** For a variant: its product. */
  parentId?: string;
};

export function entryKey(entry: Pick<LedgerEntry, 'connection' | 'id' | 'kind'>): string {
  return keyOf(RECORD_ID, entry);
}

/** At least one of the two is there. */
export interface ProductVariant {
  variant?: MappedRecord;
  extension?: MappedRecord;
}

/** What is one item: a product, or in the layout `item-per-variant`, a variant. */
export interface Product {
  readonly record: PendingRecord;
  readonly entry: ProductEntry;
  readonly item: MappedRecord;
  readonly extension: MappedRecord | undefined;
  readonly variants: readonly ProductVariant[];
  /** It was marked as deleted, and is in the store again. */
  readonly hasReturned: boolean;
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

export function productOf(record: PendingRecord): Product | undefined {
  const main = mainRowsOf(record.unit);
  if (!main) return undefined;
  const { item, extension } = main;
  const entry = record.entry as ProductEntry;
  return {
    record,
    entry,
    item,
    extension,
    hasReturned: record.before?.deleted === true,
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
