import type { LedgerEntry, VariantKey } from '@shelfsync/database';
import type { MappedRecord, Problem } from '@shelfsync/mapping';
import type { Slot } from './draft.ts';
import type { Incoming, Product, ProductVariant } from './identify.ts';

/** A record on its way into the tables. */
export interface Pending extends Incoming {
  /** A hash of what the store gave, if it may be sealed. */
  readonly source: string | null;
  /** What the ledger held of it. */
  readonly before: LedgerEntry | undefined;
  /** What the ledger is going to hold. */
  readonly entry: LedgerEntry;
  /** Any found since it was mapped. */
  readonly problems: Problem[];
  /** Its variants' keys, which are those in `entry`. */
  readonly variantKeys: Map<ProductVariant, VariantKey>;
  /** Where each of its rows goes. */
  readonly slots: Map<MappedRecord, Slot>;
  /** Rows that someone else created, and whose fields are not this record's to write. */
  readonly linked: Set<MappedRecord>;
  derivedKeys: number;
  changed: boolean;
}

export interface PendingProduct extends Pending {
  readonly product: Product;
}

export function isProduct(pending: Pending): pending is PendingProduct {
  return pending.product !== undefined;
}
