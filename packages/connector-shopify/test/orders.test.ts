import { describe, expect, test } from 'vitest';
import { shopify } from '../src/index.ts';
import { DAY_MS, money, openOrders } from './order-shop.ts';
import { answer, HOUR_MS, sends, times, variablesOf } from './shop.ts';

const mug = { id: '1', sku: 'MUG', title: 'Mug', variants: [{ id: '11' }] };

describe("an order's rows", () => {
  test('are a header, its lines, their shipments and its refunds', async () => {
    const shop = await openOrders({ products: [mug] });
    const { createdAt } = shop.orders.add({
      isTest: true,
      lines: [
        {
          id: '1',
          variantId: '11',
          quantity: 3,
          unitPrice: 1000,
          discount: 100,
          orderDiscount: 200,
          tax: 270,
        },
        { id: '2', type: 'shipping', unitPrice: 500, discount: 100, tax: 40 },
      ],
    });
    shop.orders.fulfill('1001', {
      trackingNumber: 'A1, A2',
      lines: [{ lineId: '1', quantity: 1 }],
    });
    shop.orders.refund('1001', {
      lines: [
        { lineId: '1', quantity: 1 },
        { lineId: '2', quantity: 1 },
      ],
    });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });

    const at = new Date(createdAt).toISOString();
    const { header, lines, shipments, refunds } = await shop.order();
    expect(header).toMatchObject({
      no: '#1001',
      ordered_at: at,
      status: 'open',
      payment_status: 'partially_refunded',
      fulfillment_status: 'partial',
      is_test: true,
      currency: 'USD',
      prices_include_tax: false,
      tax: 3.1,
      total: 34.1,
      refunded: 14.3,
      customer_name: 'Shopper Surname1001',
      email: 'shopper1001@example.com',
      attributes: { current_total: 19.8 },
    });
    expect(header.ship_to).toEqual({
      name: 'Shopper Surname1001',
      company: null,
      address1: '1001 Example Street',
      address2: null,
      city: 'Exampleton',
      region: 'TX',
      postal_code: '78701',
      country: 'US',
      phone: '+15550001001',
    });
    expect(lines).toMatchObject([
      {
        external_id: '1',
        type: 'item',
        item_no: 'MUG',
        quantity: 3,
        current_quantity: 2,
        unit_price: 10,
        discount: 3,
        tax: 2.7,
        amount: 27,
      },
      {
        external_id: 'shipping-2',
        type: 'shipping',
        item_no: null,
        quantity: 1,
        current_quantity: 0,
        discount: 1,
        tax: 0.4,
        amount: 4,
      },
    ]);
    expect(shipments).toMatchObject([
      {
        line_id: '1',
        quantity: 1,
        location: 'Main warehouse',
        tracking_number: 'A1, A2',
        shipped_at: at,
      },
    ]);
    expect(refunds).toMatchObject([
      {
        amount: 14.3,
        refunded_at: at,
        lines: [
          { line_id: '1', quantity: 1, amount: 9, tax: 0.9 },
          { line_id: 'shipping-2', quantity: 1, amount: 4, tax: 0.4 },
        ],
      },
    ]);
  });

  const duties = [
    { id: 'gid://shopify/Duty/9', price: money(4), taxLines: [{ priceSet: money(1) }] },
  ];
  test.each([
    [
      'a discount on the order comes off before tax',
      { lines: [{ unitPrice: 10000, orderDiscount: 2000, tax: 800 }] },
      88,
      ['item 80'],
    ],
    [
      'included tax is not added again, nor moved between lines',
      {
        taxIncluded: true,
        lines: [
          { unitPrice: 1100, tax: 100 },
          { unitPrice: 2200, tax: 200 },
        ],
      },
      33,
      ['item 11', 'item 22'],
    ],
    [
      'a tip counts once',
      { lines: [{}, { type: 'tip', unitPrice: 150 }] },
      11.5,
      ['item 10', 'tip 1.5'],
    ],
    ['a custom line named Tip is no tip', { lines: [{ title: 'Tip' }] }, 10, ['item 10']],
    [
      'a gift card and a fee are lines',
      { lines: [{ type: 'gift_card' }, { type: 'fee', unitPrice: 200, tax: 20 }] },
      12.2,
      ['gift_card 10', 'fee 2'],
    ],
    [
      'a duty is a fee',
      { lines: [{ raw: { duties } }], raw: { totalPriceSet: money(15), totalTaxSet: money(1) } },
      15,
      ['item 10', 'fee 4'],
    ],
    [
      'an included duty is none',
      { lines: [{ raw: { duties } }], raw: { dutiesIncluded: true } },
      10,
      ['item 10'],
    ],
    [
      'a currency has no decimals',
      { currency: 'ISK', lines: [{ unitPrice: 2990, tax: 718 }] },
      3708,
      ['item 2990'],
    ],
    [
      'a currency has three decimals',
      { currency: 'KWD', lines: [{ quantity: 3, unitPrice: 1005, discount: 1 }] },
      3.014,
      ['item 3.014'],
    ],
    [
      'shipping lines have no id',
      { lines: times(3, () => ({ type: 'shipping', raw: { id: null } })) },
      30,
      times(3, () => 'shipping 10'),
    ],
    [
      'an edit removed units and shipping',
      {
        lines: [
          { quantity: 2, removed: 1 },
          { type: 'shipping', removed: 1 },
        ],
      },
      30,
      ['item 20', 'shipping 10'],
    ],
  ])('add up when %s', async (_, order, total, expected) => {
    const shop = await openOrders({ orders: [order] });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });
    const { header, lines } = await shop.order();
    expect(header.total).toBe(total);
    expect(lines.map(({ type, amount }) => `${type} ${amount}`).sort()).toEqual(expected.sort());
  });

  test("hold refunded shipping in the shopper's currency, with its tax if prices include it", async () => {
    const lines = [{ id: '2', type: 'shipping', unitPrice: 1240, tax: 240 }];
    const shop = await openOrders({
      currency: 'GBP',
      orders: [{ currency: 'ISK', exchangeRate: 0.006, taxIncluded: true, lines }],
    });
    shop.orders.refund('1001', { lines: [{ lineId: '2', quantity: 1 }] });
    await shop.sync();
    expect(await shop.order()).toMatchObject({
      header: {
        currency: 'ISK',
        total: 1240,
        refunded: 1240,
        attributes: { shop_currency: 'GBP', shop_total: 7.44 },
      },
      refunds: [{ amount: 1240, lines: [{ quantity: 1, amount: 1240, tax: 240 }] }],
    });
  });

  test('count an exchange once', async () => {
    const shop = await openOrders({ orders: [{ lines: [{ id: '1', unitPrice: 3000 }] }] });
    await shop.sync();
    shop.orders.update('1001', { lines: [{ id: '1' }, { id: '2', unitPrice: 2000 }] });
    shop.orders.refund('1001', { amount: 1000, lines: [{ lineId: '1', quantity: 1 }] });
    await shop.sync();
    expect(await shop.order()).toMatchObject({
      header: { total: 50, refunded: 10, attributes: { current_total: 20 } },
      lines: [
        { amount: 30, current_quantity: 0 },
        { amount: 20, current_quantity: 1 },
      ],
    });
  });

  test('keep the item of a line whose variant is deleted, though another has its SKU', async () => {
    const twins = {
      id: '2',
      handle: 'cap',
      variants: [
        { id: '21', sku: 'CAP' },
        { id: '22', sku: 'CAP' },
      ],
    };
    const shop = await openOrders({
      products: [twins],
      orders: [{ lines: [{ variantId: '22' }] }],
    });
    await shop.sync();
    const { lines } = await shop.order();
    expect(lines).toMatchObject([{ variant_id: '22', item_no: 'CAP' }]);
    shop.catalogue.removeVariant('22');
    shop.orders.update('1001', { state: 'closed' });
    await shop.sync();
    expect(await shop.order()).toMatchObject({ header: { status: 'closed' }, lines });
  });

  test('lose a shipment that is cancelled, and sum a line that is in one twice', async () => {
    const shop = await openOrders({ orders: [{ lines: [{ id: '1', quantity: 2 }] }] });
    const shipment = shop.orders.fulfill('1001', {
      location: '',
      lines: times(2, () => ({ lineId: '1', quantity: 1 })),
    });
    await shop.sync();
    expect(await shop.order()).toMatchObject({
      header: { fulfillment_status: 'fulfilled' },
      shipments: [{ quantity: 2, location: null }],
    });
    shop.orders.update('1001', {
      state: 'cancelled',
      fulfillments: [{ ...shipment, isCancelled: true }],
    });
    await shop.sync();
    expect(await shop.order()).toMatchObject({
      header: { status: 'cancelled', fulfillment_status: 'unfulfilled' },
      shipments: [{ sync_status: 'deleted' }],
    });
  });
});

describe('reading orders', () => {
  test('reads every nested list to its end', async () => {
    const shop = await openOrders({
      orders: [{ lines: [...times(290), ...times(3, () => ({ type: 'shipping' }))] }],
    });
    const units = shop.orders.get('1001').lines.map(({ id }) => ({ lineId: id, quantity: 1 }));
    shop.orders.fulfill('1001');
    shop.orders.refund('1001', { lines: units });
    for (const _ of times(12)) shop.orders.refund('1001', { amount: 0 });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });
    const { lines, shipments, refunds } = await shop.order();
    expect([lines, shipments, refunds, refunds[0].lines].map(({ length }) => length)).toEqual([
      293, 290, 13, 293,
    ]);
  });

  test('reads an order again that is edited between two pages of its lines', async () => {
    const shop = await openOrders({ orders: [{ lines: times(31) }] });
    const undo = shop.store.onCall((call) => {
      if (!sends('RestOfOrder')(call)) return;
      undo();
      shop.orders.update('1001', { lines: [...shop.orders.get('1001').lines, {}] });
    });
    expect(await shop.sync()).toMatchObject({ warnings: [] });
    const { header, lines } = await shop.order();
    expect([header.total, lines.length]).toEqual([320, 32]);
  });

  test('goes on from the last page that it stored, unthrottled, and within the cost of one query', async () => {
    const shop = await openOrders({
      orders: times(251),
      plan: { maximumAvailable: 1000, restoreRate: 50 },
    });
    const isSecondPage = (call) => sends('Orders')(call) && 'after' in variablesOf(call);
    shop.store.fail({ status: 402 }, { when: isSecondPage });
    expect((await shop.sync()).streams[1]).toMatchObject({
      error: expect.stringContaining('frozen'),
      counts: { created: 250 },
    });
    const before = shop.store.calls.length;
    expect((await shop.sync()).streams[1]).toMatchObject({
      status: 'succeeded',
      counts: { created: 1 },
    });
    expect(isSecondPage(shop.store.calls.slice(before).find(sends('Orders')))).toBeTruthy();
    expect(
      shop.store.calls.filter(sends('Orders')).every((call) => variablesOf(call).first === 250),
    ).toBe(true);
    expect(shop.store.calls.filter(({ throttled }) => throttled)).toEqual([]);
  });

  test('asks for the fields that a mapping adds, also on later pages of lines', async () => {
    const orders = {
      extends: shopify.streams().orders.mapping,
      tables: [{ extends: 'sales_line', fields: [{ name: 'vendor', type: 'text' }] }],
      mappings: [
        {
          sequence: 1,
          type: 'Element',
          table: 'sales_header',
          field: 'attributes',
          key: 'tags',
          source: 'tags',
        },
        {
          sequence: 2,
          type: 'Element',
          table: 'sales_line',
          field: 'vendor',
          source: '/data/orders/nodes/lineItems/nodes/vendor',
        },
      ],
    };
    const lines = times(31, () => ({ raw: { vendor: 'Ostra' } }));
    const shop = await openOrders({ orders: [{ lines, raw: { tags: ['rush'] } }] }, {}, { orders });
    expect(await shop.sync()).toMatchObject({ error: null, warnings: [] });
    expect(await shop.order()).toMatchObject({
      header: { attributes: { tags: ['rush'] } },
      lines: times(31, () => ({ vendor: 'Ostra' })),
    });
  });

  test('takes three calls when nothing changed, and finds a backdated order', async () => {
    const shop = await openOrders({ orders: [{ state: 'closed' }] });
    await shop.sync();
    expect((await shop.sync()).streams.at(-1).mode).toBe('incremental');
    const before = shop.store.calls.length;
    await shop.sync({ streams: ['orders'] });
    expect(shop.store.calls.length - before).toBe(3);

    shop.orders.add({ raw: { processedAt: '2020-02-03T04:05:06Z' } });
    await shop.sync();
    expect((await shop.order('1002')).header.ordered_at).toBe('2020-02-03T04:05:06.000Z');
  });

  test.each(['incremental', 'full'])(
    'tells a deleted order from one that is too old to see, in a %s run',
    async (mode) => {
      const shop = await openOrders({ orders: times(2) });
      await shop.sync();
      shop.orders.remove('1002');
      await shop.clock.sleep(61 * DAY_MS);
      expect(await shop.sync({ mode })).toMatchObject({ error: null });
      await shop.refresh(['1001']);
      expect((await shop.rows('sales_header')).map((row) => row.sync_status)).toEqual([
        'synced',
        'deleted',
      ]);
    },
  );

  test('reads orders by id, and marks one that was deleted', async () => {
    const shop = await openOrders({ orders: times(3) });
    await shop.sync();
    for (const id of ['1001', '1003']) shop.orders.update(id, { state: 'closed' });
    shop.orders.remove('1002');
    await shop.refresh(['1001', '1002', 'x']);
    const headers = await shop.rows('sales_header');
    expect(headers.map((row) => `${row.status} ${row.sync_status}`)).toEqual([
      'closed synced',
      'open deleted',
      'open synced',
    ]);
  });

  test('finds a hold on an open order, which moves no time', async () => {
    const shop = await openOrders({ orders: [{}] });
    await shop.sync();
    shop.orders.update(
      '1001',
      { raw: { displayFulfillmentStatus: 'ON_HOLD' } },
      { keepsTime: true },
    );
    await shop.clock.sleep(HOUR_MS);
    expect(await shop.sync()).toMatchObject({ error: null });
    expect((await shop.order()).header.attributes.fulfillment).toBe('on_hold');
  });

  test('leaves out orders from before since, and says when Shopify hides some after it', async () => {
    const orders = [100, 70, 10].map((days) => ({
      createdAt: Date.UTC(2030, 0, 1) - days * DAY_MS,
    }));
    const shop = await openOrders({ orders }, { since: '2029-10-01T00:00:00Z' });
    expect((await shop.sync()).warnings).toEqual([expect.stringContaining('read_all_orders')]);
    expect(await shop.rows('sales_header')).toHaveLength(1);
    shop.store.options.scopes = [
      'read_products',
      'read_inventory',
      'read_orders',
      'read_all_orders',
    ];
    expect((await shop.sync({ mode: 'full' })).warnings).toEqual([]);
    expect((await shop.rows('sales_header')).map(({ no }) => no)).toEqual(['#1002', '#1003']);
  });
});

describe('access', () => {
  test('refused details are null, with one warning', async () => {
    const shop = await openOrders({ orders: times(3), protectedData: false });
    expect(await shop.sync()).toMatchObject({
      status: 'succeeded',
      warnings: [expect.stringContaining('personalData: false')],
    });
    expect((await shop.order()).header).toMatchObject({
      total: 10,
      email: null,
      customer_name: null,
      bill_to: { name: null, address1: null, city: 'Exampleton' },
    });
  });

  test('a refused address is null, also when the error has no code', async () => {
    const shop = await openOrders({ orders: [{ billTo: null }] });
    const undo = shop.store.onCall(async (call) => {
      if (!sends('Orders')(call)) return;
      undo();
      const headers = { 'x-shopify-access-token': shop.store.connection.accessToken };
      const real = await fetch(shop.store.url + call.url, {
        method: 'POST',
        headers,
        body: call.body,
      });
      const errors = [{ message: 'Not approved', path: ['orders', 'nodes', 0, 'billingAddress'] }];
      return answer({ ...(await real.json()), errors });
    });
    expect((await shop.sync()).warnings).toHaveLength(1);
    expect((await shop.order()).header).toMatchObject({
      bill_to: null,
      customer_name: 'Shopper Surname1001',
    });
  });

  test('personalData: false asks for none', async () => {
    const shop = await openOrders({ orders: [{}], protectedData: false }, { personalData: false });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });
    expect(shop.store.calls.map(({ body }) => body).join()).not.toMatch(/email|Address|phone/);
    expect((await shop.order()).header).toMatchObject({
      email: null,
      customer_name: null,
      bill_to: null,
      ship_to: null,
    });
  });

  test('a refused variant fails the run, since its line would pass for a custom one', async () => {
    const shop = await openOrders({ products: [mug], orders: [{ lines: [{ variantId: '11' }] }] });
    shop.store.onCall((call) => {
      if (sends('Orders')(call)) shop.store.options.scopes = ['read_orders'];
    });
    const { status, error } = await shop.sync({ streams: ['orders'] });
    expect([status, error]).toEqual(['failed', expect.stringContaining('read_products')]);
    expect(await shop.rows('sales_header')).toEqual([]);
  });

  test('each stream names all the scopes that it lacks', async () => {
    const shop = await openOrders({ scopes: ['write_products'] });
    const { orders, stock } = shopify.streams();
    expect(await orders.missingScopes(shop.context())).toEqual(['read_orders', 'read_locations']);
    expect(await stock.missingScopes(shop.context())).toEqual(['read_inventory', 'read_locations']);
  });
});
