import { type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { bulkScan } from './bulk/scan.ts';
import { hasCode, ShopifyError } from './error.ts';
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
      if (!hasCode(error, 'BULK_BUSY', 'BULK_REFUSED') || settings.bulk === 'always') throw error;
      const isBusy = error instanceof ShopifyError && error.code === 'BULK_BUSY';
      const why = isBusy ? "The app's other bulk jobs leave no room for one more" : error.message;
      context.warn(`${why}, so this scan is paged.`);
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
  // A mapping of the user's may give ids that are not Shopify's, and one would fail the whole query.
  const known = ids.filter((id) => /(^|\/)\d+$/.test(id));
  for await (const products of new ProductReader(context).byId(known)) {
    yield { document: documentOf(products) };
  }
}
