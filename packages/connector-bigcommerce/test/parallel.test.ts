import { setTimeout } from 'node:timers/promises';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { readRecording, recordConnection, replayConnection } from '@shelfsync/testkit';
import { seededRandom } from '@shelfsync/testkit/simulators';
import { expect, test } from 'vitest';
import { isPageCall, outlet } from './outlet.ts';

const PAGE_SIZE = 10;

/** A thin old range, a gap, a dense range, and ids beyond 2^53. Many products want the same key. */
function unevenProducts(random) {
  const ranges = [
    [5n, 30, 211n],
    [700_000n, 100, 1n],
    [2n ** 54n, 20, 2n],
  ];
  return ranges.flatMap(([first, count, step]) =>
    Array.from({ length: count }, (_, at) => ({
      id: `${first + BigInt(at) * step}`,
      sku: `SKU-${random.integer(1, 120)}`,
    })),
  );
}

/** Answers out of order, and notes the most calls that waited at once. */
function delay(store, random, picks = isPageCall) {
  const calls = { waiting: 0, most: 0 };
  store.onCall(async (call) => {
    if (!picks(call)) return;
    calls.most = Math.max(calls.most, ++calls.waiting);
    await setTimeout(random.integer(0, 20));
    calls.waiting--;
  });
  return calls;
}

async function keysIn({ tables }) {
  const { products } = await tables();
  return Object.fromEntries([...products].map(([id, row]) => [id, [row.item_no, row.sync_status]]));
}

test.each(noSlowSuite ? [1] : [1, 2])(
  'keys are those of a serial read, through kills and takeovers (seed %i)',
  async (seed) => {
    async function keysWith(parallelCalls) {
      const [random, timing] = [seededRandom(seed), seededRandom(seed)];
      const shop = await outlet(
        { products: unevenProducts(random), rateLimit: false },
        { pageSize: PAGE_SIZE, parallelCalls },
      );
      const calls = delay(shop.store, timing);
      for (const killedWith of [1, parallelCalls]) {
        const controller = new AbortController();
        const killAt = shop.store.calls.length + timing.integer(6, 9);
        const stop = shop.store.onCall(
          () => void (shop.store.calls.length >= killAt && controller.abort()),
        );
        const run = await shop.sync({ signal: controller.signal }, { parallelCalls: killedWith });
        expect(run.status).toBe('interrupted');
        stop();
      }
      const resumed = await shop.sync();
      expect(resumed.status).toBe('succeeded');
      expect(resumed.counts.seen).toBeLessThan(150);

      // Two products want each item, and whether one gets it depends on their being on one page.
      for (const { id, sku } of shop.catalogue.products.slice(0, 30)) {
        shop.catalogue.remove(id);
        shop.catalogue.add({ sku });
        shop.catalogue.add({ sku });
        if (random.chance(0.5)) shop.catalogue.add();
      }
      expect((await shop.sync({ mode: 'full', allowMassDelete: true })).status).toBe('succeeded');
      expect(calls.most > 1).toBe(parallelCalls > 1);
      expect(calls.most).toBeLessThanOrEqual(2 * parallelCalls);
      return keysIn(shop);
    }
    expect(await keysWith(6)).toEqual(await keysWith(1));
  },
);

test('a first scan stores every product that stays, while others come and go', async () => {
  const random = seededRandom(3);
  const { store, catalogue, sync, tables } = await outlet(
    { products: unevenProducts(random), rateLimit: false },
    { pageSize: PAGE_SIZE },
  );
  const lasting = new Set(catalogue.products.map(({ id }) => id));
  delay(store, random);
  store.onCall(() => {
    lasting.delete(catalogue.remove(random.pick(catalogue.products).id).id);
    if (random.chance(0.3)) catalogue.add();
  });
  expect((await sync()).status).toBe('succeeded');
  const { products } = await tables();
  expect([...lasting].filter((id) => !products.has(id))).toEqual([]);
});

test('the pages of stock overlap', async () => {
  const random = seededRandom(4);
  const { store, sync } = await outlet(
    { products: Array(60).fill({}) },
    { pageSize: PAGE_SIZE, streams: { stock: {} } },
  );
  const calls = delay(store, random, ({ url }) => url.includes('/inventory/'));
  const { streams } = await sync();
  expect(streams.find(({ name }) => name === 'stock').counts.created).toBe(60);
  expect(calls.most).toBeGreaterThan(1);
});

test('the calls that complete orders overlap, and each order gets its own answers', async () => {
  const products = [{ variants: [{ id: '7' }] }];
  const { store, sync, rows } = await outlet({ products }, { streams: { orders: {} } });
  const shipped = Array.from({ length: 20 }, (_, at) => {
    const { id } = store.orders.add({ lines: [{ variantId: '7', quantity: at + 1 }] });
    store.orders.fulfill(id);
    return [id, at + 1];
  });
  const calls = delay(store, seededRandom(5), ({ url }) => url.includes('/shipments'));
  await sync();
  const stored = (await rows('sales_line_fulfillment')).map((it) => [
    it.order_id,
    Number(it.quantity),
  ]);
  expect(stored.sort()).toEqual(shipped);
  expect(calls.most).toBeGreaterThan(1);
});

test('a recording is the same with any parallelCalls, and replays with any other', async () => {
  const random = seededRandom(6);
  const products = Array(50).fill({});
  const { store, database, connection, clock } = await outlet(
    { products },
    { pageSize: PAGE_SIZE },
  );
  delay(store, random);
  async function record(parallelCalls) {
    const folder = scratchFolder();
    await recordConnection(database, connection({ parallelCalls }), folder, {
      clock,
      mode: 'full',
    });
    return readRecording(folder, 'outlet');
  }
  const recording = await record(8);
  expect(await record(1)).toEqual(recording);
  expect(
    await replayConnection(database, connection({ parallelCalls: 3 }), recording),
  ).toMatchObject({
    run: { status: 'succeeded', counts: { seen: 50 } },
    unexpected: undefined,
    unused: [],
  });
});
