import {
  allRecords,
  type Context,
  HttpError,
  type Json,
  type Paging,
  pages,
  type Query,
  valueAt,
} from '@shelfsync/connector-kit';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-products */
export const PRODUCTS = { name: 'products', path: '/products' };
/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-product-variations */
export const VARIATIONS = { name: 'variations', path: '/products/{id}/variations' };

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#pagination */
export const PAGING = {
  type: 'page',
  size: 100,
  sizeParam: 'per_page',
  totals: { records: 'x-wp-total', pages: 'x-wp-totalpages' },
  // Past the end WooCommerce gives an empty list, where WordPress's own lists give a 400.
  endStatus: 400,
} as const satisfies Paging;

/** The default order is newest first, in which each new record would move all the others. */
export const BY_ID = { orderby: 'id', order: 'asc' };

/** Products of every status but trash, each with its variations in place of their ids. */
export function products(context: Context, filter?: Query) {
  // Otherwise a description's shortcodes are rendered, with other products' names and prices.
  const unrendered = context.client.replayedRevision === 1 ? {} : { context: 'edit' };
  return pages(context, {
    function: PRODUCTS,
    query: { ...BY_ID, ...filter, ...unrendered },
    paging: PAGING,
    async complete(product) {
      const variations = isVariable(product) ? await variationsOf(context, product) : [];
      return { ...Object(product), variations };
    },
  });
}

/** Extensions add types that have variations too, such as `variable-subscription`. */
function isVariable(product: Json): boolean {
  const ids = valueAt(product, 'variations');
  return valueAt(product, 'type') === 'variable' || (Array.isArray(ids) && ids.length > 0);
}

async function variationsOf(context: Context, product: Json): Promise<Json[]> {
  const id = valueAt(product, 'id');
  // The mapping rejects a product without an id.
  if (typeof id !== 'number' && typeof id !== 'string') return [];
  try {
    const listing = { function: VARIATIONS, params: { id }, query: BY_ID, paging: PAGING };
    return await allRecords(context, listing);
  } catch (error) {
    if (!(error instanceof HttpError && error.status === 404)) throw error;
    // A 404 means "none" only if the product was deleted since its page was read.
    const found = await allRecords(context, { function: PRODUCTS, query: { include: id } });
    if (found.length > 0) throw error;
    return [];
  }
}
