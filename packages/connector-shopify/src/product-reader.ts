import { type Context, type Page, z } from '@shelfsync/connector-kit';
import {
  type Connection,
  connection,
  type Fit,
  type Operation,
  PAGE_INFO,
  PAGE_SIZE,
  Pager,
  type Variables,
} from './graphql.ts';
import { productGid } from './ids.ts';
import { BY_ID_COST, type ListPage, nodesById, pagesFrom, wholeList } from './lists.ts';
import { MappedFields } from './mapped-fields/index.ts';
import {
  assemble,
  emptyLists,
  LIST_FIELDS,
  LIST_NAMES,
  type ListName,
  type Node,
  PRODUCT_FIELDS,
} from './product.ts';

/** With the lists below, 250 products request this many of the 1,000 points that one query may. */
export const PAGE_COST = 717;

const firstPages = (fit: Fit): Variables => ({
  variants: fit(100),
  media: fit(50),
  metafields: fit(50),
});
const FIRST_PAGES = '$variants: Int!, $media: Int!, $metafields: Int!';

/** Positions shift under a cursor when a row is removed, but nothing else gives the media's order. */
const ORDERS = { variants: ', sortKey: ID', media: ', sortKey: POSITION', metafields: '' };

function listSelection(name: ListName, paging: string, fields = LIST_FIELDS[name]): string {
  return `${name}(${paging}${ORDERS[name]}) { ${PAGE_INFO} nodes { ${fields} } }`;
}

const PRODUCT = `${PRODUCT_FIELDS}
  ${LIST_NAMES.map((name) => listSelection(name, `first: $${name}`)).join('\n  ')}`;

/** What the connection's mapping reads of a product besides. */
export function productFields(context: Context): MappedFields {
  return new MappedFields(context, {
    list: 'products',
    selection: PRODUCT,
    types: { '': 'Product', variants: 'ProductVariant' },
    neverAsked: ['variantsCount'],
  });
}

/** Has a way of reading products give all that the mapping reads. */
export function followingMapping<Given extends Context, Rest extends unknown[]>(
  read: (context: Given, ...rest: Rest) => AsyncIterable<Page>,
): (context: Given, ...rest: Rest) => AsyncIterable<Page> {
  return (context, ...rest) => productFields(context).follow(read(context, ...rest));
}

const list = connection(z.looseObject({ id: z.string() }));
const product = z.looseObject({ id: z.string(), variants: list, media: list, metafields: list });
type PartialProduct = z.output<typeof product>;

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/products */
const productsQuery = (selection: string) => ({
  name: 'products',
  cost: PAGE_COST,
  query: `query Products(
    $first: Int!, $after: String, $query: String, $sortKey: ProductSortKeys, ${FIRST_PAGES}
  ) {
    products(first: $first, after: $after, query: $query, sortKey: $sortKey) {
      ${PAGE_INFO} nodes { ${selection} }
    }
  }`,
  data: z.object({ products: connection(product) }),
});

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/nodes */
const productsByIdQuery = (selection: string) => ({
  name: 'productsById',
  cost: BY_ID_COST,
  query: `query ProductsById($ids: [ID!]!, ${FIRST_PAGES}) {
    nodes(ids: $ids) { ... on Product { ${selection} } }
  }`,
  data: z.object({ nodes: z.array(product.nullable()) }),
});

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/product */
function restOf(
  name: ListName,
  fields: string,
): Operation<{ product: { list: Connection<Node> } | null }> {
  return {
    name,
    cost: 47,
    query: `query RestOfList($id: ID!, $first: Int!, $after: String) {
      product(id: $id) { ${listSelection(name, 'first: $first, after: $after', fields)} }
    }`,
    data: z.object({
      product: z
        .object({ [name]: list })
        .transform((lists) => ({ list: lists[name] as Connection<Node> }))
        .nullable(),
    }),
  };
}

export interface Search {
  readonly sortKey: 'ID' | 'UPDATED_AT';
  readonly query?: string;
}

/** Reads products with every nested list whole. */
export class ProductReader {
  readonly #pager: Pager;
  readonly #fields: MappedFields;

  constructor(context: Context) {
    this.#fields = productFields(context);
    this.#pager = new Pager(context);
  }

  async *search(search: Search, start: string | undefined): AsyncGenerator<ListPage<Node>> {
    const operation = productsQuery(this.#fields.select(PRODUCT));
    const pages = pagesFrom(start, async (after) => {
      const { products } = await this.#pager.read(operation, (fit, fitNested) => ({
        ...search,
        ...firstPages(fitNested),
        first: fit(PAGE_SIZE),
        after,
      }));
      return products;
    });
    for await (const { nodes, cursor } of pages)
      yield { nodes: await this.#complete(nodes), cursor };
  }

  async *byId(ids: readonly string[]): AsyncGenerator<Node[]> {
    const operation = productsByIdQuery(this.#fields.select(PRODUCT));
    const batches = nodesById(this.#pager, operation, ids.map(productGid), PAGE_SIZE, firstPages);
    for await (const parts of batches) yield await this.#complete(parts);
  }

  async #complete(parts: readonly PartialProduct[]): Promise<Node[]> {
    const products: Node[] = [];
    for (const part of parts) {
      const whole = await this.#whole(part);
      if (whole) products.push(whole);
    }
    return products;
  }

  /** Gives nothing for a product that is deleted before its lists have been read. */
  async #whole(part: PartialProduct): Promise<Node | undefined> {
    const lists = emptyLists();
    for (const name of LIST_NAMES) {
      const nodes = await wholeList<Node>(part[name], async (after) => {
        const fields = this.#fields.select(LIST_FIELDS[name], name, 'nodes');
        const { product } = await this.#pager.read(restOf(name, fields), (fit) => ({
          id: part.id,
          first: fit(PAGE_SIZE),
          after,
        }));
        return product?.list;
      });
      if (!nodes) return undefined;
      lists[name] = nodes;
    }
    return assemble(part, lists);
  }
}
