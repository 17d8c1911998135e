import type { Catalogue, Transaction } from '@shelfsync/database';
import type { Secrets } from '@shelfsync/http';
import type { Row } from '@shelfsync/mapping';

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

/** Just the keys of the rows that match, for asking which exist. */
export async function selectKeys(
  { rows, tables }: Target,
  name: string,
  by: readonly string[],
  wanted: readonly Row[],
): Promise<Row[]> {
  const table = tables.get(name);
  if (!table) return [];
  const fields = table.fields.filter((field) => table.key.includes(field.name));
  return rows.select({ ...table, fields }, by, wanted);
}
