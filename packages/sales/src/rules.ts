import type { Row } from '@shelfsync/mapping';
import {
  type Batch,
  type BatchRules,
  DELETED,
  type Edit,
  isSound,
  listsAllOf,
  type PendingRecord,
  type ReadingContext,
  type TableRules,
} from '@shelfsync/sync';
import { SALES_HEADER, SALES_LINE } from '@shelfsync/tables';
import { withholdErased } from './erasure.ts';
import { findItems, relinkLines } from './line-links.ts';
import { headerOf, is, isSalesTable, type Order, orderOf } from './order.ts';
import { completeAmounts, missingAmounts, type Remainder } from './totals.ts';

const REMAINDER_ID = 'remainder';
/** Of a page's orders that do not add up. The others are only counted. */

export const salesRules: TableRules = {
  noun: 'order',
  identify: headerOf,
  manages: isSalesTable,
  begin,
  follow: relinkLines,
  async markDeleted(context, changes, entries) {
    if (!is(context.tables.get(SALES_HEADER), SALES_HEADER)) return [];
    const ids = entries.filter(({ kind }) => kind === SALES_HEADER).map(({ id }) => id);
    const { connection } = context;
    const headers = ids.map((id) => ({
      table: SALES_HEADER,
      key: { connection, external_id: id },
    }));
    return [...headers, ...(await childKeysOf(context, ids))].map(({ table, key }) => {
      const row = changes.row(table, key);
      return () => row.markDeleted(DELETED);
    });
  },
  createdAt(unit) {
    const time = headerOf(unit)?.values.ordered_at;
    return typeof time === 'string' ? time : undefined;
  },
  async openIds({ connection, rows, tables }, mapping) {
    const table = tables.get(SALES_HEADER);
    if (!table || !mapping.nodes.some((node) => is(node.table, SALES_HEADER))) return [];
    const where = { connection, status: 'open', sync_status: 'synced' };
    const fields = table.fields.filter(({ name }) => name === 'external_id' || name in where);
    const open = await rows.find({ ...table, fields }, { where });
    return open.map(({ external_id }) => String(external_id));
  },
};

function begin(batch: Batch): BatchRules {
  const all = batch.records.flatMap((record) => orderOf(record) ?? []);
  const sound = () => all.filter(({ record }) => isSound(record));
  const remainders = new Map<Order, Remainder>();
  return {
    async assignKeys() {
      for (const order of all) order.record.problems.push(...missingAmounts(order));
      for (const order of sound()) {
        const remainder = completeAmounts(order);
        if (remainder) remainders.set(order, remainder);
      }
      await withholdErased(batch.context, sound());
    },
    resolveOwnership: () => linkLines(batch, sound()),
    async finish() {
      const uneven = [...remainders].filter(([{ record }]) => isSound(record));
      warnOfRemainders(batch, uneven);
      return [
        ...uneven.map(([order, { line }]) => putRemainder(batch, order, line)),
        ...(await endChildren(batch, sound(), remainders)),
      ];
    },
  };
}

async function linkLines({ context }: Batch, orders: readonly Order[]): Promise<void> {
  const lines = orders.flatMap(({ record, lines }) =>
    lines.map((line) => ({
      values: line.values,
      node: line.node,
      stored: record.rows.get(line)?.stored,
    })),
  );
  // A store forgets what a line was for once the product is deleted. The line's item has not changed.
  for (const { values, stored } of lines) {
    values.variant_id ||= stored?.variant_id ?? null;
    values.sku ||= stored?.sku ?? null;
  }
  const itemOf = await findItems(
    context,
    lines.map(({ values }) => values),
  );
  for (const { node, values } of lines) {
    const isMapped = values.item_no && node.elements.some(({ field }) => field === 'item_no');
    if (!isMapped) Object.assign(values, itemOf(values));
  }
}

function putRemainder(
  { context, changes }: Batch,
  { record }: Order,
  line: Row,
): [PendingRecord, Edit] {
  const key = { connection: context.connection, order_id: record.id, external_id: REMAINDER_ID };
  const row = changes.row(SALES_LINE, key);
  return [record, () => row.put({ ...key, ...line, sync_status: 'synced' })];
}

function warnOfRemainders({ tally }: Batch, remainders: readonly [Order, Remainder][]): void {
  const unexplained = remainders.filter(([, { isRounding }]) => !isRounding);
  for (const [{ record, header }, { line }] of unexplained) {
    const { no, currency } = header.values;
    tally.warn(
      'The total of an order differs from its lines and tax. The difference is stored as a line of type "other".',
      [`order ${no ?? record.id}: ${line.amount} ${currency}`],
    );
  }
}

/** Marks the rows that have left their order. A remainder was never the store's, and is removed. */
async function endChildren(
  { context, mapping, changes }: Batch,
  orders: readonly Order[],
  remainders: ReadonlyMap<Order, Remainder>,
): Promise<[PendingRecord, Edit][]> {
  const known = new Map(
    orders.filter(({ record }) => record.before).map((it) => [it.record.id, it]),
  );
  return (await childKeysOf(context, [...known.keys()])).flatMap(
    ({ table, key }): [PendingRecord, Edit][] => {
      const order = known.get(String(key.order_id));
      const row = changes.row(table, key);
      if (!order || row.writer) return [];
      const { record } = order;
      if (table === SALES_LINE && key.external_id === REMAINDER_ID) {
        return remainders.has(order) ? [] : [[record, () => row.markDeleted()]];
      }
      // The order was made to add up with the lines that it has now, so no other may stay.
      const isGone = table === SALES_LINE || listsAllOf(mapping, record, table);
      return isGone ? [[record, () => row.markDeleted(DELETED)]] : [];
    },
  );
}

/** The stored lines, fulfilments and refunds of these orders. */
async function childKeysOf(
  { connection, rows, tables }: ReadingContext,
  orderIds: readonly string[],
): Promise<{ table: string; key: Row }[]> {
  const orders = orderIds.map((id) => ({ connection, order_id: id }));
  const children = [...tables.values()].filter(
    (it) => it.name !== SALES_HEADER && isSalesTable(it),
  );
  const found: { table: string; key: Row }[] = [];
  for (const table of children) {
    const fields = table.fields.filter(({ name }) => table.key.includes(name));
    const keys = await rows.select({ ...table, fields }, ['connection', 'order_id'], orders);
    for (const key of keys) found.push({ table: table.name, key });
  }
  return found;
}
