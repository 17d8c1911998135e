import { DIALECTS } from '@shelfsync/database/test/databases';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import {
  changeOrderAtRandom,
  randomOrder,
  seededRandom,
  unreliably,
} from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { MINUTE_MS, openStore, plainProduct, STORES, sizedProduct } from '../order-stores.ts';
import { openRegisteredStore } from '../webhooks/store.ts';
import { expectedOrders, storedOrders, unbalanced } from './order-oracle.ts';

/** Set MODEL_SEEDS to try more. */
const SEED_COUNT = Number(process.env.MODEL_SEEDS ?? (noSlowSuite ? 1 : 2));
const SEEDS = Array.from({ length: SEED_COUNT }, (_, at) => at + 1);
const ROUNDS = 5;
const FAULTS = ['reset', 'cut', 'throttle', { status: 500 }];

const products = [
  plainProduct(10, 'MUG'),
  plainProduct(20, 'TWIN'),
  plainProduct(30, 'TWIN'),
  plainProduct(40, ''),
  sizedProduct(50, 'CAP', ['CAP-S', 'CAP-M', 'CAP-M', '']),
];

async function expectTrueRows(kind, shop) {
  const stored = await storedOrders(shop.live);
  expect(unbalanced(stored)).toEqual([]);
  expect(stored).toEqual(
    expectedOrders(kind, shop.orders.all, await shop.rows('item_variant_extension')),
  );
  return stored;
}

test.each(SEEDS)(
  'orders of every kind give the same rows from all three stores (seed %i)',
  async (seed) => {
    const results = [];
    for (const kind of STORES) {
      const random = seededRandom(seed);
      const shop = await openStore(kind, { products });
      for (let count = 0; count < 40; count++) {
        const { id } = shop.orders.add(
          randomOrder(random, shop.catalogue, count === 0 ? 260 : undefined),
        );
        for (let left = random.integer(0, 3); left > 0; left--)
          changeOrderAtRandom(random, shop.orders, shop.orders.get(id));
      }
      await shop.sync();
      const edited = shop.orders.all.filter(({ lines }) =>
        lines.some(({ removed }) => removed > 0),
      );
      const stored = (await expectTrueRows(kind, shop)).filter(
        ({ id }) => !edited.some((it) => it.id === id),
      );
      // Less what the oracle says that the stores differ in, and the item nos, which follow their ids.
      results.push(
        stored.map(({ shipped: _, lines, ...order }) => ({
          ...order,
          lines: lines
            .map(({ id, quantities, money }) => JSON.stringify([id, quantities, money]))
            .sort(),
        })),
      );
    }
    expect(results[0].length).toBeGreaterThan(20);
    for (const others of results.slice(1)) expect(others).toEqual(results[0]);
  },
);

describe.each(STORES)('orders in %s', (kind) => {
  test.each(SEEDS)('stay true through edits, faults and stopped runs (seed %i)', async (seed) => {
    const random = seededRandom(seed);
    const shop = await openStore(kind, {
      products,
      dialect: DIALECTS[seed % DIALECTS.length],
      pageCap: 4,
    });
    const { orders, catalogue } = shop;
    // The simulated BigCommerce lists no archived order, so only those that are read again show it.
    const isDeletionSeen = ({ state }) => kind !== 'bigcommerce' || state === 'open';
    const edit = () => {
      const order = orders.all.length > 0 && random.chance(0.6) && random.pick(orders.all);
      if (!order) orders.add(randomOrder(random, catalogue));
      else if (random.chance(0.1) && isDeletionSeen(order)) orders.remove(order.id);
      else changeOrderAtRandom(random, orders, order);
    };

    for (let round = 0; round < ROUNDS; round++) {
      catalogue.add(plainProduct(100 + round, random.pick(['TWIN', `NEW-${round}`])));
      for (let count = 0; count < 12; count++) edit();

      const stop = new AbortController();
      let callsLeft = random.integer(1, 12);
      shop.onCall(() => {
        if (--callsLeft === 0) stop.abort();
        if (random.chance(0.3)) edit();
        return random.chance(0.15) ? random.pick(FAULTS) : undefined;
      });
      await shop.run({ signal: stop.signal, streams: ['orders'] });
      shop.heal();
      expect(unbalanced(await storedOrders(shop.live))).toEqual([]);

      // The first run may only finish the stopped one. An hour on, the open orders are due again.
      await shop.sync();
      await shop.clock.sleep(60 * MINUTE_MS);
      await shop.sync();
      await expectTrueRows(kind, shop);
    }
    expect((await shop.sync({ mode: 'full' })).counts).toMatchObject({
      created: 0,
      updated: 0,
      deleted: 0,
    });
  });
});

describe.each(STORES)('webhooks from %s', (kind) => {
  test.each(SEEDS)(
    'keep orders true when doubled and reordered, and a sync mends what is dropped (seed %i)',
    async (seed) => {
      const random = seededRandom(seed);
      const shop = await openRegisteredStore(kind, { products });
      const { orders, catalogue, webhooks } = shop;
      for (const dropped of [0, 0, 0.4, 0]) {
        for (let count = 0; count < 10; count++) {
          const order = orders.all.length > 3 && random.chance(0.6) && random.pick(orders.all);
          if (!order) orders.add(randomOrder(random, catalogue));
          // No sync would show that a closed order was deleted for good, if its delivery were dropped.
          else if (dropped === 0 && random.chance(0.15)) orders.remove(order.id);
          else changeOrderAtRandom(random, orders, order);
        }
        const arriving = unreliably(webhooks.take(), random, dropped);
        while (arriving.length > 0) await shop.deliver(arriving.splice(0, random.integer(1, 8)));
        if (dropped > 0) await shop.sync();
        await expectTrueRows(kind, shop);
      }
    },
  );
});
