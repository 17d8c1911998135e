import { type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { bulkScan } from './bulk/scan.ts';
import { isQueryError, ShopifyError } from './error.ts';
import { numericIdOf } from './ids.ts';
import { documentOf } from './product.ts';
import { ProductReader } from './product-reader.ts';
import { chooseMethod, type Method, timed } from './scan-method.ts';
import type { Settings } from './settings.ts';

/** A paged scan goes on from a cursor; a bulk scan from its job and the last product stored. */
const checkpoint = z
  .object({ cursor: z.string(), job: z.string(), lastId: z.string() })
  .partial()
  .catch({});

export function scan(context: ReadContext<Settings>): AsyncIterable<Page> {
  const { cursor, job } = checkpoint.parse(context.checkpoint);
  if (job || cursor)
    return read(context, job && context.settings.bulk !== 'never' ? 'bulk' : 'pages');
  const method = chooseMethod(context);
  return timed(context, method, read(context, method));
}

async function* read(context: ReadContext<Settings>, method: Method): AsyncGenerator<Page> {
  const { cursor: start, job, lastId } = checkpoint.parse(context.checkpoint);
  if (method === 'bulk') {
    try {
      return yield* bulkScan(context, { job, lastId });
    } catch (error) {
      const isBulkError = error instanceof ShopifyError && /^BULK_|^CANNOT_SAVE$/.test(error.code);
      if (!isBulkError || context.settings.bulk === 'always') throw error;
      const isBusy = error.code === 'BULK_BUSY';
      const why = isBusy ? "The app's other bulk jobs leave no room for one more" : error.message;
      context.warn(`${why.replace(/\.$/, '')}, so this scan is paged.`);
    }
  }
  const reader = new ProductReader(context);
  for await (const { nodes: products, cursor } of reader.search({ sortKey: 'ID' }, start)) {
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
