import { readFileSync } from 'node:fs';
import { createConnection } from '@shelfsync/commerce';
import { testDatabase } from '@shelfsync/database/test/databases';
import { createContext, syncConnection } from '@shelfsync/sync';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startWooCommerce } from '../simulator/index.ts';
import woocommerce from '../src/index.ts';

async function open(options = {}, orders = {}) {
  const store = await startWooCommerce(options);
  onTestFinished(() => store.close());
  const { open, rows } = await testDatabase();
  const database = await open();
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = woocommerce.settings.parse(keys);
  const connection = createConnection({
    name: 'web',
    connector: woocommerce,
    settings,
    baseUrl,
    streams: { orders },
  });
  return {
    ...store,
    rows,
    connection,
    sync: () => syncConnection(database, connection, { streams: ['orders'] }),
  };
}

describe.skipIf(noPublicData)('the orders of a real store', () => {
  test('add up to its own totals, with coupons, shipping, a fee, refunds and a deleted product', async () => {
    const { exchanges } = JSON.parse(readFileSync(publicData('woocommerce/orders.json'), 'utf8'));
    const recorded = (note: string) =>
      exchanges.find((it) => it.note.startsWith(note)).response.body;
    const shop = await open();
    shop.onCall(({ url }) => {
      const [, id] = /\/orders\/(\d+)\/refunds/.exec(url) ?? [];
      if (!url.includes('/orders')) return undefined;
      let list = recorded(url.includes('status=trash') ? 'Orders in the trash' : 'Orders:');
      if (id) list = recorded('All refunds').filter(({ parent_id }) => `${parent_id}` === id);
      return {
        status: 200,
        headers: { 'content-type': 'application/json', 'x-wp-totalpages': '1' },
        body: JSON.stringify(list),
      };
    });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });

    expect(await shop.rows('sales_header')).toMatchObject([
      {
        no: '402',
        status: 'open',
        payment_status: 'partially_refunded',
        total: 108.37,
        tax: 8.51,
        refunded: 11.8,
        ordered_at: '2026-12-21T04:52:49.000Z',
        customer_name: 'Ada Example',
        ship_to: { address1: '1 Sample Street', address2: null, country: 'US' },
      },
      { no: '403', status: 'open', payment_status: 'pending', total: 10.14, refunded: 0 },
      { no: '404', status: 'closed', payment_status: 'refunded', total: 3.26, refunded: 3.26 },
    ]);
    const lines = await shop.rows('sales_line');
    expect(lines.filter(({ type }) => type === 'other')).toEqual([]);
    const shown = (it) => [
      it.type,
      it.variant_id,
      it.description,
      it.quantity,
      it.current_quantity,
      it.unit_price,
      it.discount,
      it.amount,
    ];
    expect(
      lines
        .filter(({ order_id }) => order_id === '402')
        .sort((a, b) => a.line_no - b.line_no)
        .map(shown),
    ).toEqual([
      ['item', '396', 'Café Mug & Saucer', 3, 2, 12.99, 6.38, 32.59],
      ['item', '400', 'Trail Tee - S, Moss', 2, 2, 19.99, 5.66, 34.32],
      ['item', '401', 'Trail Tee - M', 1, 1, 27, 3.55, 23.45],
      ['shipping', null, 'Flat rate', 1, 1, 7.5, 0, 7.5],
      ['fee', null, 'Gift wrap', 1, 1, 2, 0, 2],
    ]);
    expect(lines.find(({ description }) => description === 'Discontinued Spoon')).toMatchObject({
      variant_id: null,
      sku: null,
    });
    expect((await shop.rows('sales_refund')).map(({ amount, lines }) => [amount, lines])).toEqual([
      [11.8, [{ line_id: '53', quantity: 1, amount: 10.86, tax: 0.94 }]],
      [3.26, []],
    ]);
  });
});

test('personalData: false asks for no address, note or IP address', async () => {
  const shop = await open({ orders: [{ isTest: true }] }, { personalData: false });
  await shop.sync();
  const lists = shop.calls.filter(({ url }) => url.includes('/orders'));
  const asked = lists.flatMap(({ url }) =>
    new URL(url, shop.url).searchParams.get('_fields').split(','),
  );
  expect(asked).toContain('line_items');
  expect(asked.filter((name) => /^(billing|shipping|customer_.*)$/.test(name))).toEqual([]);
  expect(await shop.rows('sales_header')).toMatchObject([
    { total: 10, is_test: true, email: null },
  ]);
});

test('a key whose user may not read orders is told which capability it lacks', async () => {
  const shop = await open();
  shop.fail({ status: 403 });
  expect(
    await shop.connection.streams.at(-1).missingScopes(createContext(shop.connection)),
  ).toEqual(['read_private_shop_orders']);
});
