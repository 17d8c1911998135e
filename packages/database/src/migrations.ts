import { additions } from './ddl.ts';
import { DatabaseError } from './errors.ts';
import type { Reader, Transaction } from './rows.ts';
import { formatTable, SYSTEM_TABLES } from './system-tables/index.ts';

type Migration = (transaction: Transaction) => Promise<void>;

/**
 * Entry N takes a database from format N to N + 1. Only ever append, and add a dump of the new
 * format to `formats/` with `npm run formats`. A test opens each one.
 */
const MIGRATIONS: readonly Migration[] = [addSystemTables];

export const FORMAT_VERSION: number = MIGRATIONS.length;

/** The format that a database is in: 0 if it is new. One from a later release is refused. */
export async function formatOf(reader: Reader): Promise<number> {
  if ((await reader.columns(formatTable.name)).size === 0) return 0;
  const { version = 0 } = (await reader.findOne(formatTable, { descending: true })) ?? {};
  if (version <= FORMAT_VERSION) return version;
  throw new DatabaseError(
    'DATABASE_VERSION',
    `The database ${reader.dialect.location} was written by a newer release of shelfsync ` +
      `(format ${version}; this one knows up to ${FORMAT_VERSION}). It is untouched. Upgrade shelfsync.`,
  );
}

export async function migrate(transaction: Transaction): Promise<void> {
  // Read again inside the transaction: another process may have got here first.
  let version = await formatOf(transaction);
  for (const migration of MIGRATIONS.slice(version)) {
    await migration(transaction);
    await transaction.insert(formatTable, [{ version: ++version }]);
  }
}

/** Also serves any later format that only adds tables or columns. */
async function addSystemTables(transaction: Transaction): Promise<void> {
  for (const table of SYSTEM_TABLES) {
    const columns = await transaction.columns(table.name);
    for (const statement of additions(transaction.dialect, table, columns)) {
      await transaction.execute(statement);
    }
  }
}
