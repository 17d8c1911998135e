import {
  keyOf,
  latestCursor,
  type Reader,
  readBatches,
  readChanges,
  type Snapshot,
  type StoredTable,
} from '@shelfsync/database';
import type { Json, Row } from '@shelfsync/mapping';

const KEYS_PER_READ = 200;

/** Rows to export. They can be read once. */
export interface Source {
  readonly table: StoredTable;
  readonly batches: AsyncIterable<Row[]>;
}

export function allRows(reader: Reader, table: StoredTable): Source {
  return { table, batches: readBatches(reader, table) };
}

/** The rows that have changed since a time, each once and as it is now. */
export async function changedRows(
  snapshot: Snapshot,
  tables: readonly StoredTable[],
  since: string,
): Promise<Source[]> {
  const sets = [];
  for (const table of tables) sets.push({ table, keys: await snapshot.keySet(table) });
  for await (const changes of readChanges(snapshot, { since }, await latestCursor(snapshot))) {
    for (const { table, keys } of sets) {
      await keys.add(
        changes.flatMap((change) => (change.table === table.name ? [change.key] : [])),
      );
    }
  }
  return sets.map(({ table, keys }) => ({
    table,
    batches: rowsWith(snapshot, table, table.key, keys.batches()),
  }));
}

/** The rows that hold one of these values in an indexed field. */
export function rowsWhere(
  reader: Reader,
  table: StoredTable,
  field: string,
  values: readonly Json[],
): Source {
  function* keys() {
    for (let at = 0; at < values.length; at += KEYS_PER_READ) {
      yield values.slice(at, at + KEYS_PER_READ).map((value) => ({ [field]: value }));
    }
  }
  return { table, batches: rowsWith(reader, table, [field], keys()) };
}

async function* rowsWith(
  reader: Reader,
  table: StoredTable,
  by: readonly string[],
  batches: AsyncIterable<Row[]> | Iterable<Row[]>,
): AsyncGenerator<Row[]> {
  for await (const keys of batches) {
    const places = new Map(keys.map((key, at) => [keyOf(by, key), at]));
    const placeOf = (row: Row) => places.get(keyOf(by, row)) ?? 0;
    yield (await reader.select(table, by, keys)).sort((a, b) => placeOf(a) - placeOf(b));
  }
}
