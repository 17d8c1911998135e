import { readFileSync } from 'node:fs';
import { compileItemMapping, createConnection, mapDocument } from '@shelfsync/commerce';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startBigCommerce } from '../simulator/index.ts';
import { bigcommerce } from '../src/index.ts';
import { mapping } from '../src/orders/mapping.ts';

const json = (body) => ({
  status: 200,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const linesOf = (count: number) => Array.from({ length: count }, () => ({}));

async function open(options = {}) {
  const clock = skippingClock();
  const store = await startBigCommerce({ clock, ...options });
  onTestFinished(() => store.close());
  const { open, rows } = await testDatabase();
  const database = await open();
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = bigcommerce.settings.parse(keys);
  const connection = createConnection({
    name: 'web',
    connector: bigcommerce,
    settings,
    baseUrl,
    streams: { orders: {} },
  });
  async function sync() {
    await clock.sleep(600_000);
    return (await syncConnection(database, connection, { clock, streams: ['orders'] })).streams[0];
  }
  return { ...store, rows, sync };
}

async function mapped(order) {
  const header = { id: 1, status_id: 11, default_currency_code: 'USD' };
  return mapDocument(compileItemMapping(mapping), [{ ...header, ...order }]);
}

describe.skipIf(noPublicData)('a real order', () => {
  const read = (name: string) =>
    JSON.parse(readFileSync(publicData(`bigcommerce/${name}.json`), 'utf8'));

  test('of 2022 is skipped as an unfinished checkout, and once placed adds up to its total', async () => {
    const { order, products } = read('vsf-order-2022');
    const shop = await open();
    shop.onCall(({ url }) => {
      if (url.includes('/v2/orders?')) return json([order]);
      if (url.includes('/127/'))
        return json(url.includes('products') ? products : [order.billing_address]);
    });
    expect(await shop.sync()).toMatchObject({ error: null, counts: { seen: 0 } });

    Object.assign(order, { status_id: 11, is_deleted: false });
    expect(await shop.sync()).toMatchObject({ error: null, warnings: [] });
    expect(await shop.rows('sales_header')).toMatchObject([
      {
        no: '127',
        currency: 'PLN',
        total: 34.95,
        is_test: true,
        ordered_at: '2022-01-11T12:01:04.000Z',
        ship_to: { country: 'PL' },
      },
    ]);
    expect(await shop.rows('sales_line')).toMatchObject([
      { variant_id: '68', sku: 'OCG', unit_price: 34.95, discount: 0, amount: 34.95 },
    ]);
  });

  test('of 2013, whose lines were not recorded, keeps its total and says what is not itemised', async () => {
    const [order] = read('ruby-orders-2013').exchanges[0].body;
    const { records, warnings } = await mapped({ ...order, products: [], shipping_addresses: [] });
    expect(records.sales_header).toMatchObject([
      { no: '100', total: 158.95, status: 'open', customer_name: null },
    ]);
    expect(records.sales_line).toMatchObject([{ type: 'other', amount: 158.95 }]);
    expect(warnings).toEqual([expect.stringContaining('order 100')]);
  });
});

test.each([
  [true, { unit_price: 2500, discount: 100, amount: 2400 }],
  [undefined, { unit_price: 2369.6667, discount: 94.79, amount: 2274.88 }],
])(
  "a line's totals are before its discount, and its tax after (tax included: %s)",
  async (included, expected) => {
    const sums = {
      price_ex_tax: '2369.6667',
      price_inc_tax: '2500.0000',
      total_tax: '125.1200',
      discounted_total_inc_tax: '2400.0000',
    };
    const products = [
      { id: 5, quantity: 1, ...sums, applied_discounts: [{ amount: '100.0000', target: 'order' }] },
    ];
    const { records } = await mapped({
      is_tax_inclusive_pricing: included,
      total_inc_tax: '2400.0000',
      total_tax: '125.1200',
      discount_amount: '100.0000',
      products,
    });
    expect(records.sales_line).toMatchObject([expected]);
  },
);

test('handling and wrapping are fees, and a declined refund is none', async () => {
  const cost = (name, amount) => ({
    [`${name}_cost_ex_tax`]: amount,
    [`${name}_cost_inc_tax`]: amount,
  });
  const refund = (id, ...declined) => ({
    id,
    total_amount: declined.length,
    payments: declined.map((is_declined) => ({ amount: 1, is_declined })),
  });
  const refunds = [refund(1, true), refund(2, true, false)];
  const { records } = await mapped({
    total_inc_tax: '5.0000',
    ...cost('handling', '2.0000'),
    ...cost('wrapping', '3.0000'),
    refunds,
  });
  expect(
    records.sales_line.map(({ external_id, type, amount }) => [external_id, type, amount]),
  ).toEqual([
    ['handling', 'fee', 2],
    ['wrapping', 'fee', 3],
  ]);
  expect(records.sales_refund).toMatchObject([{ external_id: '2', amount: 1 }]);
});

test.each([
  ['cut at 50 lines', { lines: linesOf(260) }, 260],
  ['missing', { lines: linesOf(3), raw: { consignments: { shipping: [] } } }, 3],
  ['in the older shape', { lines: linesOf(2), raw: { consignments: [] } }, 2],
])('reads the lines by themselves when the consignments are %s', async (_, order, count) => {
  const shop = await open({ orders: [order] });
  expect(await shop.sync()).toMatchObject({ error: null, warnings: [] });
  expect(await shop.rows('sales_line')).toHaveLength(count);
  expect((await shop.rows('sales_header'))[0].ship_to).toMatchObject({ city: 'Exampleton' });
});

test("a refund that leaves its order's time alone arrives with the next run", async () => {
  const shop = await open({ orders: [{ state: 'closed' }, {}] });
  await shop.sync();
  shop.orders.refund('1001', { amount: 250 }, { keepsTime: true });
  expect((await shop.sync()).counts).toMatchObject({ seen: 1, updated: 1 });
  expect((await shop.rows('sales_header'))[0].refunded).toBe(2.5);
});

test('a list that ignores min_id fails the run', async () => {
  const shop = await open();
  shop.onCall(({ url }) =>
    url.includes('/v2/orders?')
      ? json([
          { id: 1, status_id: 0 },
          { id: 2, status_id: 0 },
        ])
      : undefined,
  );
  expect((await shop.sync()).error).toContain('order 1 came after 2');
});
