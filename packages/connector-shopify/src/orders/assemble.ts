// What mapping rows cannot say of an order, since it takes two lists at once.
import type { Json } from '@shelfsync/connector-kit';
import type { Money, Order, ShippingLine } from './shapes.ts';

type Fulfillment = Order['fulfillments'][number];
type Refund = Order['refunds'][number];

/** No currency has more than three decimal places. */
const UNITS = 1000;

/** What the mapping reads: the shape of an answer to `orders`. */
export function documentOf(orders: readonly Order[]): Json | undefined {
  return orders.length > 0
    ? { data: { orders: { nodes: orders.map(assemble) as Json } } }
    : undefined;
}

function assemble(order: Order): unknown {
  // A line without an id goes by its place, which it keeps, since removed lines stay listed.
  const shipping = order.shippingLines.nodes.map((line, at) => ({
    ...line,
    key: line.id ?? `${at + 1}`,
  }));
  return {
    ...order,
    lineItems: { nodes: order.lineItems.nodes },
    shippingLines: { nodes: shipping },
    fulfillments: order.fulfillments.map(withEachLineOnce),
    refunds: order.refunds.map((refund) =>
      withRefundedLines(refund, shipping, order.taxesIncluded),
    ),
  };
}

/** A line that was split between two fulfilment orders can be in one shipment twice. */
function withEachLineOnce(fulfillment: Fulfillment): unknown {
  const lines = new Map<string, Fulfillment['fulfillmentLineItems']['nodes'][number]>();
  for (const line of fulfillment.fulfillmentLineItems.nodes) {
    const earlier = lines.get(line.lineItem.id)?.quantity;
    lines.set(
      line.lineItem.id,
      earlier ? { ...line, quantity: earlier + (line.quantity ?? 0) } : line,
    );
  }
  return { ...fulfillment, fulfillmentLineItems: { nodes: [...lines.values()] } };
}

/** Adds `refundedLines`: the refund's goods, and then its shipping in the same shape. */
function withRefundedLines(
  refund: Refund,
  shipping: readonly (ShippingLine & { key: string })[],
  taxesIncluded: boolean,
): unknown {
  const refundedShipping = refund.refundShippingLines.nodes.map((refunded) => {
    const line = shipping.find(({ id }) => id === refunded.shippingLine.id);
    // Unlike that of goods, the subtotal of shipping never holds the tax.
    const amount =
      unitsOf(refunded.subtotalAmountSet) + (taxesIncluded ? unitsOf(refunded.taxAmountSet) : 0);
    return {
      shippingLine: { key: line?.key ?? null },
      quantity: line && amount >= priceOf(line) ? 1 : 0,
      subtotalSet: { presentmentMoney: { amount: String(amount / UNITS) } },
      totalTaxSet: refunded.taxAmountSet,
    };
  });
  return { ...refund, refundedLines: [...refund.refundLineItems.nodes, ...refundedShipping] };
}

function priceOf({ originalPriceSet, discountAllocations }: ShippingLine): number {
  return discountAllocations.reduce(
    (price, { allocatedAmountSet }) => price - unitsOf(allocatedAmountSet),
    unitsOf(originalPriceSet),
  );
}

function unitsOf({ presentmentMoney }: Money): number {
  return Math.round(Number(presentmentMoney.amount) * UNITS);
}
