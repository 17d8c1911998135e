import { createHash } from 'node:crypto';
import type { Delivery } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';

export type RowId = Pick<Delivery, 'connection' | 'rowKey'>;

export function rowIdOf(key: readonly string[], row: Row): RowId {
  const others = key.filter((name) => name !== 'connection').sort();
  return {
    connection: key.includes('connection') ? String(row.connection) : '',
    rowKey: JSON.stringify(Object.fromEntries(others.map((name) => [name, row[name]]))),
  };
}

/** The key of the row that a delivery is about. */
export function rowKeyOf({ connection, rowKey }: RowId): Row {
  return { ...(connection !== '' && { connection }), ...JSON.parse(rowKey) };
}

export function labelOf(state: RowId & Pick<Delivery, 'reference'>): string {
  return state.reference ?? Object.values(rowKeyOf(state)).join(' / ');
}

export function idText({ connection, rowKey }: RowId): string {
  return `${connection}\0${rowKey}`;
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 20);
}

export function* chunksOf<T>(values: readonly T[], size: number): Generator<T[]> {
  for (let at = 0; at < values.length; at += size) yield values.slice(at, at + size);
}

export function isDeleted(row: Row): boolean {
  return row.sync_status === 'deleted';
}
