import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import type { Connector } from '@shelfsync/connector-kit';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import woocommerce from '@shelfsync/connector-woocommerce';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { type Clock, skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import type { OrderInput, OrderSimulator } from '@shelfsync/testkit/simulators';
import { opened, withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { measureNodeMemory } from '../rig/process.ts';
import { CLI } from '../rig/shelfsync.ts';
import { atMost, SHOPIFY_LIMIT, unthrottled } from './calls.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
const ONLY_ORDERS = ['orders'];

/** Paid and not yet shipped, with two lines and shipping. */
function* plainOrders(count: number): Iterable<OrderInput> {
  const createdAt = Math.floor((Date.now() - DAY_MS) / 1000) * 1000;
  for (let made = 0; made < count; made++) {
    yield { createdAt, lines: [{ quantity: 2, tax: 145 }, { tax: 73 }, { type: 'shipping' }] };
  }
}

/** The calls of a first sync of the orders, and of a run after it. */
export async function* orderCalls(size: Size): AsyncIterable<Figure> {
  const count = scaled(10_000, size);
  for (const [platform, connector, start, most] of [
    ['BigCommerce', bigcommerce, startBigCommerce, 50],
    ['WooCommerce', woocommerce, startWooCommerce, 120],
  ] as const) {
    const clock = skippingClock();
    const store = await start({ orders: plainOrders(count), clock });
    const { first, idle } = await syncTwice(store, connector, clock);
    yield atMost(most, first, `Calls for ${show(count)} plain ${platform} orders`);
    yield atMost(3, idle, `Calls for the orders when nothing changed, ${platform}`);
  }

  const clock = skippingClock();
  const store = await startShopify({ orders: plainOrders(count), clock });
  const startedAt = clock.now();
  let share = 0;
  const { idle } = await syncTwice(store, shopify, clock, () => {
    const { bucket, pointsPerSecond } = SHOPIFY_LIMIT;
    share = store.pointsSpent() / (bucket + (pointsPerSecond * (clock.now() - startedAt)) / 1000);
  });
  yield unthrottled(`${show(count)} Shopify orders`, store, share);
  yield atMost(3, idle, 'Calls for the orders when nothing changed, Shopify');
}

/** The built command's first sync into SQLite. The store is in this process, and so is not counted. */
export async function* orderMemory(size: Size): AsyncIterable<Figure> {
  const count = scaled(100_000, size);
  const store = await startBigCommerce({ orders: plainOrders(count), rateLimit: false });
  const { peakMb, seconds, stdout } = await withScratch('SQLite', ({ url, folder }) => {
    const config = join(folder, 'shelfsync.config.json');
    const bench = { ...store.connection, streams: { orders: true } };
    writeFileSync(config, JSON.stringify({ database: url, connections: { bench } }));
    return measureNodeMemory(CLI, 'sync', '--stream', 'orders', '--json', '--config', config);
  }).finally(() => store.close());
  assert.equal(JSON.parse(stdout).runs[0].streams[0].counts.created, count);
  yield {
    measure: `Peak memory for ${show(count)} BigCommerce orders`,
    result: `**${show(peakMb)} MB**, in ${show(seconds)} s`,
    target: 'Under 300 MB',
    isMet: peakMb < 300,
  };
}

/** Closes the store, and gives the calls that it received in each run. */
function syncTwice(
  store: OrderSimulator,
  connector: Connector,
  clock: Clock,
  afterFirst?: () => void,
): Promise<{ first: number; idle: number }> {
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = connector.settings.parse(keys);
  const connection = createConnection({
    name: 'bench',
    connector,
    settings,
    baseUrl,
    streams: { orders: {} },
  });
  return withScratch('SQLite', ({ url }) =>
    opened(url, async (database) => {
      const callsToSee = async (seen: number) => {
        const before = store.calls.length;
        const { error, streams } = await syncConnection(database, connection, {
          clock,
          streams: ONLY_ORDERS,
        });
        assert.deepEqual([error, streams[0]?.counts.seen], [null, seen]);
        return store.calls.length - before;
      };
      const first = await callsToSee(store.orders.all.length);
      afterFirst?.();
      return { first, idle: await callsToSee(0) };
    }),
  ).finally(() => store.close());
}
