import type { OrderSimulator, Random, StockSimulator } from '@shelfsync/testkit/simulators';

export type DemoStore = OrderSimulator & StockSimulator;

const HOUR_MS = 60 * 60 * 1000;
const TAX_RATE = 0.08;

export const LOCATIONS = [
  { id: '1', name: 'Main warehouse' },
  { id: '2', name: 'High Street shop' },
];

/** An order of one to three products from the catalogue, with shipping. */
export function placeOrder(
  { catalogue, orders }: DemoStore,
  random: Random,
  createdAt?: number,
): void {
  const lines = Array.from({ length: random.integer(1, 3) }, () => ({
    variantId: random.pick(random.pick(catalogue.products).variants).id,
    quantity: random.integer(1, 3),
  }));
  const order = orders.add({ createdAt, lines: [...lines, { type: 'shipping', unitPrice: 695 }] });
  const taxed = order.lines.map(({ id, quantity, unitPrice }) => ({
    id,
    tax: Math.round(quantity * unitPrice * TAX_RATE),
  }));
  orders.update(order.id, { lines: taxed }, { keepsTime: true });
}

/** Ships and closes the oldest order of which nothing has shipped. */
export function shipOrder({ orders }: DemoStore): void {
  const order = orders.all.find(
    ({ state, fulfillments }) => state === 'open' && fulfillments.length === 0,
  );
  if (!order) return;
  orders.fulfill(order.id);
  orders.update(order.id, { state: 'closed' });
}

/** Some days of orders. The last is for this product, and is partly shipped and partly refunded. */
export function addSales(store: DemoStore, random: Random, shownSku: string): void {
  const { catalogue, inventory, orders } = store;
  for (let left = 12; left > 0; left -= 1) {
    placeOrder(store, random, Date.now() - left * 7 * HOUR_MS);
    if (left > 4) shipOrder(store);
  }

  const variantId = catalogue.products.find(({ sku }) => sku === shownSku)?.variants[0]?.id ?? '';
  inventory.set(variantId, '2', { available: 3, onHand: 4 });
  const { id, lines } = orders.add({
    lines: [
      { variantId, quantity: 3, unitPrice: 14900, orderDiscount: 4470, tax: 3218 },
      { title: 'Name embroidered', unitPrice: 1200, tax: 96 },
      { type: 'shipping', unitPrice: 695 },
    ],
  });
  const oneUnit = lines.slice(0, 1).map((line) => ({ lineId: line.id, quantity: 1 }));
  orders.fulfill(id, { lines: oneUnit });
  orders.refund(id, { lines: oneUnit });
}
