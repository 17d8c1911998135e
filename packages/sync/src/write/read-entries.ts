import { type LedgerEntry, ledgerTable, RECORD_ID } from '@shelfsync/database';
import type { ReadingContext } from '../rules.ts';

/** The entries of some records as they are stored now, each once. */
export function readEntries(
  { connection, rows }: ReadingContext,
  records: readonly { id: string; kind: string }[],
): Promise<LedgerEntry[]> {
  const ids = new Map(records.map(({ id, kind }) => [`${kind}\0${id}`, { connection, id, kind }]));
  return rows.select(ledgerTable, RECORD_ID, [...ids.values()]);
}
