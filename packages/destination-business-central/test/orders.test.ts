import { renameConnection } from '@shelfsync/database';
import { deliverTo, dismissFlags, listDeliveryProblems } from '@shelfsync/delivery';
import { describe, expect, test } from 'vitest';
import { errorResult } from '../simulator/index.ts';
import { erp, ORDERS, SHOPPER, writes } from './erp.ts';

const LINES = [
  { item_no: 'BELL', variant_code: 'RED', quantity: 2, unit_price: 10, discount: 3 },
  { type: 'shipping', description: 'Courier', unit_price: 4.5 },
];
const isCreate = writes('POST', 'salesOrders');

async function shop(orders = {}) {
  const it = await erp({ orders: { ...ORDERS, ...orders } });
  await it.put('item', { no: 'BELL', description: 'Bell', unit_price: 12 });
  await it.put('item_variant', { item_no: 'BELL', code: 'RED' });
  await it.order({ external_id: '1001' }, LINES);
  const references = () =>
    [...it.sets.salesOrders.all, ...it.sets.salesInvoices.all]
      .map((it) => it.externalDocumentNumber)
      .sort();
  /** Stops a run just after the company has performed its first such write. */
  const killAfter = async (method, set) => {
    const stop = new AbortController();
    it.simulator.onOperation(
      (op) => void (op.method === method && op.url.includes(set) && stop.abort()),
    );
    expect((await it.deliver({ signal: stop.signal })).status).toBe('interrupted');
    it.simulator.heal();
  };
  const problems = () => listDeliveryProblems(it.database);
  return { ...it, references, killAfter, problems };
}

test('an order has its lines, discount, accounts, currency and address', async () => {
  const { deliver, order, sets, simulator } = await shop();
  simulator.company.priceList.set('BELL', 99);
  const more = [
    { type: 'tip', unit_price: 1 },
    { type: 'other', unit_price: -0.01 },
    { type: 'fee', unit_price: 0 },
  ];
  await order({ external_id: '1001', currency: 'EUR' }, [...LINES, ...more]);

  expect(await deliver()).toMatchObject({
    status: 'succeeded',
    tables: { sales_header: { created: 1 } },
  });
  expect(sets.salesOrders.all).toMatchObject([
    {
      externalDocumentNumber: 'WEB-#1001',
      customerNumber: '10000',
      orderDate: '2030-01-15',
      currencyCode: 'EUR',
      shipToName: 'Shopper Surname',
      shipToPostCode: '78701',
      totalAmountIncludingTax: 22.49,
    },
  ]);
  expect(sets.salesOrderLines.all).toMatchObject([
    {
      lineObjectNumber: 'BELL',
      itemVariantId: sets.itemVariants.all[0].id,
      quantity: 2,
      unitPrice: 10,
      discountAmount: 3,
    },
    { lineObjectNumber: '40250', description: 'Courier', unitPrice: 4.5 },
    { lineObjectNumber: '40940', unitPrice: 1 },
    { lineObjectNumber: '40940', unitPrice: -0.01 },
  ]);
  expect(await deliver()).toMatchObject({ sent: [], calls: 2 });
});

test('only paid, real, standing orders from the stated day on are delivered', async () => {
  const { deliver, order, put, references } = await shop();
  await order({ external_id: '1', payment_status: 'pending' }, LINES);
  await order({ external_id: '2', is_test: true }, LINES);
  await order({ external_id: '3', status: 'cancelled' }, LINES);
  await order({ external_id: '4', ordered_at: '2029-12-31T23:59:59.000Z' }, LINES);
  await order({ external_id: '5', sync_status: 'deleted' }, LINES);
  await deliver();
  expect(references()).toEqual(['WEB-#1001']);
  await put('sales_header', { connection: 'web', external_id: '1', payment_status: 'paid' });
  await deliver();
  expect(references()).toEqual(['WEB-#1', 'WEB-#1001']);
});

test('without any stated day, orders from before the first run are left out', async () => {
  const { deliver, order, references, clock } = await shop({ since: undefined });
  expect((await deliver()).warnings).toEqual([expect.stringMatching(/from 2030-02-01 on/)]);
  await order({ external_id: '2', ordered_at: '2030-02-01T13:00:00.000Z' }, LINES);
  await clock.sleep(3 * 86_400_000);
  await deliver();
  expect(references()).toEqual(['WEB-#2']);
});

describe('an order is created once', () => {
  test.each(['cut', 'reset', 'throttle', { status: 500 }, { status: 504 }, { status: 408 }])(
    'after %o',
    async (fault) => {
      const { deliver, simulator, sets } = await shop();
      simulator.fail(fault, { when: isCreate });
      expect((await deliver()).status).toBe('succeeded');
      expect(sets.salesOrders.all).toMatchObject([{ totalAmountIncludingTax: 21.5 }]);
    },
  );

  test('after a kill, which also leaves its discount to be set', async () => {
    const { deliver, killAfter, sets } = await shop();
    await killAfter('POST', 'salesOrders');
    expect(sets.salesOrders.all).toMatchObject([{ totalAmountIncludingTax: 24.5 }]);
    expect((await deliver()).status).toBe('succeeded');
    expect(sets.salesOrders.all).toMatchObject([{ totalAmountIncludingTax: 21.5 }]);
  });

  test('when it was invoiced before the next run', async () => {
    const { deliver, killAfter, sets, simulator, references } = await shop();
    await killAfter('PATCH', 'salesOrderLines');
    simulator.sales.shipAndInvoice(sets.salesOrders.all[0]);
    expect(await deliver()).toMatchObject({ status: 'succeeded', sent: [] });
    expect(references()).toEqual(['WEB-#1001']);
  });

  test('when two stores, or two orders of one store, have the same number', async () => {
    const { deliver, order, references, sql } = await shop();
    await order({ connection: 'outlet', external_id: '1001' }, LINES);
    await order({ external_id: '1002', no: '#1001' }, LINES);
    await order({ external_id: '1003', no: '7'.repeat(40) }, LINES);
    await deliver();
    const expected = [/^7{26}-\w{8}$/, /^OUTLET-#1001$/, /^WEB-#1001$/, /^WEB-#1001-\w{8}$/];
    expect(references()).toEqual(expected.map((it) => expect.stringMatching(it)));

    await sql('delete from shelfsync_delivery');
    expect(await deliver()).toMatchObject({ status: 'succeeded', sent: [] });
  });

  test('when its connection is renamed', async () => {
    const { deliver, database } = await shop();
    await deliver();
    await database.transaction((it) => renameConnection(it, 'web', 'shop'));
    expect((await deliver()).sent).toEqual([]);
  });

  test('when its connection is renamed just before it is sent', async () => {
    const { deliver, database, simulator, references } = await shop();
    const stop = simulator.onCall(async ({ url }) => {
      if (!url.includes('salesInvoices')) return;
      stop();
      await database.transaction((it) => renameConnection(it, 'web', 'shop'));
    });
    expect((await deliver()).errorCode).toBe('SUPERSEDED');
    await deliver();
    expect(references()).toEqual(['SHOP-#1001']);
  });

  test('with two workers', async () => {
    const { deliver, open, destination, clock, references } = await shop();
    const other = await open();
    const runs = await Promise.all([deliver(), deliverTo(other, destination(), { clock })]);
    expect(runs.map(({ errorCode }) => errorCode).sort()).toEqual(['BUSY', undefined]);
    expect(references()).toHaveLength(1);
  });

  test('when the request that got no answer arrives after its replacement', async () => {
    const { deliver, simulator, sets, clock } = await shop();
    simulator.fail({ status: 504 }, { when: isCreate });
    await deliver();
    const [kept] = sets.salesOrders.all;
    simulator.sales.createOrder(JSON.parse(simulator.calls.find(isCreate).body).requests[0].body);

    expect((await deliver()).warnings).toEqual([
      expect.stringMatching(/second draft of WEB-#1001/),
    ]);
    expect(sets.salesOrders.all).toEqual([kept]);
    await clock.sleep(21 * 60_000);
    await deliver();
    expect((await deliver()).calls).toBe(2);
  });

  test('and not again after it is deleted by hand, which a full run flags', async () => {
    const { deliver, simulator, sets, problems } = await shop();
    await deliver();
    simulator.sales.removeOrder(sets.salesOrders.all[0]);
    expect(await deliver({ full: true, retryRejects: true })).toMatchObject({
      status: 'partial',
      sent: [],
    });
    expect(await problems()).toMatchObject([
      { status: 'flagged', reason: expect.stringMatching(/missing/) },
    ]);
  });
});

test("without a prefix, another customer's order of that number is not taken for ours", async () => {
  const { deliver, sets, references } = await shop({ prefixes: { web: '' } });
  sets.salesOrders.add({ number: 'X', externalDocumentNumber: '#1001', customerNumber: '20000' });
  await deliver();
  expect(references()).toEqual(['#1001', '#1001']);
});

test('a correction that is rolled back, though its first part shows 200, is sent again', async () => {
  const { deliver, order, simulator, sets } = await shop();
  await order({ external_id: '1001' }, [LINES[0], LINES[0]]);
  let patches = 0;
  const deadlock = errorResult({
    status: 409,
    code: 'Internal_ServerError',
    message: 'Deadlocked.',
  });
  simulator.onOperation(({ method }) =>
    method === 'PATCH' && ++patches === 2 ? deadlock : undefined,
  );
  expect((await deliver()).status).toBe('succeeded');
  expect(sets.salesOrders.all).toMatchObject([{ totalAmountIncludingTax: 34 }]);
});

describe('a person is told', () => {
  test("when the total is not the store's", async () => {
    const { deliver, simulator, problems, database } = await shop();
    simulator.company.taxPercent = 10;
    expect((await deliver()).status).toBe('partial');
    expect(await problems()).toMatchObject([
      {
        status: 'flagged',
        reason: 'Its total is 23.65 USD in the destination, but 21.5 USD in the store.',
      },
    ]);
    expect(await deliver()).toMatchObject({
      status: 'succeeded',
      warnings: [expect.stringMatching(/Flagged/)],
    });
    await dismissFlags(database, 'erp', ['web-#1001']);
    expect((await deliver()).warnings).toEqual([]);
  });

  test.each([
    ['refunded 5', { refunded: 5, payment_status: 'partially_refunded' }, LINES],
    ['cancelled', { status: 'cancelled' }, LINES],
    ['deleted', { sync_status: 'deleted' }, LINES],
    ['total went from 21.5 to 31.5', {}, [{ ...LINES[0], quantity: 3 }, LINES[1]]],
    ['quantity of 1', {}, [{ ...LINES[0], current_quantity: 1 }, LINES[1]]],
    ['address', { ship_to: { ...SHOPPER.ship_to, city: 'Elsewhere' } }, LINES],
  ])('of a later change (%s), and the order stays as it is', async (words, header, lines) => {
    const { deliver, order, problems } = await shop();
    await deliver();
    await order({ external_id: '1001', ...header }, lines);
    expect(await deliver()).toMatchObject({ status: 'partial', sent: [] });
    expect(await problems()).toMatchObject([
      { status: 'flagged', reason: expect.stringContaining(words) },
    ]);
  });

  test('of a refund from before the delivery', async () => {
    const { deliver, order, problems, references } = await shop();
    await order({ external_id: '1001', refunded: 5, payment_status: 'partially_refunded' }, LINES);
    await deliver();
    expect([references(), await problems()]).toMatchObject([
      ['WEB-#1001'],
      [{ status: 'flagged' }],
    ]);
  });

  test('nothing of a shipment, or of an erased address', async () => {
    const { deliver, order, problems } = await shop();
    await deliver();
    await order(
      { external_id: '1001', status: 'closed', fulfillment_status: 'fulfilled', ship_to: null },
      LINES,
    );
    await deliver();
    expect(await problems()).toEqual([]);
  });
});

test('an order that is refused leaves nothing behind, and is tried again when its item changes', async () => {
  const { deliver, put, references, problems } = await shop();
  await put('item', { no: 'BELL', blocked: true });
  expect((await deliver()).status).toBe('partial');
  expect([references(), await problems()]).toMatchObject([
    [],
    [{ reason: expect.stringMatching(/^Blocked must/) }],
  ]);
  expect((await deliver()).sent).toEqual([]);
  await put('item', { no: 'BELL', blocked: false });
  expect((await deliver()).status).toBe('succeeded');
  expect(references()).toHaveLength(1);
});

test('a line without an item holds its order back, unless it has an account', async () => {
  const { deliver, order, problems, sets } = await shop();
  await order({ external_id: '1001' }, [{ sku: 'ODD', unit_price: 5 }, LINES[1]]);
  await deliver();
  expect(await problems()).toMatchObject([
    { reason: expect.stringMatching(/Line 1 \(SKU ODD\) has no item/) },
  ]);
  const accounts = { ...ORDERS.accounts, unknownItem: '40940' };
  await deliver({ settings: { orders: { ...ORDERS, accounts } } });
  expect(sets.salesOrders.all).toMatchObject([{ totalAmountIncludingTax: 9.5 }]);
});

test('an awkward address is cut to fit, with a warning', async () => {
  const { deliver, order, sets } = await shop();
  const ship_to = { ...SHOPPER.ship_to, city: `${'x'.repeat(29)}😀`, phone: '555 ext. 2' };
  await order({ external_id: '1001', email: 'no address', ship_to }, LINES);
  expect((await deliver()).warnings).toEqual([
    expect.stringMatching(/shipToCity, email, phoneNumber/),
  ]);
  expect(sets.salesOrders.all).toMatchObject([
    { shipToCity: 'x'.repeat(29), email: '', phoneNumber: '' },
  ]);
});

test('personal data is in nothing that is kept, even when an error quotes it', async () => {
  const { deliver, order, simulator, sql } = await shop();
  const { notes } = await deliver({ dryRun: true });
  expect(notes.at(-1)).toMatchObject({
    kind: 'create',
    values: { customerNumber: '10000', shipToName: '***' },
  });
  await order({ external_id: '1002' }, LINES);
  const error = {
    status: 400,
    code: 'Application_DialogException',
    message: 'We do not ship to 12 Example Street.',
  };
  simulator.onOperation(({ body }) =>
    body?.externalDocumentNumber === 'WEB-#1002' ? errorResult(error) : undefined,
  );
  const run = await deliver({ history: { bodies: 'all' } });
  expect(run.notes).toMatchObject([{ reason: 'We do not ship to ***.' }]);

  const kept = await Promise.all(
    ['delivery', 'message', 'run'].map((it) => sql(`select * from shelfsync_${it}`)),
  );
  expect(JSON.stringify([kept, notes])).not.toMatch(
    /Surname|Example Street|Exampleton|shopper@|5550001234/,
  );
});
