import {
  type Address,
  amountOf,
  type Catalogue,
  formatMoney,
  hasOptions,
  type Order,
  type OrderBook,
  type OrderLine,
  type Refund,
  totalsOf,
  undiscounted,
  withEditsApplied,
} from '@shelfsync/testkit/simulators';

/** One entry of a list, to be rendered only if it is on the page. */
interface Entry {
  readonly id: string;
  render(): object;
}

/** Whether a time passes a filter such as `modified_after`. */
type IsAfter = (time: number, filter: string) => boolean;

/** What `GET /orders` lists. A removed order is in the trash. */
export function findOrders(
  book: OrderBook,
  catalogue: Catalogue,
  query: URLSearchParams,
  isAfter: IsAfter,
): Entry[] {
  if (query.get('status') === 'trash') {
    const trashed = book.deletions.filter(
      ({ id, at }) => !book.get(id) && isAfter(at, 'modified_after'),
    );
    return trashed.map(({ id }) => ({ id, render: () => ({ id: Number(id), status: 'trash' }) }));
  }
  const ids = query.get('include')?.split(',');
  const fields = query.get('_fields')?.split(',');
  return (ids ? ids.flatMap((id) => book.get(id) ?? []) : book.all)
    .filter(
      (order) => isAfter(order.createdAt, 'after') && isAfter(order.updatedAt, 'modified_after'),
    )
    .map((order) => ({
      id: order.id,
      render() {
        const whole = Object.entries(renderOrder(withEditsApplied(order), catalogue));
        return Object.fromEntries(whole.filter(([name]) => fields?.includes(name) ?? true));
      },
    }));
}

export function findRefunds(order: Order): Entry[] {
  return order.refunds.map((refund) => ({
    id: refund.id,
    render: () => renderRefund(order, refund),
  }));
}

function renderOrder(order: Order, catalogue: Catalogue): object {
  const { total, tax } = totalsOf(order);
  const money = (amount: number) => formatMoney(amount, order.currency);
  const linesOf = (...types: OrderLine['type'][]) =>
    order.lines.filter(({ type }) => types.includes(type));
  const sums = (line: OrderLine) => ({
    id: Number(line.id),
    total: money(amountOf(line) - (order.taxIncluded ? line.tax : 0)),
    total_tax: money(line.tax),
  });
  return {
    id: Number(order.id),
    number: order.number,
    status: statusOf(order),
    currency: order.currency,
    prices_include_tax: order.taxIncluded,
    date_created_gmt: inGmt(order.createdAt),
    date_modified_gmt: inGmt(order.updatedAt),
    date_paid_gmt: order.isPaid ? inGmt(order.createdAt) : null,
    date_completed_gmt: order.state === 'closed' ? inGmt(order.updatedAt) : null,
    total: money(total),
    total_tax: money(tax),
    billing: { ...renderAddress(order.billTo), email: order.email ?? '' },
    shipping: renderAddress(order.shipTo),
    customer_ip_address: '192.0.2.1',
    customer_note: '',
    created_via: 'checkout',
    payment_method_title: 'Card',
    meta_data: order.isTest ? [{ id: 1, key: '_wcpay_mode', value: 'test' }] : [],
    line_items: linesOf('item', 'gift_card').map((line) => ({
      ...sums(line),
      name: line.title.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
      ...productOf(line, catalogue),
      quantity: line.quantity,
      subtotal: money(undiscounted(order, line).net),
      subtotal_tax: money(undiscounted(order, line).tax),
      meta_data: [],
      ...line.raw,
    })),
    shipping_lines: linesOf('shipping').map((line) => ({
      ...sums(line),
      method_title: line.title,
      ...line.raw,
    })),
    fee_lines: linesOf('fee', 'tip').map((line) => ({
      ...sums(line),
      name: line.title,
      ...line.raw,
    })),
    coupon_lines: [],
    refunds: order.refunds.map(({ id, amount }) => ({
      id: Number(id),
      reason: '',
      total: money(-amount),
    })),
    ...order.raw,
  };
}

function statusOf(order: Order): string {
  const { total, refunded } = totalsOf(order);
  if (order.state === 'checkout') return 'checkout-draft';
  if (order.state === 'cancelled') return 'cancelled';
  if (refunded > 0 && refunded >= total) return 'refunded';
  if (order.state === 'closed') return 'completed';
  return order.isPaid ? 'processing' : 'on-hold';
}

/** The SKU is looked up at each read, so a deleted product leaves nothing but the line's name. */
function productOf({ variantId }: OrderLine, catalogue: Catalogue): object {
  const product = variantId === null ? undefined : catalogue.productOf(variantId);
  const variant = product?.variants.find(({ id }) => id === variantId);
  if (!product || !variant) return { product_id: 0, variation_id: 0, sku: null };
  return {
    product_id: Number(product.id),
    variation_id: hasOptions(product) ? Number(variant.id) : 0,
    sku: variant.sku || product.sku,
  };
}

function renderRefund({ currency, taxIncluded }: Order, refund: Refund): object {
  return {
    id: Number(refund.id),
    date_created_gmt: inGmt(refund.at),
    amount: formatMoney(refund.amount, currency),
    line_items: refund.lines.map(({ lineId, quantity, amount, tax }) => ({
      quantity: -quantity,
      total: formatMoney((taxIncluded ? tax : 0) - amount, currency),
      total_tax: formatMoney(-tax, currency),
      meta_data: [{ key: '_refunded_item_id', value: lineId }],
    })),
  };
}

function renderAddress(address: Address | null): object {
  return {
    first_name: address?.firstName ?? '',
    last_name: address?.lastName ?? '',
    company: address?.company ?? '',
    address_1: address?.address1 ?? '',
    address_2: address?.address2 ?? '',
    city: address?.city ?? '',
    state: address?.region ?? '',
    postcode: address?.postalCode ?? '',
    country: address?.country ?? '',
    phone: address?.phone ?? '',
  };
}

function inGmt(time: number): string {
  return new Date(time).toISOString().slice(0, 19);
}
