import {
  byIds,
  type Json,
  type Page,
  pages,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { BY_ID, PAGING, PRODUCTS, products } from './products.ts';

/** Every product. Its bookmark is the highest id, above which the next run looks for new ones. */
export async function* scan(context: ReadContext): AsyncGenerator<Page> {
  let highest = context.checkpoint === undefined ? 0 : undefined;
  for await (const page of products(context)) {
    for (const id of idsOf(page.records)) highest = Math.max(highest ?? 0, id);
    yield { ...page, bookmark: highest };
  }
}

/** What has a later time than `since`, and new products whatever their time: it can be old, or null. */
export async function* changes(context: ReadContext, since: string): AsyncGenerator<Page> {
  const known = typeof context.bookmark === 'number' ? context.bookmark : undefined;
  const { unread, highest } = await newProducts(context, known);

  // The filter leaves out its own second. It gets no "Z", since a time with a zone is moved to
  // the site's zone before it is compared with GMT.
  const after = new Date(Date.parse(since) - 1000).toISOString().replace(/\.\d+Z$/, '');
  for await (const page of products(context, { modified_after: after, dates_are_gmt: true })) {
    for (const id of idsOf(page.records)) unread.delete(id);
    // A checkpoint also says that no new product is left to read.
    yield unread.size > 0 ? { ...page, checkpoint: undefined } : page;
  }
  for await (const { document } of recheck(context, [...unread].reverse().map(String))) {
    yield { document };
  }
  if (highest !== known) yield { bookmark: highest };
}

export function recheck(context: ReadContext, ids: readonly string[]): AsyncIterable<Page> {
  const fromStart = { ...context, checkpoint: undefined };
  return byIds(ids, PAGING.size, (include) => products(fromStart, { include }));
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
