import { readCatalogue } from './catalogue.ts';
import type { Transaction } from './rows.ts';
import { SYSTEM_TABLES } from './system-tables/index.ts';

/** Moves a connection's rows, keys and history to a name that has none. */
export async function renameConnection(
  transaction: Transaction,
  from: string,
  to: string,
): Promise<void> {
  const catalogue = await readCatalogue(transaction);
  for (const table of [...SYSTEM_TABLES, ...catalogue.values()]) {
    if (table.fields.some(({ name }) => name === 'connection')) {
      await transaction.replace(table, 'connection', from, to);
    }
  }
}
