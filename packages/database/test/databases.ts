import { scratchDatabase } from '@shelfsync/test-support/scratch-database';
import { onTestFinished } from 'vitest';
import { openDatabase, readTables } from '../src/index.ts';

export { DIALECTS, POSTGRES_URL } from '@shelfsync/test-support/scratch-database';

/** An empty database for the current test alone: a file, or a schema. It ends with the test. */
export async function testDatabase(dialect = 'sqlite') {
  const { url, sql, drop } = await scratchDatabase(dialect);
  const opened = [];
  onTestFinished(async () => {
    for (const database of opened) await database.close().catch(() => {});
    await drop();
  });

  async function open(options = {}) {
    const database = await openDatabase(url, options);
    opened.push(database);
    return database;
  }

  /** A table's rows as typed values, in an order that is the same in both databases. */
  async function rows(name, where = {}) {
    const database = await openDatabase(url, { readOnly: true });
    try {
      const table = (await readTables(database)).get(name);
      if (!table) return [];
      const order = (row) => table.key.map((field) => row[field]).join('\0');
      const found = await database.find(table, { where });
      return found.sort((a, b) => (order(a) < order(b) ? -1 : 1));
    } finally {
      await database.close();
    }
  }

  /** `sql` runs a statement as a user would, on a connection of its own, and gives its rows. */
  return { dialect, url, open, rows, sql };
}
