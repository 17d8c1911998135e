// Finding orders, and all that is stored about one.
import {
  type Filter,
  identifier,
  type Reader,
  readTables,
  type StoredTable,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import {
  isStreamTable,
  SALES_FULFILLMENT,
  SALES_HEADER,
  SALES_LINE,
  SALES_REFUND,
} from '@shelfsync/tables';
import { type SQL, sql } from 'drizzle-orm/sql';

export interface OrderQuery {
  readonly connection?: string | undefined;
  /** A part of the order's no, or the whole of its external id. */
  readonly search?: string | undefined;
  /** The orders that have a line of this item. */
  readonly itemNo?: string | undefined;
  readonly status?: string | undefined;
  readonly limit: number;
  readonly offset?: number;
}

export interface ListedOrder {
  readonly header: Row;
  readonly linesWithoutItem: number;
}

export interface UnlinkedLine {
  readonly header: Row | undefined;
  readonly line: Row;
}

/** One page of a list. `total` counts all its pages. */
export interface Listing<Entry> {
  readonly total: number;
  readonly entries: readonly Entry[];
}

export interface StoredOrder {
  readonly table: StoredTable;
  readonly header: Row;
  readonly lines: readonly Row[];
  readonly fulfillments: readonly Row[];
  readonly refunds: readonly Row[];
}

const NOTHING = { total: 0, entries: [] };
const WITHOUT_ITEM = { type: 'item', item_no: null, sync_status: 'synced' };

/** A line that sells goods, of which it is not known which item they are. */
export function lacksItem(line: Row): boolean {
  return Object.entries(WITHOUT_ITEM).every(([field, value]) => line[field] === value);
}

/** The newest first. */
export async function listOrders(reader: Reader, query: OrderQuery): Promise<Listing<ListedOrder>> {
  const { headers, lines } = await salesTables(reader);
  if (!headers || !lines) return NOTHING;
  const { connection, status, limit, offset } = query;
  const filter: Filter<Row> = { where: { connection, status }, having: matching(query) };
  const orderBy = ['ordered_at', 'connection', 'external_id'];
  const rows = await reader.find(headers, { ...filter, orderBy, descending: true, limit, offset });

  const keys = rows.map((row) => ({ connection: row.connection, order_id: row.external_id }));
  const unlinked = (await reader.select(lines, ['connection', 'order_id'], keys)).filter(lacksItem);
  const entries = rows.map((header) => ({
    header,
    linesWithoutItem: unlinked.filter((line) => isOf(header, line)).length,
  }));
  return { total: await reader.count(headers, filter), entries };
}

export async function listUnlinkedLines(
  reader: Reader,
  { connection, limit, offset }: Pick<OrderQuery, 'connection' | 'limit' | 'offset'>,
): Promise<Listing<UnlinkedLine>> {
  const { headers, lines } = await salesTables(reader);
  if (!headers || !lines) return NOTHING;
  const where = { ...WITHOUT_ITEM, connection };
  const rows = await reader.find(lines, { where, descending: true, limit, offset });

  const keys = new Map(
    rows.map(({ connection, order_id }) => [
      `${connection}\0${order_id}`,
      { connection, external_id: order_id },
    ]),
  );
  const orders = await reader.select(headers, headers.key, [...keys.values()]);
  const entries = rows.map((line) => ({
    line,
    header: orders.find((header) => isOf(header, line)),
  }));
  return { total: await reader.count(lines, { where }), entries };
}

export async function findOrder(
  reader: Reader,
  connection: string,
  id: string,
): Promise<StoredOrder | undefined> {
  const { headers: table, lines, fulfillments, refunds } = await salesTables(reader);
  const header = table && (await reader.findOne(table, { where: { connection, external_id: id } }));
  if (!table || !header) return undefined;
  const rowsIn = async (child: StoredTable | undefined, first: string) =>
    child
      ? reader.find(child, { where: { connection, order_id: id }, orderBy: [first, ...child.key] })
      : [];
  return {
    table,
    header,
    lines: await rowsIn(lines, 'line_no'),
    fulfillments: await rowsIn(fulfillments, 'shipped_at'),
    refunds: await rowsIn(refunds, 'refunded_at'),
  };
}

/** Each is absent until a sync has made it, or if it is a user's own table of that name. */
async function salesTables(reader: Reader) {
  const tables = await readTables(reader);
  const [headers, lines, fulfillments, refunds] = [
    SALES_HEADER,
    SALES_LINE,
    SALES_FULFILLMENT,
    SALES_REFUND,
  ]
    .map((name) => tables.get(name))
    .map((table) => (table && isStreamTable(table) ? table : undefined));
  return { headers, lines, fulfillments, refunds };
}

function matching({ search, itemNo }: OrderQuery): SQL {
  const tests = [sql`true`];
  if (search) {
    const pattern = `%${search.replace(/[!%_]/g, '!$&')}%`;
    tests.push(sql`(lower("no") like lower(${pattern}) escape '!' or external_id = ${search})`);
  }
  if (itemNo) {
    tests.push(
      sql`(connection, external_id) in
        (select connection, order_id from ${identifier(SALES_LINE)} where item_no = ${itemNo})`,
    );
  }
  return sql.join(tests, sql` and `);
}

function isOf(header: Row, line: Row): boolean {
  return line.connection === header.connection && line.order_id === header.external_id;
}
