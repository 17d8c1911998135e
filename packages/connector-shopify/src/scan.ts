import { type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { bulkScan } from './bulk/scan.ts';
import { isQueryError, ShopifyError } from './error.ts';
import { numericIdOf } from './ids.ts';
import { documentOf } from './product.ts';
import { PAGE_SIZE, ProductReader } from './product-reader.ts';
import type { Settings } from './settings.ts';

/**
 * A page of typical products costs about 220 points and needs 717 to start, so the standard bucket
 * of 2,000 lasts about this long. Beyond it each page waits, and a bulk job is faster.
 */
const MAX_PAGES_BEFORE_BULK = 8;

/** The start, the download, and the polls of a job that takes two minutes. */
const BULK_CALLS = 15;

/** A paged scan goes on from a cursor; a bulk scan from its job and the last product stored. */
const checkpoint = z
  .object({ cursor: z.string(), job: z.string(), lastId: z.string() })
  .partial()
  .catch({});

function pagesFor(count: number | undefined): number | undefined {
  return count === undefined ? undefined : Math.max(1, Math.ceil(count / PAGE_SIZE));
}

function usesBulk({ bulk }: Settings, count: number | undefined): boolean {
  if (bulk !== 'auto') return bulk === 'always';
  return (pagesFor(count) ?? 0) > MAX_PAGES_BEFORE_BULK;
}

export function scanCalls(settings: Settings, count: number | undefined): number | undefined {
  return usesBulk(settings, count) ? BULK_CALLS : pagesFor(count);
}

export async function* scan(context: ReadContext<Settings>): AsyncGenerator<Page> {
  const { settings, store } = context;
  const { cursor, job, lastId } = checkpoint.parse(context.checkpoint);
  const inBulk = job ? settings.bulk !== 'never' : !cursor && usesBulk(settings, store.count);
  if (inBulk) {
    try {
      return yield* bulkScan(context, { job, lastId });
    } catch (error) {
      const isBulkError = error instanceof ShopifyError && /^BULK_|^CANNOT_SAVE$/.test(error.code);
      if (!isBulkError || settings.bulk === 'always') throw error;
      const isBusy = error.code === 'BULK_BUSY';
      const why = isBusy ? "The app's other bulk jobs leave no room for one more" : error.message;
      context.warn(`${why.replace(/\.$/, '')}, so this scan is paged.`);
    }
  }
  yield* productPages(new ProductReader(context), cursor);
}

async function* productPages(reader: ProductReader, start?: string): AsyncGenerator<Page> {
  for await (const { products, cursor } of reader.search({ sortKey: 'ID' }, start)) {
    yield { document: documentOf(products), checkpoint: cursor && { cursor } };
  }
}

export async function* recheck(context: ReadContext, ids: readonly string[]): AsyncGenerator<Page> {
  const reader = new ProductReader(context);
  const numbers = ids.filter((id) => /(^|\/)\d+$/.test(id));
  for await (const products of reader.byId(numbers)) yield { document: documentOf(products) };
  if (context.client.replayedRevision === 1) return;

  // These may be Shopify's too, or else come from a user's mapping. Only Shopify can tell.
  const others = ids.filter((id) => !/(^|\/)\d+$/.test(id) && /^[\w-]+$/.test(numericIdOf(id)));
  try {
    for await (const products of reader.byId(others)) yield { document: documentOf(products) };
  } catch (error) {
    if (!isQueryError(error) || error.code !== 'INVALID_VARIABLE') throw error;
  }
}
