import { type Json, type Paging, valueAt } from '@shelfsync/connector-kit';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-products */
export const PRODUCTS = { name: 'products', path: '/products' };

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

export function idOf(record: Json): string {
  return String(valueAt(record, 'id'));
}
