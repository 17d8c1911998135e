// Writers take turns, so a cursor that is given out in a transaction is also its place among commits.
import { gte } from 'drizzle-orm/sql';
import { columnsOf } from '../columns.ts';
import type { Reader, Transaction } from '../rows.ts';
import { withFields } from '../stored-table.ts';
import { type ChangeBatch, changeTable } from '../system-tables/index.ts';
import { type ChangedRow, packChanges } from './pack.ts';

export type ChangeOrigin = Pick<ChangeBatch, 'at' | 'runId' | 'connection'>;

/** A reader unpacks a whole batch to get at one change. */
const MAX_BATCH_SIZE = 5_000;
const HORIZON = { size: 0, runId: null, connection: null, subjects: null, packed: null };

export const batchHeads = withFields(changeTable, ['cursor', 'size', 'at']);

/** The cursor of the newest change: 0 if there has been none. */
export async function latestCursor(reader: Pick<Reader, 'find'>): Promise<number> {
  const [last] = await reader.find(batchHeads, { descending: true, limit: 1 });
  return last?.cursor ?? 0;
}

/** Adds what was written to the change feed. Call it in the transaction that wrote it. */
export async function recordChanges(
  transaction: Pick<Transaction, 'find' | 'insert'>,
  { changes }: { readonly changes: readonly ChangedRow[] },
  origin: ChangeOrigin,
): Promise<void> {
  if (changes.length === 0) return;
  let cursor = await latestCursor(transaction);
  for (let at = 0; at < changes.length; at += MAX_BATCH_SIZE) {
    const rows = changes.slice(at, at + MAX_BATCH_SIZE);
    cursor += rows.length;
    const batch = { ...origin, ...packChanges(rows), cursor, size: rows.length };
    await transaction.insert(changeTable, [batch]);
  }
}

/** Expires every cursor, after a change to rows that the feed cannot express. */
export async function expireCursors(transaction: Transaction, at: string): Promise<void> {
  const cursor = (await latestCursor(transaction)) + 1;
  await transaction.insert(changeTable, [{ ...HORIZON, cursor, at }]);
}

/** Removes the changes from before a time, and leaves a horizon in place of the last of them. */
export async function pruneChanges(transaction: Transaction, before: string): Promise<void> {
  const kept = await transaction.findOne(batchHeads, {
    having: gte(columnsOf(changeTable).at, before),
  });
  const below = { cursor: kept?.cursor };
  const last = await transaction.findOne(batchHeads, { below, descending: true });
  if (!last) return;
  await transaction.removeWhere(changeTable, { below: { cursor: last.cursor } });
  if (last.size > 0) await transaction.update(changeTable, [{ ...last, ...HORIZON }]);
}
