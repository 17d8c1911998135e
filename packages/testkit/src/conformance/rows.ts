import { isDeepStrictEqual } from 'node:util';
import type { Row } from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';

/** By table name. */
export type Rows = Readonly<Record<string, readonly Row[]>>;

interface Pair {
  /** The table and key, such as `item HINGE-75`. */
  readonly name: string;
  expected?: Row;
  actual?: Row;
}

const MAX_VALUE_LENGTH = 120;

/** Describes the first difference, or gives `undefined` if the rows are equal. */
export function firstDifference(
  connection: Connection,
  expectedRows: Rows,
  actualRows: Rows,
): string | undefined {
  for (const { name, expected, actual } of pairs(connection, expectedRows, actualRows)) {
    if (!actual) return `${name} is missing.`;
    if (!expected) return `${name} is one row too many.`;
    const field = Object.keys(expected).find((it) => !isDeepStrictEqual(expected[it], actual[it]));
    if (field) return `${name} has ${field} ${show(actual[field])}, not ${show(expected[field])}.`;
  }
  return undefined;
}

/** The name of a row that has gone, or has been marked as deleted. */
export function firstDeleted(
  connection: Connection,
  before: Rows,
  after: Rows,
): string | undefined {
  const isLive = (row: Row | undefined): boolean => !!row && row.sync_status !== 'deleted';
  return pairs(connection, before, after).find(
    ({ expected, actual }) => isLive(expected) && !isLive(actual),
  )?.name;
}

function pairs({ tables }: Connection, expected: Rows, actual: Rows): Pair[] {
  const byName = new Map<string, Pair>();
  for (const table of tables) {
    const pairOf = (row: Row): Pair => {
      const key = table.key.filter((field) => field !== 'connection').map((field) => row[field]);
      const name = `${table.name} ${key.join(', ')}`;
      const pair = byName.get(name) ?? { name };
      byName.set(name, pair);
      return pair;
    };
    for (const row of expected[table.name] ?? []) pairOf(row).expected = row;
    for (const row of actual[table.name] ?? []) pairOf(row).actual = row;
  }
  return [...byName.values()];
}

function show(value: unknown): string {
  const text = JSON.stringify(value ?? null);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}
