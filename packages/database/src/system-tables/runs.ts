import type { Row } from '@shelfsync/mapping';
import { streamKey } from './connections.ts';
import { systemTable } from './declare.ts';

/** How many of a stream's records. */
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

/** A row that another record now gives, or that another connection now writes. */
export interface Takeover {
  table: string;
  key: Row;
  from: { connection: string; id: string };
  to: { connection: string; id: string };
}

export interface Run {
  id: number;
  connection: string;
  /** Null for a run from format 1, which covered the whole connection. */
  stream: string | null;
  /** A `refresh` reads records by id, and an `edit` is a command that changes rows. */
  mode: 'full' | 'incremental' | 'refresh' | 'edit' | 'retry' | 'reprocess';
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
  /** How many keys were derived from an external id. */
  derivedKeys: number;
  /** A stored run keeps the first thousand. Null in format 1. */
  takeovers: Takeover[] | null;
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
    stream: 'text',
    takeovers: 'json',
  },
  [['connection', 'id']],
);

/** The lock that a run holds. A refresh has its own, so that it need not wait for a scan. */
export function lockOf({
  connection,
  stream,
  mode,
}: Pick<Run, 'connection' | 'stream'> & Partial<Pick<Run, 'mode'>>) {
  const key = streamKey(connection, stream);
  return mode === 'refresh' ? `-refresh/${key}` : key;
}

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
export const noticeTable = systemTable<{
  runId: number;
  connection: string;
  failing: boolean;
  stream: string | null;
}>('notice', ['runId'], {
  runId: 'integer',
  connection: 'text',
  failing: 'boolean',
  stream: 'text',
});
