import {
  allRecords,
  byIds,
  HttpError,
  type Json,
  type Page,
  pages,
  type Query,
  type ReadContext,
  type Stream,
  valueAt,
} from '@shelfsync/connector-kit';
import { BY_ID, idOf, PAGING } from '../lists.ts';
import { type Settings, storeIdOf } from '../settings.ts';
import { atOrAfter } from '../times.ts';
import { mapping } from './mapping.ts';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-orders */
const ORDERS = { name: 'orders', path: '/orders', query: BY_ID };
/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-refunds */
const REFUNDS = { name: 'refunds', path: '/orders/{id}/refunds' };

/** The default list has these, though they are no sales. */
const UNFINISHED = ['checkout-draft', 'auto-draft'];
/** Plugins keep anything in an order's own `meta_data`, such as a tax number or a second phone. */
const PERSONAL_FIELDS = [
  'billing',
  'shipping',
  'customer_ip_address',
  'customer_user_agent',
  'customer_note',
  '/meta_data',
];
/** What is asked for, with whatever else the mapping reads, when personal data is not. */
const PLAIN_FIELDS = `id number status currency prices_include_tax total total_tax discount_total
  date_created_gmt date_modified_gmt date_paid_gmt date_completed_gmt created_via payment_method_title
  line_items shipping_lines fee_lines tax_lines coupon_lines refunds meta_data`.split(/\s+/);

export const orders: Stream<Settings> = {
  mapping,
  optional: true,
  deletions: 'reported',
  historyDays: 30,
  // No list shows an order that was deleted for good, or that a plugin changed in the database.
  rereadsOpen: true,
  personalFields: PERSONAL_FIELDS,
  confirmStore: async ({ settings }, known) =>
    known.id === storeIdOf(settings) ? known : undefined,
  async missingScopes({ client }) {
    try {
      await client.call(ORDERS, { query: { per_page: 1, _fields: 'id' } });
      return [];
    } catch (error) {
      // A key has no scopes, only the capabilities of its user.
      if (error instanceof HttpError && error.status === 403) return ['read_private_shop_orders'];
      throw error;
    }
  },
  scan: (context) => placedOrders(context, {}),
  changes: (context, since) => placedOrders(context, atOrAfter('modified_after', since)),
  readByIds: (context, ids) => byIds(ids, PAGING.size, readBatch, context),
};

async function* readBatch(ids: readonly string[], context: ReadContext): AsyncGenerator<Page> {
  // Anything else in `include` fails the whole call.
  const missing = new Set(ids.filter((id) => /^\d+$/.test(id)));
  if (missing.size === 0) return;
  for await (const page of list(context, { include: [...missing] })) {
    for (const order of page.records) missing.delete(idOf(order));
    yield { document: page.document };
  }
  yield { deleted: [...missing] };
}

async function* placedOrders(context: ReadContext, filter: Query): AsyncGenerator<Page> {
  const since = context.stream?.since;
  yield* list(context, { ...filter, ...(since && atOrAfter('after', since)) });

  const query = { ...filter, status: 'trash', _fields: 'id' };
  const trashed = await allRecords(context, { function: ORDERS, query, paging: PAGING });
  if (trashed.length > 0) yield { deleted: trashed.map(idOf) };
}

async function* list(context: ReadContext, filter: Query) {
  const query = { ...filter, ...selection(context) };
  for await (const { records, checkpoint } of pages(context, {
    function: ORDERS,
    query,
    paging: PAGING,
  })) {
    const placed: Json[] = [];
    for (const order of records) {
      if (!UNFINISHED.includes(String(valueAt(order, 'status'))))
        placed.push(await complete(context, order));
    }
    yield { records, document: placed.length > 0 ? placed : undefined, checkpoint };
  }
}

function selection({ stream, keysRead }: ReadContext): Query {
  if (stream?.personalData !== false) return {};
  const wanted = new Set([...PLAIN_FIELDS, ...(keysRead('/*') ?? [])]);
  return { _fields: [...wanted].filter((name) => !PERSONAL_FIELDS.includes(name)) };
}

/** An order lists only the totals of its refunds. This puts the whole refunds in their place. */
async function complete(context: ReadContext, order: Json): Promise<Json> {
  const summaries = valueAt(order, 'refunds');
  const hasRefunds = Array.isArray(summaries) && summaries.length > 0;
  return {
    ...Object(order),
    is_test: isTest(order),
    ...(hasRefunds && { refunds: await refundsOf(context, idOf(order), summaries) }),
  };
}

async function refundsOf(context: ReadContext, id: string, summaries: Json[]): Promise<Json[]> {
  try {
    return await allRecords(context, { function: REFUNDS, params: { id }, paging: PAGING });
  } catch (error) {
    if (!(error instanceof HttpError && error.status === 404)) throw error;
    // A 404 may pass only if the order was deleted since its page was read.
    const query = { include: id, _fields: 'id' };
    if ((await allRecords(context, { function: ORDERS, query })).length > 0) throw error;
    return summaries;
  }
}

/** The store itself has no test orders, but its own gateway, WooPayments, notes its mode. */
function isTest(order: Json): boolean {
  const entries = valueAt(order, 'meta_data');
  const isTestMode = (entry: Json) =>
    valueAt(entry, 'key') === '_wcpay_mode' && valueAt(entry, 'value') === 'test';
  return Array.isArray(entries) && entries.some(isTestMode);
}
