import type { Json } from '@shelfsync/mapping';
import { systemTable } from './declare.ts';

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
