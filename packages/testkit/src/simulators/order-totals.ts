import type { MinorUnits, Order, OrderLine } from './order.ts';

const DIGITS: Readonly<Record<string, number>> = { JPY: 0, KRW: 0, ISK: 0, KWD: 3, BHD: 3 };

export function decimalPlacesOf(currency: string): number {
  return DIGITS[currency] ?? 2;
}

/** An amount as decimal text, with the currency's own number of places unless told otherwise. */
export function formatMoney(amount: MinorUnits, currency: string, places?: number): string {
  const digits = decimalPlacesOf(currency);
  return (amount / 10 ** digits).toFixed(places ?? digits);
}

export function sumOf<Each>(list: readonly Each[], amount: (each: Each) => number): number {
  return list.reduce((sum, each) => sum + amount(each), 0);
}

/** After all discounts. It includes the tax if the order's prices do. */
export function amountOf(line: OrderLine): MinorUnits {
  return line.quantity * line.unitPrice - line.discount - line.orderDiscount;
}

export function totalsOf(order: Order): Record<'tax' | 'total' | 'refunded', MinorUnits> {
  const tax = sumOf(order.lines, (line) => line.tax);
  return {
    tax,
    total: sumOf(order.lines, amountOf) + (order.taxIncluded ? 0 : tax) + order.unexplained,
    refunded: sumOf(order.refunds, (refund) => refund.amount),
  };
}

/** What has become of a line's units. `current` is less those removed or refunded. */
export function unitsOf(
  order: Order,
  line: OrderLine,
): Record<'shipped' | 'refunded' | 'current', number> {
  const unitsIn = (events: readonly { lines: { lineId: string; quantity: number }[] }[]) =>
    sumOf(
      events.flatMap(({ lines }) => lines.filter(({ lineId }) => lineId === line.id)),
      ({ quantity }) => quantity,
    );
  const refunded = unitsIn(order.refunds);
  return {
    shipped: unitsIn(order.fulfillments.filter(({ isCancelled }) => !isCancelled)),
    refunded,
    current: line.quantity - line.removed - refunded,
  };
}

/** The order in a store where an edit rewrites a line, and keeps no trace of the units removed. */
export function withEditsApplied(order: Order): Order {
  const lines = order.lines.flatMap((line) => {
    const quantity = line.quantity - line.removed;
    const shareOf = (whole: MinorUnits) => Math.floor((whole * quantity) / line.quantity);
    const [discount, orderDiscount, tax] = [
      shareOf(line.discount),
      shareOf(line.orderDiscount),
      shareOf(line.tax),
    ];
    return quantity > 0 ? { ...line, quantity, removed: 0, discount, orderDiscount, tax } : [];
  });
  return { ...order, lines };
}

/** A line's sum before its discounts, split as if tax were charged on that too. */
export function undiscounted(order: Order, line: OrderLine): Record<'net' | 'tax', MinorUnits> {
  const gross = line.quantity * line.unitPrice;
  const tax = Math.round((line.tax * gross) / (amountOf(line) || 1));
  return { net: order.taxIncluded ? gross - tax : gross, tax };
}
