import type { Reader } from './rows.ts';
import type { StoredTable } from './stored-table.ts';

/** Why a table that already exists, perhaps made by the user, cannot hold the rows declared for it. */
export async function misfitsOf(reader: Reader, table: StoredTable): Promise<string[]> {
  const { dialect } = reader;
  const columns = await reader.execute(dialect.columnsOf(table.name));
  if (columns.length === 0) return [];

  const misfits = table.fields.flatMap(({ name, type }) => {
    const column = columns.find((it) => String(it.name).toLowerCase() === name);
    if (!column || !dialect.alters(String(column.type), type)) return [];
    return `${table.name}.${name} is a column of type ${column.type}, which would change its ${type} values. Make it ${dialect.columnTypes[type]}.`;
  });

  const keys = new Map<unknown, string[]>();
  for (const { key, name } of await reader.execute(dialect.uniqueKeysOf(table.name))) {
    keys.set(key, [...(keys.get(key) ?? []), String(name).toLowerCase()]);
  }
  const wanted = table.key.toSorted().join();
  const isView = keys.has(null);
  if (isView || [...keys.values()].some((names) => names.toSorted().join() === wanted))
    return misfits;
  const key = table.key.join(', ');
  return [
    `${table.name} has no primary key or unique index on (${key}), so it could hold a row twice. Add one: create unique index ${table.name}_key on ${table.name} (${key})`,
    ...misfits,
  ];
}
