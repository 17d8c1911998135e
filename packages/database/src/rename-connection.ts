import { readTables } from './declared-tables.ts';
import type { Transaction } from './rows.ts';
import type { StoredTable } from './stored-table.ts';
import { cueTable, lastWebhookTable, SYSTEM_TABLES } from './system-tables/index.ts';

/** Moves a connection's rows, keys and history to a name that has none. */
export async function renameConnection(
  transaction: Transaction,
  from: string,
  to: string,
): Promise<void> {
  // Webhooks may have come under the new name before its first run.
  const cues = await transaction.find(cueTable, { where: { connection: to } });
  await transaction.remove(
    cueTable,
    cues.map((cue) => ({ ...cue, connection: from })),
  );
  if ((await transaction.count(lastWebhookTable, { where: { connection: to } })) > 0) {
    await transaction.remove(lastWebhookTable, [{ connection: from }]);
  }

  const known = await readTables(transaction);
  for (const table of [...SYSTEM_TABLES, ...known.values()]) {
    if (table.fields.some(({ name }) => name === 'connection')) {
      await transaction.updateWhere(
        table as StoredTable,
        { where: { connection: from } },
        { connection: to },
      );
    }
  }
}
