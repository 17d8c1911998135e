import { systemTable } from './declare.ts';

/** For each stream, the last run that the `notify` URL is owed no summary of any more. */
export const changeNoticeTable = systemTable<{ connection: string; stream: string; runId: number }>(
  'change_notice',
  ['connection', 'stream'],
  { connection: 'text', stream: 'text', runId: 'integer' },
);
