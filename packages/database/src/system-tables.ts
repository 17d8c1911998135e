// What shelfsync keeps for itself. A change here is a new format: see migrations.ts.
import type { FieldType, Json, Problem, Table } from '@shelfsync/mapping';
import type { StoredTable } from './stored-table.ts';

function systemTable<R>(
  name: string,
  key: (keyof R & string)[],
  types: Record<keyof R, FieldType>,
  indexes: (keyof R & string)[][] = [],
): StoredTable<R> {
  const fields = Object.entries<FieldType>(types).map(([field, type], at) => ({
    no: at + 1,
    name: field,
    type,
    column: field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  }));
  return { no: 0, name: `shelfsync_${name}`, key, fields, indexes };
}

export const formatTable = systemTable<{ version: number }>('format', ['version'], {
  version: 'integer',
});

/** Every table that a mapping has declared, with every field that it ever had. */
export const catalogueTable = systemTable<{ name: string; definition: Table }>('table', ['name'], {
  name: 'text',
  definition: 'json',
});

/** One read of a store from start to end, which may take several runs. */
export interface Pass {
  mode: 'full' | 'incremental';
  /** For an incremental pass, the store time that it reads changes from. */
  since?: string;
  /** Set for a scan that the user asked for. */
  asked?: true;
  startedAt: number;
  /** The store's time when the pass began: the next watermark. */
  storeTime?: number;
  firstPage: number;
  /** How many records the connection had when the pass began. */
  known: number;
  checkpoint?: Json;
  /** Ids that the store has reported as deleted, to be marked when the pass ends. */
  deleted: string[];
  /** How many runs in a row have resumed it and committed nothing. */
  stalls: number;
}

export interface ConnectionState {
  connection: string;
  storeId: string | null;
  /** The one run that may commit. */
  runId: number;
  /** The number of the last page committed. Pages are numbered on and on, across runs. */
  page: number;
  /** Of the mappings and parameters that the rows were last written with. */
  fingerprint: string | null;
  watermark: string | null;
  /** When the last complete scan with this fingerprint began. */
  scannedAt: string | null;
  /** The pass that is under way or was interrupted. */
  pass: Pass | null;
}

export const connectionTable = systemTable<ConnectionState>('connection', ['connection'], {
  connection: 'text',
  storeId: 'text',
  runId: 'integer',
  page: 'integer',
  fingerprint: 'text',
  watermark: 'datetime',
  scannedAt: 'datetime',
  pass: 'json',
});

/** What names one of a store's records. `kind` is the table whose key gave the id. */
export interface RecordId {
  connection: string;
  id: string;
  kind: string;
}
export const RECORD_ID = ['connection', 'id', 'kind'] as const;
const RECORD_ID_TYPES = { connection: 'text', id: 'text', kind: 'text' } as const;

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

/** A document as it was read, with all that it takes to map it again offline. */
export interface SavedPage {
  connection: string;
  page: number;
  /** The first page of the pass that it was part of. */
  firstPage: number;
  runId: number;
  readAt: string;
  mapping: string;
  parameters: Readonly<Record<string, Json>>;
  /** JSON, kept as text because a JSON column cannot hold all that a store may send. */
  payload: string;
}

const SAVED_PAGE_TYPES = {
  connection: 'text',
  page: 'integer',
  firstPage: 'integer',
  runId: 'integer',
  readAt: 'datetime',
  mapping: 'text',
  parameters: 'json',
  payload: 'text',
} as const;

export const pageTable = systemTable<SavedPage>('page', ['connection', 'page'], SAVED_PAGE_TYPES);

/** A record that could not be stored. Its payload is the page less all other records. */
export interface Reject extends SavedPage, RecordId {
  /** Where the record stood in its page. */
  path: string;
  position: number;
  /** All its problems as one message. */
  reason: string;
  /** Their paths lead into the payload. */
  problems: Problem[];
}

export const rejectTable = systemTable<Reject>(
  'reject',
  ['connection', 'page', 'path'],
  {
    ...SAVED_PAGE_TYPES,
    ...RECORD_ID_TYPES,
    path: 'text',
    position: 'integer',
    reason: 'text',
    problems: 'json',
  },
  [[...RECORD_ID]],
);

/** How many of a store's records, which for the built-in connectors are products. */
export interface Counts {
  seen: number;
  created: number;
  updated: number;
  unchanged: number;
  deleted: number;
  rejected: number;
}

/** How many rows of one table. `deleted` counts those marked and those removed. */
export interface TableCounts {
  created: number;
  updated: number;
  unchanged: number;
  deleted: number;
}

export interface Run {
  id: number;
  connection: string;
  mode: 'full' | 'incremental' | 'retry' | 'reprocess';
  /** Why it has that mode. */
  reason: string | null;
  /** `partial` is done, with rejects. */
  status: 'running' | 'succeeded' | 'partial' | 'failed' | 'interrupted';
  startedAt: string;
  /** While it runs, and if it was killed, the time of its last commit. */
  finishedAt: string;
  calls: number;
  /** How many records it expects to see, if the store says. */
  total: number | null;
  counts: Counts;
  tables: Record<string, TableCounts>;
  /** How many item nos and variant codes were derived from an external id. */
  derivedKeys: number;
  warnings: string[];
  error: string | null;
}

export const runTable = systemTable<Run>(
  'run',
  ['id'],
  {
    id: 'integer',
    connection: 'text',
    mode: 'text',
    reason: 'text',
    status: 'text',
    startedAt: 'datetime',
    finishedAt: 'datetime',
    calls: 'integer',
    total: 'integer',
    counts: 'json',
    tables: 'json',
    derivedKeys: 'integer',
    warnings: 'json',
    error: 'text',
  },
  [['connection', 'id']],
);

/** One attempt at one API call. */
export interface StoredMessage {
  runId: number;
  no: number;
  connection: string;
  function: string;
  method: string;
  url: string;
  attempt: number;
  status: number | null;
  startedAt: string;
  durationMs: number;
  error: string | null;
  request: string | null;
  response: string | null;
}

export const messageTable = systemTable<StoredMessage>(
  'message',
  ['runId', 'no'],
  {
    runId: 'integer',
    no: 'integer',
    connection: 'text',
    function: 'text',
    method: 'text',
    url: 'text',
    attempt: 'integer',
    status: 'integer',
    startedAt: 'datetime',
    durationMs: 'integer',
    error: 'text',
    request: 'text',
    response: 'text',
  },
  [['connection', 'runId']],
);

/** What the `notify` URL was last told about a connection, and the run that it was told of. */
export const noticeTable = systemTable<{ runId: number; connection: string; failing: boolean }>(
  'notice',
  ['runId'],
  { runId: 'integer', connection: 'text', failing: 'boolean' },
);

export const SYSTEM_TABLES: readonly StoredTable<unknown>[] = [
  formatTable,
  catalogueTable,
  connectionTable,
  ledgerTable,
  claimTable,
  pageTable,
  rejectTable,
  runTable,
  messageTable,
  noticeTable,
];
