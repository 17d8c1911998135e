import type { Catalogue, Order, OrderBook } from '@shelfsync/testkit/simulators';
import { connection, type PageArguments } from './connection.ts';
import { hasScope, idOf, type Request, requireScope } from './nodes.ts';
import { OrderNodes } from './order-nodes.ts';
import { type Index, search } from './queries.ts';

/** How far back an app without `read_all_orders` sees. */
const WINDOW_MS = 60 * 24 * 60 * 60 * 1000;

const ORDERS: Index<Order> = {
  fields: {
    id: ({ id }) => BigInt(id),
    created_at: ({ createdAt }) => createdAt,
    updated_at: ({ updatedAt }) => updatedAt,
  },
  changedAt: ({ updatedAt }) => updatedAt,
};

const SORT_VALUES: Readonly<Record<string, (order: Order) => number>> = {
  PROCESSED_AT: ({ createdAt }) => createdAt,
  UPDATED_AT: ({ updatedAt }) => updatedAt,
};

type Lookup = { readonly id: string };

/** The root fields that read orders. */
export function orderQueries(catalogue: Catalogue, book: OrderBook) {
  const nodesOf = (order: Order, { options }: Request) =>
    new OrderNodes(order, catalogue, options.currency ?? 'USD');

  function visible(orders: readonly Order[], request: Request, field: string): Order[] {
    requireScope(request, 'read_orders', field);
    const { clock = Date } = request.options;
    const from = hasScope(request, 'read_all_orders') ? 0 : clock.now() - WINDOW_MS;
    return orders.filter(({ state, createdAt }) => state !== 'checkout' && createdAt >= from);
  }

  return {
    orders(page: PageArguments, request: Request) {
      const rows = search(visible(book.all, request, 'orders'), ORDERS, page.query, request);
      const toNode = (order: Order) => nodesOf(order, request).node();
      return connection(rows, page, request, toNode, SORT_VALUES[page.sortKey ?? '']);
    },
    order({ id }: Lookup, request: Request): object | undefined {
      const found = book.get(idOf('Order', id));
      const [order] = visible(found ? [found] : [], request, 'order');
      return order && nodesOf(order, request).node();
    },
    fulfillment({ id }: Lookup, request: Request) {
      for (const order of visible(book.all, request, 'fulfillment')) {
        const found = order.fulfillments.find((it) => it.id === idOf('Fulfillment', id));
        if (found) return nodesOf(order, request).fulfillment(found);
      }
      return undefined;
    },
    refund({ id }: Lookup, request: Request) {
      for (const order of visible(book.all, request, 'refund')) {
        const found = order.refunds.find((it) => it.id === idOf('Refund', id));
        if (found) return nodesOf(order, request).refund(found);
      }
      return undefined;
    },
  };
}
