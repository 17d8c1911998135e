import type { Context, Page, ReadContext, Stream } from '@shelfsync/connector-kit';
import { globalIdsOf, numericIdOf } from '../ids.ts';
import { cursorIn } from '../lists.ts';
import { PERSONAL_FIELDS } from '../protected-fields.ts';
import { missingScopes } from '../scopes.ts';
import { atOrAfter } from '../search.ts';
import { documentOf } from './assemble.ts';
import { deletions } from './deletions.ts';
import { mapping } from './mapping.ts';
import { selectionsOf } from './order.ts';
import { OrderReader, type Search } from './reader.ts';

const SCOPES = ['read_orders', 'read_products', 'read_locations'];
/** How far back `read_orders` reaches without `read_all_orders`. */
const WINDOW_DAYS = 60;
const DAY_MS = 24 * 60 * 60 * 1000;

/** A bulk job cannot give the lines of a shipment or a refund, so orders are always paged. */
export const orders: Stream = {
  mapping,
  optional: true,
  deletions: 'reported',
  historyDays: 30,
  // A fulfilment hold, for one, leaves the order's time alone.
  rereadsOpen: true,
  personalFields: PERSONAL_FIELDS,
  async missingScopes(context) {
    await warnOfWindow(context);
    return missingScopes(context, SCOPES);
  },
  async *scan(context) {
    await warnOfWindow(context);
    yield* selectionsOf(context).fields.follow(search(context, 'ID', []));
    yield* deletions(context, context.stream?.since);
  },
  async *changes(context, since) {
    yield* selectionsOf(context).fields.follow(
      search(context, 'UPDATED_AT', [`updated_at:${atOrAfter(since)}`]),
    );
    yield* deletions(context, since);
  },
  readByIds: (context, ids) => selectionsOf(context).fields.follow(readByIds(context, ids)),
};

async function* readByIds(context: ReadContext, ids: readonly string[]): AsyncGenerator<Page> {
  const missing = new Set(ids);
  for await (const found of new OrderReader(context).byId(globalIdsOf('Order', ids))) {
    for (const { id } of found) missing.delete(numericIdOf(id));
    yield { document: documentOf(found) };
  }
  if (missing.size === 0) return;
  for await (const { deleted } of deletions(context, context.stream?.since)) {
    yield { deleted: deleted?.filter((id) => missing.has(id)) };
  }
}

async function* search(
  context: ReadContext,
  sortKey: Search['sortKey'],
  terms: readonly string[],
): AsyncGenerator<Page> {
  // An order's time of processing can be backdated to before `since`. Its time of creation cannot.
  const since = context.stream?.since;
  const query =
    terms.concat(since ? `created_at:${atOrAfter(since)}` : []).join(' AND ') || undefined;
  const start = cursorIn(context.checkpoint);
  for await (const { nodes, cursor } of new OrderReader(context).search(
    { sortKey, query },
    start,
  )) {
    yield { document: documentOf(nodes), checkpoint: cursor && { cursor } };
  }
}

/** Shopify leaves older orders out of its lists without a word. */
async function warnOfWindow(context: Context): Promise<void> {
  const ageMs = context.clock.now() - Date.parse(context.stream?.since ?? '');
  if (!(ageMs > WINDOW_DAYS * DAY_MS)) return;
  if ((await missingScopes(context, ['read_all_orders'])).length === 0) return;
  context.warn(
    `Without the scope read_all_orders, Shopify gives only the orders of the last ${WINDOW_DAYS} days. Once the app has it, sync --full reads the others.`,
  );
}
