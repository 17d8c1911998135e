import { systemTable } from './declare.ts';

/** What names one of a store's records. `kind` is the table whose key gave the id. */
export interface RecordId {
  connection: string;
  id: string;
  kind: string;
}
export const RECORD_ID = ['connection', 'id', 'kind'] as const;
export const RECORD_ID_TYPES = { connection: 'text', id: 'text', kind: 'text' } as const;

export interface VariantKey {
  /** What names it: its external id, or if the mapping gives it none, its SKU. */
  id?: string;
  sku?: string;
  /** Absent for the one variant of a product without options. */
  code?: string;
  /** Set when someone else created the item variant, and so writes its fields. */
  linked?: true;
  /** `deleted` from the store, or still there but `bare` of options, so without an item variant. */
  state?: 'deleted' | 'bare';
}

/** Hashes of a product and of its item's rows when the two agreed, and its rows in each table. */
export type Seal = [source: string, rows: string, counts: number[]];

/**
 * What is remembered of each record. The keys that were given out are kept here as well as in the
 * item tables, so that a row removed by hand comes back with the same key.
 */
export interface LedgerEntry extends RecordId {
  /** Where the record was last seen, or the page at which it was found deleted. */
  page: number;
  path: string;
  /** The store's time for the newest version that was read, and when it was read. */
  version: string | null;
  readAt: string;
  /** For a record without an external id, tells a repeat of it from another with its key. */
  digest: string | null;
  seal: Seal | null;
  deleted: boolean;
  itemNo: string | null;
  ownsItem: boolean;
  variants: VariantKey[];
}

export const ledgerTable = systemTable<LedgerEntry>(
  'record',
  [...RECORD_ID],
  {
    ...RECORD_ID_TYPES,
    page: 'integer',
    path: 'text',
    version: 'datetime',
    readAt: 'datetime',
    digest: 'text',
    seal: 'json',
    deleted: 'boolean',
    itemNo: 'text',
    ownsItem: 'boolean',
    variants: 'json',
  },
  [['itemNo']],
);

/** Says that a record gave a row. A row leaves its table only when no record claims it. */
export interface Claim extends RecordId {
  tableName: string;
  /** The row's key as JSON, less its connection. */
  rowKey: string;
  /** The record has given the row up, and the row was marked or kept. */
  gone: boolean;
}

export const claimTable = systemTable<Claim>(
  'claim',
  [...RECORD_ID, 'tableName', 'rowKey'],
  { ...RECORD_ID_TYPES, tableName: 'text', rowKey: 'text', gone: 'boolean' },
  [['tableName', 'rowKey']],
);
