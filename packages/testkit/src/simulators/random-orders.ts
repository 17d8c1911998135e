import type { Order, OrderBook, OrderInput, OrderLine } from './order.ts';
import { totalsOf, unitsOf } from './order-totals.ts';
import type { Random } from './random.ts';
import type { Catalogue } from './store.ts';

const CURRENCIES = ['USD', 'USD', 'EUR', 'JPY', 'KWD'];
const TAX_RATES = [0, 0.0725, 0.19, 0.25];

/** An order of any kind: with or without tax, discounts, shipping, fees, tips and gift cards. */
export function randomOrder(
  random: Random,
  catalogue: Catalogue,
  lineCount = random.integer(1, 4),
): OrderInput {
  const taxIncluded = random.chance(0.4);
  const rate = random.pick(TAX_RATES);
  const orderShare = random.pick([0, 0, 0.1, 1 / 3]);
  const taxed = (line: Partial<OrderLine>): Partial<OrderLine> => {
    const { quantity = 1, unitPrice = 0, discount = 0, orderDiscount = 0 } = line;
    const amount = quantity * unitPrice - discount - orderDiscount;
    return { ...line, tax: Math.round((amount * rate) / (taxIncluded ? 1 + rate : 1)) };
  };
  const variants = catalogue.products.flatMap((product) => product.variants);
  const goods = Array.from({ length: lineCount }, () => {
    const [quantity, unitPrice] = [random.integer(1, 7), random.integer(1, 9_999)];
    const discount = random.chance(0.3) ? random.integer(0, quantity * unitPrice) : 0;
    const orderDiscount = Math.floor((quantity * unitPrice - discount) * orderShare);
    const isCustom = variants.length === 0 || random.chance(0.1);
    const variantId = isCustom ? null : random.pick(variants).id;
    return taxed({ variantId, quantity, unitPrice, discount, orderDiscount });
  });
  const sometimes = (chance: number, line: Partial<OrderLine>) =>
    random.chance(chance) ? [line] : [];
  const price = () => random.integer(1, 2_000);
  return {
    currency: random.pick(CURRENCIES),
    taxIncluded,
    state: random.chance(0.08) ? 'checkout' : 'open',
    isPaid: random.chance(0.85),
    isTest: random.chance(0.1),
    unexplained: random.chance(0.15) ? random.pick([-1, 1, 250]) : 0,
    ...(random.chance(0.15) && { shipTo: null }),
    lines: [
      ...goods,
      ...sometimes(0.15, { type: 'gift_card', unitPrice: price() }),
      ...sometimes(0.7, taxed({ type: 'shipping', unitPrice: price() })),
      ...sometimes(0.2, taxed({ type: 'fee', unitPrice: price() })),
      ...sometimes(0.15, { type: 'tip', unitPrice: price() }),
    ],
  };
}

/** Does to an order one thing that a shopper or a merchant might. */
export function changeOrderAtRandom(random: Random, book: OrderBook, order: Order): void {
  const { id } = order;
  if (order.state === 'checkout') return void book.update(id, { state: 'open' });
  const owed = order.lines.filter((line) => {
    const { current, shipped } = unitsOf(order, line);
    return line.type === 'item' && current > shipped;
  });
  if (order.state !== 'open' || owed.length === 0) return;

  const line = random.pick(owed);
  const oneUnit = { lines: [{ lineId: line.id, quantity: 1 }] };
  const { total, refunded } = totalsOf(order);
  const canRefund = order.isPaid && total - refunded > line.unitPrice + line.tax;
  const withLines = (lines: Partial<OrderLine>[]) => book.update(id, { lines });
  random.pick<() => unknown>([
    () => book.fulfill(id, oneUnit),
    () => [book.fulfill(id), book.update(id, { state: 'closed', isPaid: true })],
    () => canRefund && book.refund(id, oneUnit),
    () => canRefund && book.refund(id, { amount: 1 }),
    () => book.update(id, { state: 'cancelled' }),
    () => withLines([...order.lines, { unitPrice: random.integer(1, 999) }]),
    () =>
      order.refunds.length === 0 &&
      withLines(order.lines.map((it) => (it === line ? { ...it, removed: it.removed + 1 } : it))),
  ])();
}
