import { type SQL, sql } from 'drizzle-orm/sql';
import { additions } from './ddl.ts';
import { column, commaList, identifier } from './dialects/dialect.ts';
import { DatabaseError } from './errors.ts';
import type { Reader, Transaction } from './rows.ts';
import { columnName } from './stored-table.ts';
import { formatTable, SYSTEM_TABLES } from './system-tables/index.ts';

type Migration = (transaction: Transaction) => Promise<void>;

/**
 * Entry N takes a database from format N to N + 1. Only ever append, and add a dump of the new
 * format to `formats/` with `npm run formats`. A test opens each one.
 */
const MIGRATIONS: readonly Migration[] = [addSystemTables, addSystemTables];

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
  const due = MIGRATIONS.slice(await formatOf(transaction));
  for (const migration of due) await migration(transaction);
  if (due.length > 0) await transaction.insert(formatTable, [{ version: FORMAT_VERSION }]);
}

/** Lets a database that may not be written be read as if it had been migrated. */
export async function standInsFor(reader: Reader): Promise<Map<string, SQL>> {
  const standIns = new Map<string, SQL>();
  for (const table of SYSTEM_TABLES) {
    const columns = await reader.columns(table.name);
    const values = table.fields.map((field) => {
      if (columns.has(columnName(field))) return column(field);
      return sql`cast(null as ${sql.raw(reader.dialect.columnTypes[field.type])}) as ${column(field)}`;
    });
    const source = columns.size > 0 ? sql`from ${identifier(table.name)}` : sql`where false`;
    standIns.set(table.name, sql`(select ${commaList(values)} ${source})`);
  }
  return standIns;
}

/** Every format so far only adds tables and columns, which `standInsFor` relies on. */
async function addSystemTables(transaction: Transaction): Promise<void> {
  for (const table of SYSTEM_TABLES) {
    const columns = await transaction.columns(table.name);
    for (const statement of additions(transaction.dialect, table, columns)) {
      await transaction.execute(statement);
    }
  }
}
