// The lists inside an order. Those that come with it are used only when they are plainly whole.
import { type Json, pages, type ReadContext, valueAt } from '@shelfsync/connector-kit';
import { idOf, MAX_PAGE_SIZE, type Order } from './listing.ts';

/** https://developer.bigcommerce.com/docs/rest-management/orders/order-products */
const PRODUCTS = { name: 'orderProducts', path: '/v2/orders/{id}/products' };
/** https://developer.bigcommerce.com/docs/rest-management/orders/order-shipping-addresses */
const ADDRESSES = { name: 'orderAddresses', path: '/v2/orders/{id}/shipping_addresses' };
/** https://developer.bigcommerce.com/docs/rest-management/orders/order-shipments */
const SHIPMENTS = { name: 'orderShipments', path: '/v2/orders/{id}/shipments' };

const CONSIGNMENT_KINDS = ['shipping', 'pickups', 'downloads', 'email/gift_certificates'];
/** A consignment's lines are cut at this many, and not always with a warning. */
const CONSIGNMENT_LIMIT = 50;

/** Puts the lists `products`, `shipping_addresses` and `shipments` in place of its consignments. */
export async function completeOrder(
  context: ReadContext,
  { consignments, ...order }: Order,
): Promise<Order> {
  // The mapping rejects it.
  if (order.id === undefined || order.id === null) return order;
  const read = (fn: typeof PRODUCTS, isWhole: (entries: Json[]) => boolean) =>
    readList(context, fn, idOf(order), isWhole);

  const all = CONSIGNMENT_KINDS.flatMap((kind) => listAt(consignments, kind));
  const embedded = all.flatMap((consignment) => listAt(consignment, 'line_items'));
  const hasAllUnits = (lines: Json[]) => unitsIn(lines) === Number(order.items_total);
  const isWhole = embedded.length > 0 && hasAllUnits(embedded) && !all.some(mayBeCut);
  // Some units, such as a bundle's parts, may not count, so a list that may be cut is read to its end.
  const lines = isWhole
    ? embedded
    : await read(PRODUCTS, (some) => some.length < CONSIGNMENT_LIMIT && hasAllUnits(some));
  const products = lines.toSorted((a, b) => Number(valueAt(a, 'id')) - Number(valueAt(b, 'id')));

  const addressCount = Number(order.shipping_address_count ?? 0);
  let addresses: Json[] = listAt(consignments, 'shipping').map((it) => {
    const { line_items: _, ...address } = Object(it);
    return address;
  });
  if (addresses.length === 0 && addressCount > 0 && context.stream?.personalData !== false) {
    addresses = await read(ADDRESSES, (some) => some.length >= addressCount);
  }

  const shipped = Math.max(Number(order.items_shipped ?? 0), unitsIn(products, 'quantity_shipped'));
  const isAllShipped = (some: Json[]) =>
    unitsIn(some.flatMap((it) => listAt(it, 'items'))) >= shipped;
  return {
    ...order,
    products,
    shipping_addresses: addresses,
    shipping_method: valueAt(addresses[0], 'shipping_method') ?? null,
    shipments: shipped > 0 ? await read(SHIPMENTS, isAllShipped) : [],
  };
}

function mayBeCut(consignment: Json): boolean {
  const lines = listAt(consignment, 'line_items');
  const hasWarning = [consignment, ...lines].some((it) => valueAt(it, '__warning__') !== undefined);
  return hasWarning || lines.length >= CONSIGNMENT_LIMIT;
}

/** Reads to the end, or until the order's own counts say that nothing is left. */
async function readList(
  context: ReadContext,
  fn: typeof PRODUCTS,
  id: string,
  isWhole: (entries: Json[]) => boolean,
): Promise<Json[]> {
  const listing = {
    function: fn,
    params: { id },
    paging: { type: 'page', size: MAX_PAGE_SIZE },
  } as const;
  const byId = new Map<unknown, Json>();
  for await (const { records } of pages({ ...context, checkpoint: undefined }, listing)) {
    for (const entry of records) byId.set(valueAt(entry, 'id') ?? entry, entry);
    if (isWhole([...byId.values()])) break;
  }
  return [...byId.values()];
}

function listAt(value: Json | undefined, path: string): Json[] {
  const list = valueAt(value, path);
  return Array.isArray(list) ? list : [];
}

function unitsIn(entries: readonly Json[], key = 'quantity'): number {
  return entries.reduce((sum: number, entry) => sum + Number(valueAt(entry, key) ?? 0), 0);
}
