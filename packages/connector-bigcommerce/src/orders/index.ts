import {
  HttpError,
  inParallel,
  type Page,
  type ReadContext,
  type Stream,
} from '@shelfsync/connector-kit';
import { timeOf } from '../describe.ts';
import type { Settings } from '../settings.ts';
import { completeOrder } from './details.ts';
import { idOf, listOrders, ORDER, ORDERS, type Order, ordersByIds } from './listing.ts';
import { mapping } from './mapping.ts';
import { type RefundsByOrder, refundsOf, refundsSince } from './refunds.ts';

/** An unfinished checkout. It can become an order later, which moves its time. */
const INCOMPLETE = 0;

const ADDRESS_FIELDS =
  'first_name last_name company street_1 street_2 city state zip phone email form_fields';
/** A consignment is an address with its lines inside, so its personal keys are named one by one. */
const PERSONAL_FIELDS = [
  ...ADDRESS_FIELDS.split(' '),
  ...['billing_address', 'shipping_address', 'shipping_addresses', 'recipient_email'],
  ...['ip_address', 'ip_address_v6', 'customer_message', 'staff_notes', 'comments'],
  // The options of a gift certificate name its sender and its recipient.
  ...['wrapping_message', 'product_options', 'configurable_fields'],
];

export const orders: Stream<Settings> = {
  mapping,
  optional: true,
  deletions: 'reported',
  historyDays: 30,
  // Nothing says that a shipment, or archiving, moves an order's time.
  rereadsOpen: true,
  personalFields: PERSONAL_FIELDS,
  async confirmStore({ settings, client }, known) {
    if (!known.id.startsWith(`${settings.storeHash} (`)) return undefined;
    return { ...known, time: await timeOf(client) };
  },
  async missingScopes({ client }) {
    try {
      await client.call(ORDERS, { query: { limit: 1 } });
      return [];
    } catch (error) {
      if (error instanceof HttpError && error.status === 403) return ['store_v2_orders_read_only'];
      throw error;
    }
  },

  async *scan(context) {
    // No order was refunded before it was placed, so one list has the refunds of them all.
    const refunds = await refundsSince(context, context.stream?.since);
    for await (const { orders, checkpoint } of listOrders(context, placedSince(context))) {
      yield { ...(await pageOf(context, orders, refunds)), checkpoint };
    }
  },

  async *changes(context, since) {
    // A refund may leave its order's time alone. A read that has a checkpoint is past these.
    if (context.checkpoint === undefined) {
      const refunded = [...(await refundsSince(context, since)).keys()];
      for await (const orders of ordersByIds(context, refunded, placedSince(context))) {
        yield await pageOf(context, orders);
      }
    }
    const filter = { ...placedSince(context), min_date_modified: since };
    for await (const { orders, checkpoint } of listOrders(context, filter)) {
      yield { ...(await pageOf(context, orders)), checkpoint };
    }
  },

  async *readByIds(context, ids) {
    const missing = new Set(ids);
    for await (const orders of ordersByIds(context, ids, {})) {
      for (const order of orders) missing.delete(idOf(order));
      yield await pageOf(context, orders);
    }
    // The list may leave out an archived order, but only the order itself can say that it is one.
    yield* inParallel(context, missing, async (id, own) => {
      const { status, document } = await own.client.call(ORDER, { params: { id } });
      return status === 404 ? { deleted: [id] } : pageOf(own, [document as Order]);
    });
  },
};

function placedSince({ stream }: ReadContext): { min_date_created?: string } {
  return stream?.since ? { min_date_created: stream.since } : {};
}

/** Deleting an order only archives it. */
async function pageOf(
  context: ReadContext,
  all: readonly Order[],
  known?: RefundsByOrder,
): Promise<Page> {
  const placed = all.filter((order) => Number(order.status_id) !== INCOMPLETE);
  const live = placed.filter((order) => order.is_deleted !== true);
  const refunds = known ?? (await refundsOf(context, live.map(idOf)));
  const document: Order[] = [];
  for await (const order of inParallel(context, live, (it, own) => completeOrder(own, it))) {
    document.push({ ...order, refunds: refunds.get(idOf(order)) ?? [] });
  }
  return {
    document: document.length > 0 ? document : undefined,
    deleted: placed.filter((order) => order.is_deleted === true).map(idOf),
  };
}
