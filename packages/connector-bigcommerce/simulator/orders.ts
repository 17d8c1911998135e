import {
  compareIds,
  indexAfter,
  type Order,
  type Reply,
  withEditsApplied,
} from '@shelfsync/testkit/simulators';
import { ApiError, type Fields, jsonText, numericId, textReply } from './json.ts';
import { renderList } from './pages.ts';
import {
  productsOf,
  renderOrder,
  renderProductLine,
  renderRefund,
  renderShipment,
  renderShippingAddresses,
} from './render-order.ts';
import type { Request } from './request.ts';

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 250;

/** A removed order is archived: no list has it, but it can still be read by its id. */
export const ORDER_ROUTES: Readonly<Record<string, (request: Request) => Reply>> = {
  'GET /v2/orders': (request) => {
    const { orders, query } = request;
    const first = indexAfter(orders.all, String(Math.max(Number(query.get('min_id')) - 1, 0)));
    const end = query.has('max_id')
      ? indexAfter(orders.all, String(query.get('max_id')))
      : undefined;
    const [created, modified] = [
      timeIn(query, 'min_date_created'),
      timeIn(query, 'min_date_modified'),
    ];
    const found = orders.all
      .slice(first, end)
      .filter((it) => it.createdAt >= created && it.updatedAt >= modified);
    return v2List(found, request, (order) => render(withEditsApplied(order), request));
  },

  'GET /v2/orders/{id}': (request) => {
    const { id, orders } = request;
    const isArchived = !orders.get(id) && orders.deletions.some((it) => it.id === id);
    const archived = { id: numericId(id), status_id: 11, is_deleted: true };
    return textReply(jsonText(isArchived ? archived : render(orderOf(request), request)));
  },

  'GET /v2/orders/{id}/products': (request) => {
    const order = orderOf(request);
    return v2List(productsOf(order), request, (line) => renderProductLine(order, line));
  },

  'GET /v2/orders/{id}/shipping_addresses': (request) =>
    v2List(renderShippingAddresses(orderOf(request)), request, (address) => address),

  'GET /v2/orders/{id}/shipments': (request) => {
    const order = orderOf(request);
    const shipments = order.fulfillments.filter(({ isCancelled }) => !isCancelled);
    return v2List(shipments, request, (shipment) => renderShipment(order, shipment));
  },

  'GET /v3/orders/payment_actions/refunds': ({ orders, query }) => {
    const ids = query.get('order_id:in')?.split(',');
    const created = timeIn(query, 'created:min');
    const refunds = (ids ? ids.flatMap((id) => orders.get(id) ?? []) : orders.all)
      .flatMap((order) => order.refunds.map((refund) => ({ order, refund })))
      .filter(({ refund }) => refund.at >= created)
      .sort((a, b) => compareIds(a.refund.id, b.refund.id));
    return textReply(
      renderList(refunds, query, ({ order, refund }) => renderRefund(order, refund)),
    );
  },
};

function render(order: Order, { query, options }: Request): Fields {
  const isKnownShape = query.get('consignment_structure') === 'object';
  const include = (query.get('include') ?? '')
    .split(',')
    .filter((it) => it === 'fees' || isKnownShape);
  return renderOrder(order, options.currency ?? 'USD', include);
}

function orderOf({ orders, id }: Request): Order {
  const order = orders.get(id);
  if (!order) throw new ApiError(404, 'The requested resource was not found.');
  return withEditsApplied(order);
}

function timeIn(query: URLSearchParams, name: string): number {
  const time = query.has(name) ? Date.parse(String(query.get(name))) : Number.NEGATIVE_INFINITY;
  if (Number.isNaN(time)) throw new ApiError(400, `The field '${name}' is invalid.`);
  return time;
}

/** A bare list with no totals, or 204 for an empty page. */
function v2List<Entry>(
  all: readonly Entry[],
  { query, options }: Request,
  render: (entry: Entry) => Fields,
): Reply {
  const limit = Number(query.get('limit') ?? DEFAULT_LIMIT);
  if (limit > MAX_LIMIT) throw new ApiError(413, `The limit may be ${MAX_LIMIT} at most.`);
  const size = Math.min(limit, options.pageCap ?? limit);
  const from = (Number(query.get('page') ?? 1) - 1) * size;
  const page = all.slice(from, from + size);
  return page.length === 0 ? { status: 204 } : textReply(jsonText(page.map(render)));
}
