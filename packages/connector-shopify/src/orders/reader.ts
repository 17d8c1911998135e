import { type ReadContext, z } from '@shelfsync/connector-kit';
import { ShopifyError } from '../error.ts';
import {
  type Connection,
  connection,
  type Operation,
  PAGE_INFO,
  PAGE_SIZE,
  Pager,
} from '../graphql.ts';
import { numericIdOf } from '../ids.ts';
import { BY_ID_COST, type ListPage, nodesById, pagesFrom, wholeList } from '../lists.ts';
import { FIRST_PAGES, firstPages, LISTS, type ListName, selectionsOf } from './order.ts';
import { LIST_SHAPES, type Order, order } from './shapes.ts';

const MAX_REREADS = 3;

export interface Search {
  /** The default is the time of processing, which can be backdated. */
  readonly sortKey: 'ID' | 'UPDATED_AT';
  readonly query: string | undefined;
}

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/orders */
function ordersQuery(selection: string) {
  return {
    name: 'orders',
    cost: 772,
    query: `query Orders(
      $first: Int!, $after: String, $query: String, $sortKey: OrderSortKeys, ${FIRST_PAGES}
    ) {
      orders(first: $first, after: $after, query: $query, sortKey: $sortKey) {
        ${PAGE_INFO} nodes { ${selection} }
      }
    }`,
    data: z.object({ orders: connection(order) }),
  };
}

function ordersByIdQuery(selection: string) {
  return {
    name: 'ordersById',
    cost: BY_ID_COST,
    query: `query OrdersById($ids: [ID!]!, ${FIRST_PAGES}) {
      nodes(ids: $ids) { ... on Order { ${selection} } }
    }`,
    data: z.object({ nodes: z.array(order.nullable()) }),
  };
}

type Owner = { readonly id: string; readonly updatedAt?: string } & {
  [Name in ListName]?: Connection<unknown>;
};

function restOfQuery(name: ListName, selection: string): Operation<Record<string, Owner | null>> {
  const { owner } = LISTS[name];
  const shape = z.object({ id: z.string(), updatedAt: z.string(), [name]: LIST_SHAPES[name] });
  return {
    name,
    cost: 69,
    query: `query RestOfOrder($id: ID!, $first: Int!, $after: String) {
      ${owner}(id: $id) { ${selection} }
    }`,
    data: z.object({ [owner]: shape.nullable() }) as z.ZodType<Record<string, Owner | null>>,
  };
}

/** Reads orders with every nested list whole. */
export class OrderReader {
  readonly #pager: Pager;
  readonly #selections: ReturnType<typeof selectionsOf>;

  constructor(context: ReadContext) {
    this.#pager = new Pager(context);
    this.#selections = selectionsOf(context);
  }

  async *search(search: Search, start: string | undefined): AsyncGenerator<ListPage<Order>> {
    const operation = ordersQuery(this.#selections.order);
    const pages = pagesFrom(start, async (after) => {
      const { orders } = await this.#pager.read(operation, (fit, fitNested) => ({
        ...search,
        ...firstPages(fitNested),
        first: fit(PAGE_SIZE),
        after,
      }));
      return orders;
    });
    for await (const { nodes, cursor } of pages) {
      yield { nodes: await this.#complete(nodes, MAX_REREADS), cursor };
    }
  }

  /** Leaves out the orders that are deleted, and those that are too old for the app to see. */
  async *byId(globalIds: readonly string[], rereads = MAX_REREADS): AsyncGenerator<Order[]> {
    const operation = ordersByIdQuery(this.#selections.order);
    for await (const orders of nodesById(
      this.#pager,
      operation,
      globalIds,
      PAGE_SIZE,
      firstPages,
    )) {
      yield await this.#complete(orders, rereads);
    }
  }

  /** An order that changes between two of its pages would not add up, so it is read again. */
  async #complete(orders: readonly Order[], rereads: number): Promise<Order[]> {
    const whole: Order[] = [];
    for (const order of orders) {
      if (await this.#finishLists(order)) whole.push(order);
      else if (rereads === 0) throw keepsChanging(order);
      else for await (const again of this.byId([order.id], rereads - 1)) whole.push(...again);
    }
    return whole;
  }

  /** Says whether the order is still as it was when its first page was read. */
  async #finishLists(order: Order): Promise<boolean> {
    const owners: Owner[] = [order, ...order.fulfillments, ...order.refunds];
    for (const owner of owners) {
      for (const name of Object.keys(LISTS) as ListName[]) {
        const first = owner[name];
        if (!first?.pageInfo.hasNextPage) continue;
        const nodes = await wholeList(first, (after) => this.#nextPage(owner, name, after));
        if (!nodes) return false;
        owner[name] = { nodes, pageInfo: { hasNextPage: false } };
      }
    }
    return true;
  }

  async #nextPage({ id, updatedAt }: Owner, name: ListName, after: string) {
    const data = await this.#pager.read(
      restOfQuery(name, this.#selections.restOf(name)),
      (fit) => ({
        id,
        first: fit(PAGE_SIZE),
        after,
      }),
    );
    const now = data[LISTS[name].owner];
    return updatedAt === undefined || now?.updatedAt === updatedAt ? now?.[name] : undefined;
  }
}

function keepsChanging({ id }: Order): ShopifyError {
  return new ShopifyError(
    'BAD_RESPONSE',
    `Order ${numericIdOf(id)} changed each time that its lines were read. Try again later.`,
  );
}
