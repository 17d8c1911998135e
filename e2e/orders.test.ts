import { EventEmitter, once } from 'node:events';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { createContext, refreshRecords } from '@shelfsync/sync';
import { describe, expect, test } from 'vitest';
import {
  DAY_MS,
  MINUTE_MS,
  openStore,
  plainProduct,
  START,
  STORES,
  sizedProduct,
} from './order-stores.ts';

const ONLY_ORDERS = { streams: ['orders'] };
const daysAgo = (days: number) => ({ createdAt: START - days * DAY_MS });
const dateOf = (days: number) => new Date(START - days * DAY_MS).toISOString().replace('.000', '');
const orderOf = (...variantIds: string[]) => ({
  lines: variantIds.map((variantId) => ({ variantId })),
});

describe.each(STORES)('orders in %s', (kind) => {
  test('reads 30 days back from its first run, and backfills when since is moved earlier', async () => {
    const shop = await openStore(kind, { orders: [daysAgo(45), daysAgo(29), daysAgo(1)] });
    await shop.sync();
    expect(await shop.ids()).toEqual(['1002', '1003']);

    // The default does not move on with the days, and an old order that changes stays out.
    await shop.clock.sleep(2 * DAY_MS);
    for (const id of ['1001', '1002']) shop.orders.update(id, { state: 'cancelled' });
    expect(await shop.sync()).toMatchObject({ mode: 'incremental', counts: { updated: 1 } });
    expect(await shop.ids()).toEqual(['1002', '1003']);

    const earlier = shop.connect({ since: dateOf(45) });
    expect(await shop.sync({ connection: earlier })).toMatchObject({
      mode: 'full',
      reason: 'since was moved earlier',
      counts: { created: 1 },
    });
    expect((await shop.sync({ connection: earlier })).mode).toBe('incremental');

    await shop.sync({ connection: shop.connect({ since: dateOf(2) }), mode: 'full' });
    expect(await shop.ids()).toEqual(['1001', '1002', '1003']);
  });

  test('are read while the products are, and written after them with their items', async () => {
    const shop = await openStore(kind, {
      products: [plainProduct(1, 'MUG')],
      orders: [orderOf('1')],
    });
    const events = new EventEmitter();
    const ordersRead = once(events, 'read');
    const [products, orders] = shop.connect().streams;
    const streams = [
      {
        ...products,
        async *scan(context) {
          await ordersRead;
          yield* products.scan(context);
        },
      },
      {
        ...orders,
        async *scan(context) {
          yield* orders.scan(context);
          events.emit('read');
        },
      },
    ];

    const result = await shop.sync({ connection: { ...shop.connect(), streams } });
    expect(result).toMatchObject({ warnings: [], tables: { sales_line: { updated: 0 } } });
    expect(await shop.links()).toEqual(['MUG']);
  });

  test('makes at most 3 calls when nothing has changed', async () => {
    const shop = await openStore(kind, { orders: [daysAgo(1), daysAgo(2)] });
    await shop.sync();
    const before = shop.calls.length;
    expect((await shop.sync(ONLY_ORDERS)).counts.seen).toBe(0);
    expect(shop.calls.length - before).toBeLessThanOrEqual(3);
  });

  test('reads open orders again each hour, for what moved no time', async () => {
    const shop = await openStore(kind, {
      orders: [daysAgo(1), { ...daysAgo(1), state: 'closed' }],
    });
    await shop.sync();
    shop.orders.update('1001', { state: 'cancelled' }, { keepsTime: true });
    expect((await shop.sync()).counts.seen).toBe(0);
    await shop.clock.sleep(60 * MINUTE_MS);
    expect((await shop.sync()).counts).toMatchObject({ seen: 1, updated: 1 });
    expect((await shop.live('sales_header'))[0].status).toBe('cancelled');
  });

  test.each(DIALECTS)(
    'links a line when its product arrives, and keeps the link once it is gone, on %s',
    async (dialect) => {
      const products = [
        plainProduct(10, 'TWIN'),
        plainProduct(20, 'TWIN'),
        sizedProduct(30, 'CAP', ['CAP-S', 'CAP-M']),
      ];
      const shop = await openStore(kind, {
        dialect,
        products,
        orders: [orderOf('10', '20', '32', undefined)],
      });
      await shop.sync(ONLY_ORDERS);
      expect(await shop.links()).toEqual([null, null, null, null]);

      await shop.sync({ streams: ['products'] });
      const [first, second, cap] = await shop
        .rows('item_variant_extension')
        .then((rows) => ['10', '20', '32'].map((id) => rows.find((row) => row.external_id === id)));
      const links = [first.item_no, second.item_no, `${cap.item_no}/CAP-M`, null];
      expect(first.item_no).not.toBe(second.item_no);
      expect(await shop.links()).toEqual(links);

      shop.catalogue.remove('20');
      await shop.sync({ mode: 'full' });
      expect(await shop.links()).toEqual(links);
    },
  );

  test('marks a deleted order with all its rows, and a line that an edit took out', async () => {
    const shop = await openStore(kind, { orders: [{}, { lines: [{}, {}] }] });
    shop.orders.refund('1001', { amount: 100 });
    await shop.sync();
    shop.orders.remove('1001');
    shop.orders.update('1002', { lines: [{ id: '5003' }] });
    await shop.clock.sleep(60 * MINUTE_MS);
    expect((await shop.sync()).counts).toMatchObject({ updated: 1, deleted: 1 });
    expect(await shop.ids()).toEqual(['1002']);
    expect((await shop.live('sales_line')).map((row) => row.external_id)).toEqual(['5003']);
    expect(await shop.rows('sales_line')).toHaveLength(3);
    expect(await shop.rows('sales_refund')).toMatchObject([{ sync_status: 'deleted' }]);
  });

  test('reads new orders by id, but none from before since', async () => {
    const shop = await openStore(kind, { orders: [daysAgo(40)] });
    await shop.sync();
    shop.orders.add({});
    shop.orders.add({});
    const connection = shop.connect();
    const run = await refreshRecords(
      shop.database,
      connection,
      connection.streams.at(-1),
      ['1001', '1003', '9'],
      undefined,
      { clock: shop.clock },
    );
    expect(run.error).toBeNull();
    expect(await shop.ids()).toEqual(['1003']);
  });

  test('lacks no scope with a full token', async () => {
    const shop = await openStore(kind);
    const connection = shop.connect();
    expect(await connection.streams.at(-1).missingScopes(createContext(connection))).toEqual([]);
  });
});

test('orders are synced while a scan of the products is under way', async () => {
  const shop = await openStore('bigcommerce', {
    products: [plainProduct(10, 'MUG')],
    orders: [orderOf('10')],
  });
  let orders = null;
  shop.onCall(async ({ url }) => {
    if (url.includes('include=variants')) orders ??= await shop.sync(ONLY_ORDERS);
  });
  await shop.sync({ streams: ['products'] });
  expect(orders.counts.created).toBe(1);
  expect(await shop.links()).toEqual(['MUG']);
});
