import {
  byIds,
  type Page,
  pages,
  type Query,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { Brands } from './brands.ts';
import { selection } from './selection.ts';

/** https://developer.bigcommerce.com/docs/rest-catalog/products#get-all-products */
export const PRODUCTS = {
  name: 'products',
  path: '/v3/catalog/products',
  query: { sort: 'id', direction: 'asc' },
};

export const PAGE_SIZE = 250;
/** Where a V3 list says how many records it has. */
export const TOTAL = '/meta/pagination/total';
const PAGING = {
  type: 'lastId',
  param: 'id:greater',
  pageParam: 'page',
  count: TOTAL,
  size: PAGE_SIZE,
} as const;
/** Keeps the URL near 2,000 characters at most. */
const IDS_PER_CALL = 200;
const IDS_PER_CALL_IN_REVISION_1 = 100;

export function scan(context: ReadContext): AsyncIterable<Page> {
  return productReader(context)({});
}

/** `since` has its time of day: the store would complete a bare date with the current time. */
export function changes(context: ReadContext, since: string): AsyncIterable<Page> {
  return productReader(context)({ 'date_modified:min': since.replace(/\.\d+Z$/, 'Z') });
}

export function recheck(context: ReadContext, ids: readonly string[]): AsyncIterable<Page> {
  const read = productReader(context);
  const isRevision1 = context.client.replayedRevision === 1;
  async function* readBatch(batch: readonly string[], own: ReadContext) {
    const missing = new Set(batch);
    for await (const page of read({ 'id:in': batch }, own)) {
      yield page;
      for (const product of page.records) missing.delete(String(valueAt(product, 'id')));
      // The empty page that ends a list is then needless, but the first recordings hold it.
      if (missing.size === 0 && !isRevision1) return;
    }
  }
  return byIds(ids, isRevision1 ? IDS_PER_CALL_IN_REVISION_1 : IDS_PER_CALL, readBatch, context);
}

/** Reads by rising id, so that a product added or deleted meanwhile moves no other off its page. */
function productReader(context: ReadContext) {
  const { query, withBrands } = selection(context);
  const brands = withBrands ? new Brands(context) : undefined;
  return async function* (filter: Query, caller = context) {
    for await (const page of pages(caller, {
      function: PRODUCTS,
      query: { ...filter, ...query },
      records: '/data',
      paging: PAGING,
      complete: brands?.complete.bind(brands),
    })) {
      yield { ...page, isPartial: brands?.isPartial };
    }
  };
}
