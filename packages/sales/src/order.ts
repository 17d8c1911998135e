import type { MappedRecord, Table, Unit } from '@shelfsync/mapping';
import type { PendingRecord } from '@shelfsync/sync';
import {
  isStreamTable,
  SALES_HEADER,
  SALES_LINE,
  SALES_REFUND,
  SALES_TABLES,
} from '@shelfsync/tables';

/** A record that is one order. The order rules apply to these. */
export interface Order {
  readonly record: PendingRecord;
  readonly header: MappedRecord;
  readonly lines: readonly MappedRecord[];
  readonly refunds: readonly MappedRecord[];
}

export function isSalesTable(table: Table): boolean {
  return SALES_TABLES.some(({ name }) => name === table.name) && isStreamTable(table);
}

export function headerOf({ records }: Unit): MappedRecord | undefined {
  return records.find(({ node }) => !node.parent && is(node.table, SALES_HEADER));
}

export function orderOf(record: PendingRecord): Order | undefined {
  const header = headerOf(record.unit);
  const rowsIn = (name: string) => record.unit.records.filter(({ node }) => is(node.table, name));
  return header && { record, header, lines: rowsIn(SALES_LINE), refunds: rowsIn(SALES_REFUND) };
}

export function is(table: Table | undefined, name: string): table is Table {
  return table?.name === name && isStreamTable(table);
}
