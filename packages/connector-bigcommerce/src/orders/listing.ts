import {
  inParallel,
  type Json,
  PagingError,
  type Query,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { BigCommerceError } from '../error.ts';

export type Order = Record<string, Json>;

/** Without the second, consignments come in an older shape. */
const WITH_LINES = { include: 'consignments.line_items,fees', consignment_structure: 'object' };

/** https://developer.bigcommerce.com/docs/rest-management/orders#get-all-orders */
export const ORDERS = { name: 'orders', path: '/v2/orders', query: { sort: 'id' } };
/** https://developer.bigcommerce.com/docs/rest-management/orders#get-an-order */
export const ORDER = {
  name: 'order',
  path: '/v2/orders/{id}',
  query: WITH_LINES,
  allowStatus: [404],
};

export const MAX_PAGE_SIZE = 250;

export function idOf(order: Order): string {
  return String(order.id);
}

/**
 * Reads by rising id, so that an order edited meanwhile moves no other off its page. Each call
 * starts at the last id read, which is right whether or not `min_id` includes its own.
 */
export async function* listOrders(
  context: ReadContext,
  filter: Query,
  range: { readonly after?: number; readonly last?: number } = {},
): AsyncGenerator<{ orders: Order[]; checkpoint: Json }> {
  const resumed = valueAt(context.checkpoint, 'after');
  let after = range.after ?? (typeof resumed === 'number' ? resumed : 0);
  const { last = Number.POSITIVE_INFINITY } = range;
  const bound = Number.isFinite(last) && { max_id: last + 1 };
  // One place on a page may go to the order that it starts at.
  const limit = Math.max(2, Math.min(context.pageSize ?? MAX_PAGE_SIZE, MAX_PAGE_SIZE));

  while (after < last) {
    const query = {
      ...filter,
      ...WITH_LINES,
      ...(after > 0 && { min_id: after }),
      ...bound,
      limit,
    };
    const listed = listIn(
      ORDERS.name,
      await context.client.call({ ...ORDERS, expects: 'document' }, { query }),
    );
    const orders = listed.filter(({ id }) => Number(id) !== after);
    if (orders.length === 0) return;
    after = lastIdOf(orders, after);
    yield { orders, checkpoint: { after } };
  }
}

/** The list takes no ids, so those that are close together are read as a range. */
export async function* ordersByIds(
  context: ReadContext,
  ids: readonly string[],
  filter: Query,
): AsyncGenerator<Order[]> {
  const wanted = new Set(ids);
  const ranges: { after: number; last: number }[] = [];
  for (const id of ids
    .map(Number)
    .filter(Number.isSafeInteger)
    .sort((a, b) => a - b)) {
    const range = ranges.at(-1);
    if (range && id - range.after < MAX_PAGE_SIZE) range.last = id;
    else ranges.push({ after: id - 1, last: id });
  }
  yield* inParallel(context, ranges, async (range, own) => {
    const found: Order[] = [];
    for await (const { orders } of listOrders(own, filter, range)) {
      found.push(...orders.filter((order) => wanted.has(idOf(order))));
    }
    return found;
  });
}

/** V2 gives a bare list, or 204 for an empty one. */
function listIn(
  name: string,
  { status, document }: { status: number; document?: Json | undefined },
): Order[] {
  if (status === 204) return [];
  if (Array.isArray(document)) return document.map((entry) => Object(entry));
  throw new BigCommerceError('BAD_RESPONSE', `${name}: the store's answer is not a list.`);
}

/** An order without an id is for the mapping to reject. */
function lastIdOf(orders: readonly Order[], after: number): number {
  let last = after;
  for (const id of orders.map((order) => Number(order.id ?? Number.NaN)).filter(Number.isFinite)) {
    if (id <= last)
      throw new PagingError(
        ORDERS.name,
        `order ${id} came after ${last}, so some may be left out.`,
      );
    last = id;
  }
  if (last === after)
    throw new PagingError(ORDERS.name, 'no order on the page has an id to go on from.');
  return last;
}
