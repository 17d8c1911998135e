import {
  type Address,
  amountOf,
  type Fulfillment,
  formatMoney,
  type Order,
  type OrderLine,
  type Refund,
  sumOf,
  totalsOf,
  undiscounted,
  unitsOf,
} from '@shelfsync/testkit/simulators';
import { type Fields, numericId } from './json.ts';

const CONSIGNMENT_LIMIT = 50;

export function productsOf(order: Order): OrderLine[] {
  return linesOf(order, 'item', 'gift_card');
}

/** `include` is what the call asked to have embedded. */
export function renderOrder(
  order: Order,
  shopCurrency: string,
  include: readonly string[],
): Fields {
  const { total, tax } = totalsOf(order);
  const products = productsOf(order);
  const [statusId, status] = statusOf(order);
  const resource = (name: string) => ({ resource: `/orders/${order.id}/${name}` });
  return {
    id: numericId(order.id),
    date_created: inRfc2822(order.createdAt),
    date_modified: inRfc2822(order.updatedAt),
    status_id: statusId,
    status,
    is_deleted: false,
    is_tax_inclusive_pricing: order.taxIncluded,
    ...costOf(order, 'shipping_cost', linesOf(order, 'shipping')),
    ...costOf(order, 'handling_cost', []),
    ...costOf(order, 'wrapping_cost', []),
    ...sides(order, 'total', total - tax, tax),
    discount_amount: money(
      order,
      sumOf(products, (line) => line.orderDiscount),
    ),
    coupon_discount: money(
      order,
      sumOf(products, (line) => line.discount),
    ),
    refunded_amount: money(order, 0),
    items_total: sumOf(products, (line) => line.quantity),
    items_shipped: sumOf(products, (line) => unitsOf(order, line).shipped),
    payment_method: order.isTest ? 'Test Payment Gateway' : 'Credit Card',
    payment_status: order.isPaid ? 'captured' : '',
    default_currency_code: order.currency,
    // The one that prices were shown in.
    currency_code: shopCurrency,
    store_default_currency_code: shopCurrency,
    order_source: 'www',
    ip_address: '192.0.2.1',
    customer_message: '',
    billing_address: renderAddress(order, order.billTo),
    shipping_address_count: renderShippingAddresses(order).length,
    products: resource('products'),
    shipping_addresses: resource('shipping_addresses'),
    consignments: include.includes('consignments.line_items')
      ? renderConsignments(order)
      : resource('consignments'),
    ...(include.includes('fees') && {
      fees: linesOf(order, 'fee', 'tip').map((line) => renderFee(order, line)),
    }),
    ...order.raw,
  };
}

/** `total_tax` is after discounts, and the two other totals are before them. */
export function renderProductLine(order: Order, line: OrderLine): Fields {
  const { net, tax } = undiscounted(order, line);
  const discounts = [
    { id: 'coupon', amount: line.discount, target: 'product' },
    { id: 'manual-discount', amount: line.orderDiscount, target: 'order' },
  ];
  return {
    id: numericId(line.id),
    order_id: numericId(order.id),
    product_id: numericId(line.productId ?? '0'),
    variant_id: numericId(line.variantId ?? '0'),
    name: line.title,
    sku: line.sku ?? '',
    type: line.type === 'gift_card' ? 'giftcertificate' : 'physical',
    quantity: line.quantity,
    quantity_shipped: unitsOf(order, line).shipped,
    quantity_refunded: unitsOf(order, line).refunded,
    ...sides(order, 'price', net / line.quantity, tax / line.quantity),
    ...sides(order, 'total', net, tax),
    total_tax: money(order, line.tax),
    discounted_total_inc_tax: money(order, amountOf(line) + (order.taxIncluded ? 0 : line.tax)),
    applied_discounts: discounts
      .filter(({ amount }) => amount > 0)
      .map((it) => ({ ...it, amount: money(order, it.amount) })),
    product_options: [],
    ...line.raw,
  };
}

export function renderShippingAddresses(order: Order): Fields[] {
  const shipping_method = linesOf(order, 'shipping')[0]?.title ?? 'None';
  return order.shipTo
    ? [{ id: numericId(order.id), ...renderAddress(order, order.shipTo), shipping_method }]
    : [];
}

export function renderShipment(order: Order, shipment: Fulfillment): Fields {
  return {
    id: numericId(shipment.id),
    order_id: numericId(order.id),
    date_created: inRfc2822(shipment.at),
    tracking_number: shipment.trackingNumber ?? '',
    shipping_address: renderAddress(order, order.shipTo),
    items: shipment.lines.map(({ lineId, quantity }) => ({
      order_product_id: numericId(lineId),
      quantity,
    })),
  };
}

export function renderRefund(order: Order, refund: Refund): Fields {
  const amount = Number(money(order, refund.amount));
  return {
    id: numericId(refund.id),
    order_id: numericId(order.id),
    created: new Date(refund.at).toISOString().replace('.000Z', '+00:00'),
    total_amount: amount,
    total_tax: Number(
      money(
        order,
        sumOf(refund.lines, (line) => line.tax),
      ),
    ),
    payments: [{ id: 1, amount, offline: false, is_declined: false }],
    items: refund.lines.map(({ lineId, quantity }) => ({
      item_type: 'PRODUCT',
      item_id: numericId(lineId),
      quantity,
      requested_amount: null,
    })),
  };
}

function renderConsignments(order: Order): Fields {
  const consignment = (lines: readonly OrderLine[]) => ({
    line_items: lines.slice(0, CONSIGNMENT_LIMIT).map((line) => renderProductLine(order, line)),
    ...(lines.length > CONSIGNMENT_LIMIT && {
      __warning__: { message: 'Only 50 lines are shown.' },
    }),
  });
  const goods = consignment(linesOf(order, 'item'));
  const shipping = renderShippingAddresses(order).map((address) => ({ ...address, ...goods }));
  const recipient = { recipient_email: order.email ?? '' };
  return {
    shipping,
    pickups: [],
    downloads: shipping.length > 0 ? [] : [{ ...recipient, ...goods }],
    email: {
      gift_certificates: linesOf(order, 'gift_card').map((line) => ({
        ...recipient,
        ...consignment([line]),
      })),
    },
  };
}

function renderFee(order: Order, line: OrderLine): Fields {
  const names = { display_name_customer: line.title, display_name_merchant: line.title };
  return {
    id: numericId(line.id),
    type: 'custom_fee',
    ...names,
    ...costOf(order, 'cost', [line]),
    ...line.raw,
  };
}

function statusOf(order: Order): [id: number, name: string] {
  const { total, refunded } = totalsOf(order);
  if (order.state === 'checkout') return [0, 'Incomplete'];
  if (order.state === 'cancelled') return [5, 'Cancelled'];
  if (refunded > 0 && refunded >= total) return [4, 'Refunded'];
  if (order.state === 'closed') return [10, 'Completed'];
  if (refunded > 0) return [14, 'Partially Refunded'];
  return order.isPaid ? [11, 'Awaiting Fulfillment'] : [7, 'Awaiting Payment'];
}

function renderAddress({ email }: Order, address: Address | null): Fields {
  return {
    first_name: address?.firstName ?? '',
    last_name: address?.lastName ?? '',
    company: address?.company ?? '',
    street_1: address?.address1 ?? '',
    street_2: address?.address2 ?? '',
    city: address?.city ?? '',
    state: address?.region ?? '',
    zip: address?.postalCode ?? '',
    country_iso2: address?.country ?? '',
    phone: address?.phone ?? '',
    email: email ?? '',
  };
}

function costOf(order: Order, name: string, lines: readonly OrderLine[]): Fields {
  const tax = sumOf(lines, (line) => line.tax);
  return sides(order, name, sumOf(lines, amountOf) - (order.taxIncluded ? tax : 0), tax);
}

function sides(order: Order, name: string, net: number, tax: number): Fields {
  return {
    [`${name}_ex_tax`]: money(order, net),
    [`${name}_inc_tax`]: money(order, net + tax),
    [`${name}_tax`]: money(order, tax),
  };
}

function linesOf(order: Order, ...types: OrderLine['type'][]): OrderLine[] {
  return order.lines.filter(({ type }) => types.includes(type));
}

function money({ currency }: Order, amount: number): string {
  return formatMoney(amount, currency, 4);
}

function inRfc2822(time: number): string {
  return new Date(time).toUTCString().replace('GMT', '+0000');
}
