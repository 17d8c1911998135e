import { systemTable } from './declare.ts';

/**
 * Changes that were written together. A batch of none is a _horizon_: the feed is complete only
 * after its cursor and its time.
 */
export interface ChangeBatch {
  /** That of its last change. Changes are numbered without gaps, in the order of their commits. */
  cursor: number;
  size: number;
  at: string;
  /** Null for changes that a command made. */
  runId: number | null;
  connection: string | null;
  /** JSON text of the keys that its rows are about, by `table.field`, to search without unpacking. */
  subjects: string | null;
  packed: string | null;
}

export const changeTable = systemTable<ChangeBatch>(
  'change',
  ['cursor'],
  {
    cursor: 'integer',
    size: 'integer',
    at: 'datetime',
    runId: 'integer',
    connection: 'text',
    subjects: 'text',
    packed: 'text',
  },
  [['size', 'cursor'], ['runId']],
);
