import { createHash } from 'node:crypto';
import { type SQL, sql } from 'drizzle-orm/sql';
import { column, commaList, type Dialect, identifier } from './dialects/dialect.ts';
import { columnName, fieldsNamed, type StoredField, type StoredTable } from './stored-table.ts';

/** PostgreSQL cuts longer names, so that two could become one. */
const MAX_NAME_LENGTH = 63;

/** The statements that give a table whatever it lacks. None drops or changes anything. */
export function additions(
  dialect: Dialect,
  table: StoredTable<unknown>,
  columns: ReadonlySet<string>,
): SQL[] {
  const missing = table.fields.filter((field) => !columns.has(columnName(field)));
  if (missing.length === 0) return [];
  const creation =
    columns.size === 0
      ? [createTable(dialect, table)]
      : missing.map((field) => addColumn(dialect, table, field));
  return [...creation, ...(table.indexes ?? []).map((names) => createIndex(table, names))];
}

export function addColumn(dialect: Dialect, table: StoredTable<unknown>, field: StoredField): SQL {
  return sql`alter table ${identifier(table.name)} add column ${definition(dialect, table, field)}`;
}

export function createTable(
  dialect: Dialect,
  table: StoredTable<unknown>,
  kind: 'table' | 'temporary table' = 'table',
): SQL {
  const columns = table.fields.map((field) => definition(dialect, table, field));
  const key = commaList(fieldsNamed(table, table.key).map(column));
  return sql`create ${sql.raw(kind)} ${identifier(table.name)}
    (${commaList(columns)}, primary key (${key}))`;
}

function createIndex(table: StoredTable<unknown>, names: readonly string[]): SQL {
  const fields = fieldsNamed(table, names);
  let name = `${table.name}_by_${fields.map(columnName).join('_')}`;
  if (name.length > MAX_NAME_LENGTH) {
    name = `shelfsync_index_${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;
  }
  return sql`create index if not exists ${identifier(name)}
    on ${identifier(table.name)} (${commaList(fields.map(column))})`;
}

function definition(dialect: Dialect, table: StoredTable<unknown>, field: StoredField): SQL {
  const required = table.key.includes(field.name) ? ' not null' : '';
  const initial = field.initial === undefined ? '' : ` default ${field.initial}`;
  return sql`${column(field)} ${sql.raw(dialect.columnTypes[field.type] + required + initial)}`;
}
