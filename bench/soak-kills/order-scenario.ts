import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import {
  changeOrderAtRandom,
  type OrderSimulator,
  randomOrder,
  seededRandom,
} from '@shelfsync/testkit/simulators';
import type { Scenario } from './scenario.ts';

const STARTERS = {
  'shopify-orders': startShopify,
  'bigcommerce-orders': startBigCommerce,
  'woocommerce-orders': startWooCommerce,
};
export type OrderKind = keyof typeof STARTERS;
export const ORDER_KINDS = Object.keys(STARTERS) as OrderKind[];

const START = Date.UTC(2030, 0, 1);
const DAY_MS = 24 * 60 * 60 * 1000;
const ORDERS = 16;

/** A first sync of every stream, and then a read of changes and a scan of the same store a day later. */
export async function startOrderScenario(kind: OrderKind): Promise<Scenario> {
  const [before, after] = await Promise.all([start(kind, false), start(kind, true)]);
  const streams = {
    orders: { since: '2029-12-01' },
    ...(kind !== 'woocommerce-orders' && { stock: true }),
  };
  const sync = (store: OrderSimulator, ...flags: string[]) => ({
    store,
    connection: { ...store.connection, streams },
    flags,
  });
  return {
    syncs: [sync(before), sync(after, '--incremental'), sync(after, '--full')],
    close: () => Promise.all([before.close(), after.close()]),
  };
}

async function start(kind: OrderKind, isEdited: boolean): Promise<OrderSimulator> {
  let now = START - DAY_MS;
  const products = ['MUG', 'TWIN', 'TWIN', ''].map((sku) => ({ sku }));
  const store = await STARTERS[kind]({
    products,
    clock: { now: () => now },
    rateLimit: false,
    pageCap: 4,
  });
  const { orders, catalogue } = store;
  const random = seededRandom(1);
  const addOrders = (count: number) => {
    for (let made = 0; made < count; made++) orders.add(randomOrder(random, catalogue));
  };
  addOrders(ORDERS);
  now = START;
  if (!isEdited) return store;

  now += DAY_MS / 2;
  for (const order of [...orders.all]) changeOrderAtRandom(random, orders, order);
  catalogue.add({ sku: 'NEW' });
  addOrders(ORDERS / 2);
  now += DAY_MS / 2;
  return store;
}
