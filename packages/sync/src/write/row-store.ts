import type { Catalogue, Transaction } from '@shelfsync/database';
import type { Secrets } from '@shelfsync/http';

/** Somewhere to keep rows: a real transaction, or memory laid over a database. */
export type RowStore = Pick<
  Transaction,
  | 'select'
  | 'find'
  | 'count'
  | 'hashRows'
  | 'areFaithful'
  | 'insert'
  | 'update'
  | 'upsert'
  | 'remove'
  | 'removeWhere'
  | 'attempt'
>;

/** Where one connection's records go. */
export interface Target {
  readonly connection: string;
  readonly rows: RowStore;
  /** Each table comes after those that it relates to. */
  readonly tables: Catalogue;
  /** To be masked in whatever is kept beside the rows. */
  readonly secrets: Secrets;
}
