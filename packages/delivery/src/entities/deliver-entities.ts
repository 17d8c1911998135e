import { readBatches, type StoredTable } from '@shelfsync/database';
import type { EntitySet } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { compareEntries } from './compare.ts';
import type { Entry } from './entry.ts';
import { EntryReader } from './read-entries.ts';
import { sendEntries } from './send-entries.ts';

/** Compares each row of a table with what was last sent, and sends the difference. */
export async function deliverEntities(
  run: DeliveryRun,
  set: EntitySet,
  table: StoredTable,
): Promise<void> {
  const reader = new EntryReader(run, set, table);
  for await (const rows of readBatches(run.database, table)) {
    let entries = await reader.read(rows);
    if (run.options.full) entries = await compareEntries(run, set, entries);

    const owed: Entry[] = [];
    for (const entry of entries) {
      const { state } = entry;
      if (!entry.isOwed) {
        run.clearReject(state);
        run.count(state, 'unchanged');
      } else if (state.refused !== null && run.wasRefused(state, entry.digest)) {
        run.count(state, 'rejected');
      } else {
        owed.push(entry);
      }
    }
    await sendEntries(run, set, owed);
    await run.commit();
  }
}
