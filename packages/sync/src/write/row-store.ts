import type { Transaction } from '@shelfsync/database';

export type RowReader = Pick<
  Transaction,
  'select' | 'find' | 'count' | 'hashRows' | 'hasNoTriggers'
>;

/** Somewhere to keep rows: a real transaction, or memory laid over a database. */
export type RowStore = RowReader &
  Pick<
    Transaction,
    'insert' | 'update' | 'updateWhere' | 'upsert' | 'remove' | 'removeWhere' | 'attempt'
  >;
