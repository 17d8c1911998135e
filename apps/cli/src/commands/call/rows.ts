import { UsageError } from '@shelfsync/config/errors';
import {
  type Database,
  openDatabase,
  readTables,
  type StoredField,
  type StoredTable,
} from '@shelfsync/database';
import type { StoredRow } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';

/** Reads the row that each `TABLE:KEY` names. */
export async function readRows(
  databaseUrl: string,
  flags: readonly string[],
): Promise<StoredRow[]> {
  const database = await openDatabase(databaseUrl, { readOnly: true });
  try {
    const tables = [...(await readTables(database)).values()];
    const rows: StoredRow[] = [];
    for (const flag of flags) {
      const row = await readRow(database, tables, flag);
      if (rows.some(({ table }) => table === row.table)) {
        throw new UsageError(
          `--row names two rows of ${row.table.name}. A call takes one of each table.`,
        );
      }
      rows.push(row);
    }
    return rows;
  } finally {
    await database.close();
  }
}

async function readRow(
  database: Database,
  tables: readonly StoredTable[],
  flag: string,
): Promise<StoredRow> {
  const [, reference, key = ''] = /^([^:]+):(.+)$/s.exec(flag) ?? [];
  if (reference === undefined)
    throw new UsageError(`Write --row as TABLE:KEY, such as item:CHAIR, not "${flag}".`);

  const table = tables.find(({ no, name }) => [`${no}`, name].includes(reference.toLowerCase()));
  if (!table) {
    const known = tables.map(({ no, name }) => `${no} ${name}`).join(', ');
    const hint = known ? `It has: ${known}.` : 'It has none yet: run "shelfsync sync" first.';
    throw new UsageError(`--row ${flag}: the database has no table ${reference}. ${hint}`);
  }

  const fields = table.key.flatMap((name) => table.fields.filter((field) => field.name === name));
  const parts = splitKey(key, fields.length);
  if (parts.length !== fields.length) {
    throw new UsageError(
      `--row ${flag}: write the key of ${table.name} as ${table.key.join(',')}, with \\, for a comma inside a value.`,
    );
  }
  const wanted = fields.map((field, index) => [
    field.name,
    keyValue(field, parts[index] ?? '', flag),
  ]);
  const [values] = await database.select(table, table.key, [Object.fromEntries(wanted)]);
  if (!values)
    throw new UsageError(
      `--row ${flag}: ${table.name} has no row with that ${table.key.join(' and ')}.`,
    );
  return { table, values };
}

function splitKey(key: string, count: number): string[] {
  return (count === 1 ? [key] : key.split(/(?<!\\),/)).map((part) => part.replaceAll('\\,', ','));
}

function keyValue({ name, type }: StoredField, text: string, flag: string): Json {
  if (type === 'code') return text.trim().toUpperCase();
  if (type === 'boolean') return text === 'true';
  if ((type === 'integer' || type === 'decimal') && !/^-?\d+(\.\d+)?$/.test(text)) {
    throw new UsageError(`--row ${flag}: ${name} is a number, and "${text}" is not.`);
  }
  return text;
}
