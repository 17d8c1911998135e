import type { FieldType } from '@shelfsync/mapping';
import { readTables } from '../declared-tables.ts';
import type { Reader } from '../rows.ts';
import { columnName, type StoredField, type StoredTable } from '../stored-table.ts';
import { formatTable, SYSTEM_TABLES } from '../system-tables/index.ts';

/** For a column that the user added, by either database's name for its type. The first match counts. */
const FIELD_TYPES: readonly (readonly [RegExp, FieldType])[] = [
  [/^bool/, 'boolean'],
  [/^(big|small|tiny)?int(eger|\d)?$/, 'integer'],
  [/^(numeric|decimal|real|double|float)/, 'decimal'],
  [/^(timestamp with time zone|timestamptz)$/, 'datetime'],
  [/^date$/, 'date'],
  [/^json/, 'json'],
  [/char|text|clob|^(uuid|time|datetime|$)/, 'text'],
];
/** All the digits that SQLite keeps. */
const MAX_SCALE = 15;

export interface CopyPlan {
  /** Each with the columns that the source has. */
  readonly tables: readonly StoredTable[];
  /** The user's own tables, and as `table.column` the columns of a type that has no counterpart. */
  readonly leftOut: readonly string[];
}

export async function planCopy(source: Reader): Promise<CopyPlan> {
  const known = [...(await readTables(source)).values(), ...SYSTEM_TABLES] as StoredTable[];
  const leftOut = (await source.execute(source.dialect.tables))
    .map(({ name }) => String(name))
    .filter((name) => !known.some((table) => table.name === name.toLowerCase()))
    .sort();

  const tables: StoredTable[] = [];
  // The target has its own format, which may be a later one.
  for (const table of known.filter(({ name }) => name !== formatTable.name)) {
    const fields: StoredField[] = [];
    for (const column of await source.execute(source.dialect.columnsOf(table.name))) {
      const name = String(column.name);
      const field =
        table.fields.find((it) => columnName(it) === name.toLowerCase()) ??
        userField(name, String(column.type).toLowerCase());
      if (field) fields.push(field);
      else leftOut.push(`${table.name}.${name}`);
    }
    if (fields.length > 0) tables.push({ ...table, fields });
  }
  return { tables, leftOut };
}

function userField(name: string, columnType: string): StoredField | undefined {
  if (columnType.endsWith('[]')) return undefined;
  const [, type] = FIELD_TYPES.find(([pattern]) => pattern.test(columnType)) ?? [];
  return type && { no: 0, name, type, scale: MAX_SCALE };
}
