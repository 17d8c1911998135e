import { systemTable } from './declare.ts';

/** What names one of a store's records. `kind` is the table whose key gave the id. */
export interface RecordId {
  connection: string;
  id: string;
  kind: string;
}
export const RECORD_ID = ['connection', 'id', 'kind'] as const;
export const RECORD_ID_TYPES = { connection: 'text', id: 'text', kind: 'text' } as const;

/** Hashes of a record and of its rows when the two agreed, and how many rows it has in each table. */
export type Checksum = [source: string, rows: string, counts: number[]];

/**
 * What is remembered of each record. The keys that were given out are kept here as well as in the
 * record's rows, so that a row removed by hand comes back with the same key.
 */
export interface LedgerEntry<ChildKey = unknown, State = unknown> extends RecordId {
  /** The mapping that last read it. Null in format 1. */
  mapping: string | null;
  /** Where the record was last seen, or the page at which it was found deleted. */
  page: number;
  path: string;
  /** The store's time for the newest version that was read, and when it was read. */
  version: string | null;
  readAt: string;
  /** For a record without an external id, tells a repeat of it from another with its key. */
  digest: string | null;
  checksum: Checksum | null;
  deleted: boolean;
  /** The key that the table rules gave its main row. Several records may share that row. */
  assignedKey: string | null;
  /** Whether this record is the one that writes the main row. */
  isOwner: boolean;
  /** What the table rules remember of its children. */
  childKeys: ChildKey[];
  /** Whatever else they remember of it. */
  state: State | null;
  /** Another record has taken its place, so that its end is no deletion. Null in format 1. */
  isReplaced: boolean | null;
}

const LEDGER_TYPES = {
  ...RECORD_ID_TYPES,
  page: 'integer',
  path: 'text',
  version: 'datetime',
  readAt: 'datetime',
  digest: 'text',
  checksum: ['json', 'seal'],
  deleted: 'boolean',
  assignedKey: ['text', 'item_no'],
  isOwner: ['boolean', 'owns_item'],
  childKeys: ['json', 'variants'],
  mapping: 'text',
  state: 'json',
  isReplaced: 'boolean',
} satisfies Parameters<typeof systemTable<LedgerEntry>>[2];

export const ledgerTable = systemTable<LedgerEntry>('record', [...RECORD_ID], LEDGER_TYPES, [
  ['assignedKey'],
]);

/** The children of records, where the table rules give each a key as if it were a record. */
export const childRecordTable = systemTable<LedgerEntry & { parentId: string }>(
  'child_record',
  [...RECORD_ID],
  { ...LEDGER_TYPES, parentId: 'text' },
  [['assignedKey'], ['connection', 'parentId']],
);

/** Finds records by another name than their id. */
export const aliasTable = systemTable<RecordId & { alias: string }>(
  'alias',
  ['alias', ...RECORD_ID],
  { alias: 'text', ...RECORD_ID_TYPES },
);

/** Says that a record gave a row. A row leaves its table only when no record gives it. */
export interface RowOwner extends RecordId {
  tableName: string;
  /** The row's key as JSON, less its connection. */
  rowKey: string;
  /** The record has given the row up, and the row was marked or kept. */
  gone: boolean;
}

export const rowOwnerTable = systemTable<RowOwner>(
  'claim',
  [...RECORD_ID, 'tableName', 'rowKey'],
  { ...RECORD_ID_TYPES, tableName: 'text', rowKey: 'text', gone: 'boolean' },
  [['tableName', 'rowKey']],
);
