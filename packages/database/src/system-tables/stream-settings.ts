import { systemTable } from './declare.ts';

/** A stream's settings as its last run had them, and what it has yet to read again. */
export interface StreamSetup {
  connection: string;
  stream: string;
  since: string | null;
  /** What `since` is unless the config says, which is fixed at the first run. */
  defaultSince: string | null;
  personalData: boolean;
  /** When its open records were last read again. */
  rereadAt: string | null;
  /** Records that were stored without their personal data. */
  incompleteIds: string[];
}

export const streamSetupTable = systemTable<StreamSetup>('stream_setup', ['connection', 'stream'], {
  connection: 'text',
  stream: 'text',
  since: 'text',
  defaultSince: 'text',
  personalData: 'boolean',
  rereadAt: 'datetime',
  incompleteIds: 'json',
});
