import { createHash } from 'node:crypto';
import type { Catalogue, OrderBook, Product } from '@shelfsync/testkit/simulators';
import { GraphQLError } from 'graphql';
import { connection, MAX_PAGE_SIZE, type PageArguments } from './connection.ts';
import {
  DEFAULT_SCOPES,
  gid,
  idOf,
  productNode,
  type Request,
  requireScope,
  timestamp,
  type VariantRow,
  variantNode,
  variantRows,
} from './nodes.ts';
import { parseSearch, type SearchFields } from './search.ts';

export const DEFAULT_SHOP = 'simulated.myshopify.com';

interface Deletion {
  readonly id: string;
  readonly subject: 'Product' | 'Order';
  readonly subjectId: string;
  readonly at: number;
}

/** A list that can be searched. A row shows in searches some time after it last changed. */
export interface Index<Row> {
  readonly fields: SearchFields<Row>;
  changedAt(row: Row): number;
}

const PRODUCTS: Index<Product> = {
  fields: {
    id: (product) => BigInt(product.id),
    handle: (product) => product.handle,
    status: (product) => product.status,
    updated_at: (product) => product.updatedAt,
  },
  changedAt: (product) => product.updatedAt,
};

const VARIANTS: Index<VariantRow> = {
  fields: {
    id: ({ id }) => BigInt(id),
    product_id: ({ product }) => BigInt(product.id),
    sku: ({ variant }) => variant.sku ?? '',
    updated_at: ({ variant }) => variant.updatedAt,
  },
  changedAt: ({ variant }) => variant.updatedAt,
};

const EVENTS: Index<Deletion> = {
  fields: {
    action: () => 'destroy',
    subject_type: ({ subject }) => subject,
    created_at: ({ at }) => at,
  },
  changedAt: ({ at }) => at,
};

export function search<Row>(
  rows: readonly Row[],
  index: Index<Row>,
  query: PageArguments['query'],
  { options, warnings }: Request,
): readonly Row[] {
  if (!query) return rows;
  const { clock = Date, searchLagMs } = options;
  const indexedUpTo = searchLagMs ? clock.now() - searchLagMs : Number.POSITIVE_INFINITY;
  const matches = parseSearch(query, index.fields, (warning) => warnings.push(warning));
  return rows.filter((row) => index.changedAt(row) <= indexedUpTo && matches(row));
}

export function searchProducts(
  catalogue: Catalogue,
  query: PageArguments['query'],
  request: Request,
): readonly Product[] {
  requireScope(request, 'read_products', 'products');
  return search(catalogue.products, PRODUCTS, query, request);
}

/** The root fields that read the catalogue. `otherNode` finds what is not a product, by its id. */
export function catalogueQueries(
  catalogue: Catalogue,
  orders: OrderBook,
  otherNode: (id: string, request: Request) => object | undefined,
): object {
  function product({ id }: { id: string }, request: Request): object | undefined {
    requireScope(request, 'read_products', 'product');
    const found = catalogue.get(idOf('Product', id));
    return found && productNode(found);
  }

  function node({ id }: { id: string }, request: Request): object | undefined {
    return idOf('Product', id) ? product({ id }, request) : otherNode(id, request);
  }

  return {
    product,
    node,

    nodes({ ids }: { ids: string[] }, request: Request) {
      if (ids.length <= MAX_PAGE_SIZE) return ids.map((id) => node({ id }, request));
      throw new GraphQLError(`An input array holds at most ${MAX_PAGE_SIZE} entries.`, {
        extensions: { code: 'MAX_INPUT_SIZE_EXCEEDED' },
      });
    },

    shop(
      _: unknown,
      { options: { shop = DEFAULT_SHOP, currency = 'USD', pricesIncludeTax = false } }: Request,
    ) {
      const id = gid('Shop', createHash('sha256').update(shop).digest().readUInt32BE());
      return {
        id,
        name: 'Simulated store',
        myshopifyDomain: shop,
        currencyCode: currency,
        taxesIncluded: pricesIncludeTax,
      };
    },

    products(page: PageArguments, request: Request) {
      const rows = searchProducts(catalogue, page.query, request);
      const sortValue = page.sortKey === 'UPDATED_AT' ? PRODUCTS.changedAt : undefined;
      const { pageCap } = request.options;
      const first = page.first && pageCap ? Math.min(page.first, pageCap) : page.first;
      return connection(rows, { ...page, first }, request, productNode, sortValue);
    },

    currentAppInstallation: (_: unknown, { options: { scopes = DEFAULT_SCOPES } }: Request) => ({
      accessScopes: scopes.map((handle) => ({ handle })),
    }),

    productsCount({ query, limit }: { query?: string; limit: number | null }, request: Request) {
      const { length } = searchProducts(catalogue, query, request);
      if (limit !== null && length > limit) return { count: limit, precision: 'AT_LEAST' };
      return { count: length, precision: 'EXACT' };
    },

    productVariants(page: PageArguments, request: Request) {
      requireScope(request, 'read_products', 'productVariants');
      const rows = search(catalogue.products.flatMap(variantRows), VARIANTS, page.query, request);
      return connection(rows, page, request, variantNode);
    },

    events(page: PageArguments, request: Request) {
      const deletions = [
        ...catalogue.deletions.map((it) => ({ ...it, subject: 'Product' as const })),
        ...orders.deletions.map((it) => ({ ...it, subject: 'Order' as const })),
      ].map((it, index) => ({ ...it, id: String(index + 1), subjectId: it.id }));
      return connection(search(deletions, EVENTS, page.query, request), page, request, eventNode);
    },
  };
}

function eventNode({ id, subject, subjectId, at }: Deletion): object {
  return {
    __typename: 'BasicEvent',
    id: gid('BasicEvent', id),
    action: 'destroy',
    createdAt: timestamp(at),
    subjectId: gid(subject, subjectId),
    subjectType: subject.toUpperCase(),
  };
}
