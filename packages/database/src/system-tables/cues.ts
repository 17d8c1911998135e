import { systemTable } from './declare.ts';

/** The id of a cue that names no record, and so asks for a run of its stream. */
export const WHOLE_STREAM = '';

/** A record that waits to be read from the store. All these rows are the backlog. */
export interface StoredCue {
  connection: string;
  stream: string;
  id: string;
  /** When the first of the cues that it stands for came, and the last. */
  firstAt: string;
  lastAt: string;
  /** Changes with each cue, so that one which comes while the record is being read is not lost. */
  token: string;
  /** How many reads of it have failed, and why the last did. */
  failures: number;
  error: string | null;
}

export const cueTable = systemTable<StoredCue>('cue', ['connection', 'stream', 'id'], {
  connection: 'text',
  stream: 'text',
  id: 'text',
  firstAt: 'datetime',
  lastAt: 'datetime',
  token: 'text',
  failures: 'integer',
  error: 'text',
});

/** When a connection's last webhook delivery was accepted. */
export const lastWebhookTable = systemTable<{ connection: string; receivedAt: string }>(
  'last_webhook',
  ['connection'],
  { connection: 'text', receivedAt: 'datetime' },
);

/** The records that refreshes have read since their stream's last pass began. */
export const refreshedTable = systemTable<Pick<StoredCue, 'connection' | 'stream' | 'id'>>(
  'refreshed',
  ['connection', 'stream', 'id'],
  { connection: 'text', stream: 'text', id: 'text' },
);
