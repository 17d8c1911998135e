import type { Json } from '@shelfsync/mapping';
import { systemTable } from './declare.ts';

/** One read of a stream from start to end, which may take several runs. */
export interface Pass {
  mode: 'full' | 'incremental' | 'refresh';
  /** For an incremental pass, the store time that it reads changes from. */
  since?: string;
  /** Set for a scan that the user asked for. */
  asked?: true;
  startedAt: number;
  /** The store's time when the pass began: the next watermark. */
  storeTime?: number;
  firstPage: number;
  /** How many records each mapping had when the pass began. */
  known: Record<string, number>;
  checkpoint?: Json;
  /** What the store has reported as deleted, to be marked when the pass ends. */
  deleted: { id: string; mapping?: string }[];
  /** Becomes the stream's when the pass ends. */
  bookmark?: Json;
  /** Why the read may have left records out. */
  doubt?: string;
  /** How many runs in a row have resumed it and committed nothing. */
  stalls: number;
}

export interface Identity {
  /** What the table rules cannot change once records are stored. */
  settings: string[];
  /** Digests of the rows that give ids, by mapping and table. */
  rows: { mapping: string; table: string; isMain: boolean; digest: string }[];
}

export interface StreamState {
  connection: string;
  stream: string;
  /** Whether the config of the connection's last run had it. */
  isEnabled: boolean;
  /** Whether it runs only when the config names it. */
  isOptional: boolean;
  /** The names of the mappings that read it. */
  mappings: string[];
  /** How its records were last identified, or null if that is not known. */
  identity: Identity | null;
  /** The one run that may commit. */
  runId: number;
  /** Of the mappings and parameters that the rows were last written with. */
  fingerprint: string | null;
  watermark: string | null;
  /** When the last complete scan with this fingerprint began. */
  scannedAt: string | null;
  /** The first page of the last complete scan. */
  scannedFrom: number;
  /** What the connector left for its next read. */
  bookmark?: Json;
  /** The pass that is under way or was interrupted. */
  pass: Pass | null;
  /** The one refresh that may commit beside that run, and the records that it is reading. */
  refresh: { runId: number; ids: string[] } | null;
}

export const streamTable = systemTable<StreamState>('stream', ['connection', 'stream'], {
  connection: 'text',
  stream: 'text',
  isEnabled: 'boolean',
  isOptional: 'boolean',
  mappings: 'json',
  runId: 'integer',
  fingerprint: 'text',
  watermark: 'datetime',
  scannedAt: 'datetime',
  scannedFrom: 'integer',
  identity: 'json',
  bookmark: 'json',
  pass: 'json',
  refresh: 'json',
});

/** Format 1 kept one state for the whole connection. Its first run moves that to the streams. */
interface Format1State
  extends Pick<StreamState, 'runId' | 'fingerprint' | 'watermark' | 'scannedAt'> {
  pass: (Omit<Pass, 'known' | 'deleted'> & { known: number; deleted: string[] }) | null;
}

export interface ConnectionState extends Format1State {
  connection: string;
  storeId: string | null;
  /** What the connector needs to recognise the store under another id. */
  storeTraits: Json;
  /** Null while its ledger entries are those of format 1. */
  isUpgraded: true | null;
  /** The number of the last page. Pages are numbered across runs and streams. */
  page: number;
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
  storeTraits: 'json',
  isUpgraded: 'boolean',
});

/** The one stream of a connector that declares none. */
export const MAIN_STREAM = 'products';

/** Names a stream in locks and queues. No connection's name holds a tab. */
export function streamKey(connection: string, stream: string | null = null): string {
  return stream === null || stream === MAIN_STREAM ? connection : `${connection}\t${stream}`;
}
