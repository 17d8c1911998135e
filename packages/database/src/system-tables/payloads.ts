import type { Json, Problem } from '@shelfsync/mapping';
import { systemTable } from './declare.ts';
import { RECORD_ID, RECORD_ID_TYPES, type RecordId } from './ledger.ts';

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

/** A new record's request for the key of a stored one, which is granted if that one is gone. */
export type TakeoverRequest = {
  key: string;
  /** The id of whatever would get the key. */
  successor: string;
  /** The record that the store must no longer have. */
  predecessor: { id: string; kind: string };
};

/** A page with records that wait for the end of their pass, when it is known which others are gone. */
export interface DeferredPage extends SavedPage {
  waiting: { id: string; requests: TakeoverRequest[] }[];
}

export const deferredTable = systemTable<DeferredPage>('deferred', ['connection', 'page'], {
  ...SAVED_PAGE_TYPES,
  waiting: 'json',
});
