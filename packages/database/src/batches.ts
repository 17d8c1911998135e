import { setImmediate } from 'node:timers/promises';
import type { Row } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import { column, commaList, identifier } from './dialects/dialect.ts';
import type { Reader } from './rows.ts';
import { fieldsNamed, type StoredTable } from './stored-table.ts';

const MAX_ROWS = 2000;
/** One row may hold a whole response, so a count of rows does not bound a batch. */
const MAX_CHARACTERS = 1_000_000;

/** All of a table's rows in the order of its key, a bounded amount at a time. */
export async function* readBatches<R>(reader: Reader, table: StoredTable<R>): AsyncGenerator<R[]> {
  const key = commaList(fieldsNamed(table, table.key).map(column));
  let having = sql`true`;
  for (let limit = MAX_ROWS; ; ) {
    const count = await countThatFit(reader, table, sql`${having} order by ${key} limit ${limit}`);
    const rows = await reader.find(table, { having, limit: count });
    const last = rows.at(-1) as Row | undefined;
    if (!last) return;
    yield rows;
    having = sql`(${key}) > (${commaList(table.key.map((name) => sql`${last[name]}`))})`;
    limit = Math.min(2 * count, MAX_ROWS);
    // SQLite answers without yielding, which would hold up all else in the process.
    await setImmediate();
  }
}

/** At least one, however long it is. */
async function countThatFit(
  reader: Reader,
  table: StoredTable<unknown>,
  selection: SQL,
): Promise<number> {
  const lengths = table.fields
    .filter(({ type }) => type === 'text' || type === 'json')
    .map((field) => sql`coalesce(length(cast(${column(field)} as text)), 0)`);
  const size = sql.join([sql`0`, ...lengths], sql` + `);
  const sizes = await reader.dialect.selectValues(
    reader.execute,
    [sql`size`],
    sql`(select ${size} as size from ${identifier(table.name)} where ${selection}) as sizes`,
  );
  let total = 0;
  const fitting = sizes.filter(([length]) => {
    total += Number(length);
    return total <= MAX_CHARACTERS;
  });
  return Math.max(1, fitting.length);
}
