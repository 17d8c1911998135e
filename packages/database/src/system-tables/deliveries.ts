import type { Row } from '@shelfsync/mapping';
import { systemTable } from './declare.ts';

/** What a destination remembers of one row. It holds no personal data. */
export interface Delivery<Sent = Row> {
  destination: string;
  /** Where in the destination the row goes. */
  entitySet: string;
  /** The row's, or blank if its key has none. It stands apart so that it follows a rename. */
  connection: string;
  /** The rest of the row's key, as JSON. */
  rowKey: string;
  tableName: string;
  /** The key that it has in the destination. No two rows share one. */
  reference: string | null;
  /** `pending` is saved before a create is sent. `linked` was there already, and is not written. */
  stage: 'unsent' | 'pending' | 'delivered' | 'linked';
  remoteId: string | null;
  /** The number that the destination gave it, for people. */
  remoteNo: string | null;
  /** Such as an ETag. */
  remoteVersion: string | null;
  /** The `remoteId` of the record that it was created under. */
  parentId: string | null;
  /** What was last sent. A field is left out while it is unknown whether its write arrived. */
  sent: Sent;
  problem: 'rejected' | 'flagged' | null;
  reason: string | null;
  /** A hash of what was refused. It is not tried again while that stays the same. */
  refused: string | null;
  /** When a create was left without an answer. It may still take effect. */
  unansweredAt: string | null;
  runId: number;
  updatedAt: string;
}

export const deliveryTable = systemTable<Delivery>(
  'delivery',
  ['destination', 'entitySet', 'connection', 'rowKey'],
  {
    destination: 'text',
    entitySet: 'text',
    connection: 'text',
    rowKey: 'text',
    tableName: 'text',
    reference: 'text',
    stage: 'text',
    remoteId: 'text',
    remoteNo: 'text',
    remoteVersion: 'text',
    parentId: 'text',
    sent: 'json',
    problem: 'text',
    reason: 'text',
    refused: 'text',
    unansweredAt: 'datetime',
    runId: 'integer',
    updatedAt: 'datetime',
  },
  [['reference'], ['rowKey'], ['problem', 'destination']],
);

/** A destination's runs are those of a connection of its name, with this one stream. */
export const DELIVERY_STREAM = 'delivery';
