import {
  byIds,
  type Json,
  type Page,
  pages,
  type Query,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { BY_ID, PAGING, PRODUCTS } from './lists.ts';
import { atOrAfter } from './times.ts';
import { parentsOf, variationsByProduct } from './variations.ts';

/** Every product. Its bookmark is the highest id, above which the next run looks for new ones. */
export async function* scan(context: ReadContext): AsyncGenerator<Page> {
  let highest = context.checkpoint === undefined ? 0 : undefined;
  for await (const page of products(context)) {
    for (const id of idsOf(page.records)) highest = Math.max(highest ?? 0, id);
    yield { ...page, bookmark: highest };
  }
}

/**
 * The products that have a later time than `since`, or a variation that has. Also new products
 * whatever their time: it can be old, or null.
 */
export async function* changes(context: ReadContext, since: string): AsyncGenerator<Page> {
  const known = typeof context.bookmark === 'number' ? context.bookmark : undefined;
  const { unread, highest } = await newProducts(context, known);
  const changed = atOrAfter('modified_after', since);

  const read = new Set<number>();
  for await (const page of products(context, changed)) {
    for (const id of idsOf(page.records)) {
      read.add(id);
      unread.delete(id);
    }
    // A checkpoint also says that no new product is left to read.
    yield unread.size > 0 ? { ...page, checkpoint: undefined } : page;
  }
  for (const id of await parentsOf(context, changed)) if (!read.has(id)) unread.add(id);
  const ids = [...unread].sort((a, b) => a - b).map(String);
  for await (const { document } of recheck(context, ids)) yield { document };
  if (highest !== known) yield { bookmark: highest };
}

export function recheck(context: ReadContext, ids: readonly string[]): AsyncIterable<Page> {
  const fromStart = { ...context, checkpoint: undefined };
  return byIds(ids, PAGING.size, (include, own) => products(own, { include }), fromStart);
}

/** Products of every status but trash, each with its variations in place of their ids. */
async function* products(context: ReadContext, filter?: Query) {
  // Otherwise a description's shortcodes are rendered, with other products' names and prices.
  const unrendered = context.client.replayedRevision === 1 ? {} : { context: 'edit' };
  const query = { ...BY_ID, ...filter, ...unrendered };
  for await (const page of pages(context, { function: PRODUCTS, query, paging: PAGING })) {
    const variations = await variationsByProduct(context, page.records);
    const records = page.records.map(
      (product): Json => ({ ...Object(product), variations: variations.get(product) ?? [] }),
    );
    yield { ...page, records, document: page.document && records };
  }
}

/** WordPress gives out rising ids, so the new products head the list that is in falling order. */
async function newProducts(
  context: ReadContext,
  known: number | undefined,
): Promise<{ unread: Set<number>; highest: number | undefined }> {
  const unread = new Set<number>();
  let highest = known;
  const isResumed = context.checkpoint !== undefined;
  if (isResumed || context.client.replayedRevision === 1) return { unread, highest };

  const listing = {
    function: { ...PRODUCTS, name: 'newestIds' },
    query: { ...BY_ID, order: 'desc', _fields: 'id' },
    paging: PAGING,
  };
  for await (const { records } of pages(context, listing)) {
    const ids = idsOf(records);
    const fresh = known === undefined ? [] : ids.filter((id) => id > known);
    for (const id of fresh) unread.add(id);
    highest = Math.max(highest ?? 0, ...ids);
    if (fresh.length < ids.length) break;
  }
  return { unread, highest };
}

function idsOf(records: readonly Json[]): number[] {
  return records.map((record) => Number(valueAt(record, 'id'))).filter(Number.isSafeInteger);
}
