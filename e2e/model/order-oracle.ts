// What the sales tables must hold for a simulated store, worked out from its orders alone.
import {
  amountOf,
  decimalPlacesOf,
  sumOf,
  totalsOf,
  unitsOf,
  withEditsApplied,
} from '@shelfsync/testkit/simulators';

const sorted = (rows) => rows.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
const isGoods = (type) => type === 'item' || type === 'gift_card';

/** Amounts are in minor units. `variants` are the rows of `item_variant_extension`. */
export function expectedOrders(kind, orders, variants) {
  return orders
    .filter(({ state }) => state !== 'checkout')
    .map((placed) => {
      // Only Shopify keeps the units that an edit removed.
      const order = kind === 'shopify' ? placed : withEditsApplied(placed);
      const lines = order.lines.map((line) => {
        const variant = variants.find((it) => it.external_id === line.variantId);
        return {
          id: isGoods(line.type) ? line.id : null,
          // WooCommerce has no gift cards of its own, and sells them as products.
          type: kind === 'woocommerce' && line.type === 'gift_card' ? 'item' : line.type,
          item: [variant?.item_no ?? null, variant?.variant_code ?? null],
          quantities: [line.quantity, unitsOf(order, line).current],
          money: [line.unitPrice, line.discount + line.orderDiscount, line.tax, amountOf(line)],
        };
      });
      const { unexplained } = order;
      const remainder = {
        id: null,
        type: 'other',
        item: [null, null],
        quantities: [1, 1],
        money: [unexplained, 0, 0, unexplained],
      };
      // WooCommerce has no shipments.
      const shipments =
        kind === 'woocommerce' ? [] : order.fulfillments.filter((it) => !it.isCancelled);
      return {
        id: order.id,
        orderedAt: order.createdAt,
        status: order.state,
        isTest: order.isTest,
        currency: order.currency,
        taxIncluded: order.taxIncluded,
        ...totalsOf(order),
        shopper: [
          order.email,
          nameOf(order.billTo),
          addressOf(order.billTo),
          addressOf(order.shipTo),
        ],
        lines: sorted(unexplained === 0 ? lines : [...lines, remainder]),
        shipped: sorted(
          shipments.flatMap(({ id, at, trackingNumber, lines }) =>
            lines.map((it) => [id, it.lineId, it.quantity, trackingNumber, at]),
          ),
        ),
        refunds: sorted(
          order.refunds.map(({ id, at, amount, lines }) => [
            id,
            at,
            amount,
            lines.map((it) => [it.lineId, it.quantity]),
          ]),
        ),
      };
    });
}

/** The same shape, from the rows that are not marked deleted. */
export async function storedOrders(live) {
  const [headers, lines, shipped, refunds] = await Promise.all(
    ['sales_header', 'sales_line', 'sales_line_fulfillment', 'sales_refund'].map((table) =>
      live(table),
    ),
  );
  return headers.map((header) => {
    const own = (rows) => rows.filter((row) => row.order_id === header.external_id);
    // Not rounded to a whole unit, so that a fraction of one shows.
    const minor = (amount) => Number((amount * 10 ** decimalPlacesOf(header.currency)).toFixed(4));
    return {
      id: header.external_id,
      orderedAt: Date.parse(header.ordered_at),
      status: header.status,
      isTest: header.is_test,
      currency: header.currency,
      taxIncluded: header.prices_include_tax,
      tax: minor(header.tax),
      total: minor(header.total),
      refunded: minor(header.refunded),
      shopper: [header.email, header.customer_name, header.bill_to, header.ship_to],
      lines: sorted(
        own(lines).map((line) => ({
          id: isGoods(line.type) ? line.external_id : null,
          type: line.type,
          item: [line.item_no, line.variant_code],
          quantities: [line.quantity, line.current_quantity],
          money: [line.unit_price, line.discount, line.tax, line.amount].map(minor),
        })),
      ),
      shipped: sorted(
        own(shipped).map((it) => [
          it.external_id,
          it.line_id,
          it.quantity,
          it.tracking_number,
          Date.parse(it.shipped_at),
        ]),
      ),
      refunds: sorted(
        own(refunds).map((it) => [
          it.external_id,
          Date.parse(it.refunded_at),
          minor(it.amount),
          it.lines.map((line) => [line.line_id, line.quantity]),
        ]),
      ),
    };
  });
}

/** The ids of stored orders whose lines and tax differ from their total. */
export function unbalanced(stored) {
  const sum = (order) =>
    sumOf(order.lines, ({ money }) => money[3]) + (order.taxIncluded ? 0 : order.tax);
  return stored.filter((order) => sum(order) !== order.total).map(({ id }) => id);
}

function nameOf(address) {
  return address && `${address.firstName} ${address.lastName}`;
}

function addressOf(address) {
  if (!address) return null;
  const { company, address1, address2, city, region, postalCode, country, phone } = address;
  return {
    name: nameOf(address),
    company,
    address1,
    address2,
    city,
    region,
    postal_code: postalCode,
    country,
    phone,
  };
}
