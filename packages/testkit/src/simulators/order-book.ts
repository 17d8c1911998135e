import { given } from './catalogue.ts';
import { type EditListener, orderEdits } from './edits.ts';
import { idSequence, indexAfter } from './ids.ts';
import type {
  Address,
  ChangeOptions,
  Fulfillment,
  Order,
  OrderBook,
  OrderInput,
  OrderLine,
  Refund,
  RefundInput,
} from './order.ts';
import { amountOf, decimalPlacesOf, sumOf, totalsOf, unitsOf } from './order-totals.ts';
import type { Catalogue, SimulatorOptions } from './store.ts';

const TITLES = {
  item: 'Custom item',
  shipping: 'Standard shipping',
  fee: 'Fee',
  tip: 'Tip',
  gift_card: 'Gift card',
};

export function createOrderBook(
  catalogue: Catalogue,
  { orders = [], clock = Date, currency = 'USD' }: SimulatorOptions = {},
  onEdit?: EditListener,
): OrderBook {
  const book = new MemoryOrderBook(catalogue, clock, currency);
  for (const order of orders) book.add(order);
  book.onEdit = onEdit;
  return book;
}

/** Each value is the shopper's own, so that a test can search for it. */
export function simulatedShopper(id: string | number): Pick<Order, 'email' | 'billTo' | 'shipTo'> {
  const address: Address = {
    firstName: 'Shopper',
    lastName: `Surname${id}`,
    company: null,
    address1: `${id} Example Street`,
    address2: null,
    city: 'Exampleton',
    region: 'TX',
    postalCode: '78701',
    country: 'US',
    phone: `+1555${String(id).padStart(7, '0')}`,
  };
  return { email: `shopper${id}@example.com`, billTo: address, shipTo: address };
}

class MemoryOrderBook implements OrderBook {
  readonly all: Order[] = [];
  readonly deletions: { id: string; at: number }[] = [];
  onEdit: EditListener | undefined;
  readonly #orderId = idSequence(1001);
  readonly #lineId = idSequence(5001);
  readonly #fulfillmentId = idSequence(7001);
  readonly #refundId = idSequence(9001);

  constructor(
    private readonly catalogue: Catalogue,
    private readonly clock: { now(): number },
    private readonly currency: string,
  ) {}

  get(id: string): Order | undefined {
    const order = this.all[indexAfter(this.all, id) - 1];
    return order?.id === id ? order : undefined;
  }

  add(input: OrderInput = {}): Order {
    const id = this.#orderId(input.id);
    if (this.get(id)) throw new Error(`The simulated store already has order ${id}.`);
    const { currency = this.currency, createdAt = this.#now(), lines = [{}] } = input;
    return this.#put({
      number: id,
      createdAt,
      updatedAt: createdAt,
      state: 'open',
      isPaid: true,
      isTest: false,
      currency,
      exchangeRate: currency === this.currency ? 1 : 1.25,
      taxIncluded: false,
      ...simulatedShopper(id),
      fulfillments: [],
      refunds: [],
      unexplained: 0,
      ...given(input),
      id,
      lines: lines.map((line) => this.#newLine(line, currency)),
    });
  }

  update(id: string, change: OrderInput, { keepsTime = false }: ChangeOptions = {}): Order {
    const old = this.#order(id);
    const lines = change.lines?.map((input) => {
      const known = old.lines.find((line) => line.id === input.id);
      return known ? { ...known, ...given(input) } : this.#newLine(input, old.currency);
    });
    const updatedAt = keepsTime ? old.updatedAt : this.#now();
    return this.#put({ ...old, updatedAt, ...given(change), id, lines: lines ?? old.lines });
  }

  fulfill(id: string, input: Partial<Fulfillment> = {}, options?: ChangeOptions): Fulfillment {
    const order = this.#order(id);
    const owed = order.lines.flatMap((line) => {
      const { current, shipped } = unitsOf(order, line);
      const quantity = current - shipped;
      return line.type === 'item' && quantity > 0 ? [{ lineId: line.id, quantity }] : [];
    });
    const fulfillmentId = this.#fulfillmentId(input.id);
    const fulfillment: Fulfillment = {
      at: this.#now(),
      location: 'Main warehouse',
      trackingNumber: `TRACK${fulfillmentId}`,
      isCancelled: false,
      lines: owed,
      ...given(input),
      id: fulfillmentId,
    };
    this.update(id, { fulfillments: [...order.fulfillments, fulfillment] }, options);
    return fulfillment;
  }

  refund(id: string, input: RefundInput = {}, options?: ChangeOptions): Refund {
    const order = this.#order(id);
    const lines = (input.lines ?? []).map(({ lineId, quantity }) => {
      const line = order.lines.find((it) => it.id === lineId);
      if (!line) throw new Error(`Simulated order ${id} has no line ${lineId}.`);
      const shareOf = (whole: number) => Math.floor((whole * quantity) / line.quantity);
      return { lineId, quantity, amount: shareOf(amountOf(line)), tax: shareOf(line.tax) };
    });
    const { total, refunded } = totalsOf(order);
    const value = sumOf(lines, ({ amount, tax }) => amount + (order.taxIncluded ? 0 : tax));
    const refund: Refund = {
      at: this.#now(),
      amount: lines.length > 0 ? value : total - refunded,
      ...given(input),
      id: this.#refundId(input.id),
      lines,
    };
    this.update(id, { refunds: [...order.refunds, refund] }, options);
    return refund;
  }

  remove(id: string): Order {
    const order = this.#order(id);
    this.all.splice(indexAfter(this.all, id) - 1, 1);
    this.deletions.push({ id, at: this.#now() });
    this.onEdit?.({ of: 'order', event: 'deleted', order });
    return order;
  }

  #newLine(input: Partial<OrderLine>, currency: string): OrderLine {
    const { type = 'item', productId, variantId } = input;
    const product = variantId
      ? this.catalogue.productOf(variantId)
      : this.catalogue.get(productId ?? '');
    const variant = product?.variants.find(({ id }) => !variantId || id === variantId);
    const price = Number(variant?.price ?? product?.price ?? 10);
    return {
      type,
      productId: product?.id ?? null,
      variantId: variant?.id ?? null,
      sku: variant?.sku || null,
      title: product?.title ?? TITLES[type],
      quantity: 1,
      removed: 0,
      unitPrice: Math.round(price * 10 ** decimalPlacesOf(currency)),
      discount: 0,
      orderDiscount: 0,
      tax: 0,
      ...given(input),
      id: this.#lineId(input.id),
    };
  }

  #put(order: Order): Order {
    const after = indexAfter(this.all, order.id);
    const old = this.get(order.id);
    if (old) this.all[after - 1] = order;
    else this.all.splice(after, 0, order);
    if (this.onEdit) for (const edit of orderEdits(old, order)) this.onEdit(edit);
    return order;
  }

  #order(id: string): Order {
    const order = this.get(id);
    if (!order) throw new Error(`The simulated store has no order ${id}.`);
    return order;
  }

  #now(): number {
    return Math.floor(this.clock.now() / 1000) * 1000;
  }
}
