import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listChanges, readTables, SYSTEM_TABLES } from '@shelfsync/database';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { eraseShopper } from '@shelfsync/sales';
import { readSample, reprocessMessages, retryRejects } from '@shelfsync/sync';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { checkConformance, readRecording, recordConnection, replay } from '@shelfsync/testkit';
import { simulatedShopper } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { project } from './command.ts';
import { DAY_MS, openStore, plainProduct, START, STORES } from './order-stores.ts';

const PERSONAL = /Surname\d+|shopper\d+@|Example Street|\+1555|192\.0\.2\.1/i;
const KEEP_ALL = { history: { bodies: 'all' } };
const BLANK = { customer_name: null, email: null, bill_to: null, ship_to: null };

const EMAIL_PATHS = {
  shopify: 'email',
  bigcommerce: 'billing_address/email',
  woocommerce: 'billing/email',
};

/** The names of the tables that hold anyone's details. */
async function tablesWithDetails({ database }) {
  const texts = { changes: await listChanges(database, {}) };
  for (const table of [...SYSTEM_TABLES, ...(await readTables(database)).values()]) {
    if (table.name !== 'shelfsync_change') texts[table.name] = await database.find(table);
  }
  return Object.keys(texts).filter((name) => PERSONAL.test(JSON.stringify(texts[name])));
}

describe.each(STORES)('personal data in %s', (kind) => {
  test('is in the order header alone: not in kept bodies, rejects, events or the change feed', async () => {
    const shop = await openStore(kind, { orders: [{}, {}] });
    shop.orders.fulfill('1001');
    const { mappings } = shop.connect().mappingSources.get('orders');
    const bad = {
      sequence: 999,
      type: 'Element',
      parentSequence: 100,
      table: 'sales_header',
      field: 'attributes',
      key: 'n',
      source: EMAIL_PATHS[kind],
      transform: { as: 'integer' },
    };
    const events = [];
    const onEvent = (event) => event.type !== 'message' && events.push(event);
    const rejecting = shop.connect({}, { mappings: { orders: { mappings: [...mappings, bad] } } });
    expect(
      (await shop.run({ connection: rejecting, onEvent, ...KEEP_ALL })).streams[1].counts.rejected,
    ).toBe(2);
    expect(JSON.stringify(events)).not.toMatch(PERSONAL);
    expect(await tablesWithDetails(shop)).toEqual([]);

    // A retried order has no details until the next run has read it again.
    const retried = await retryRejects(shop.database, shop.connect(), { clock: shop.clock });
    expect(retried.streams[0]).toMatchObject({
      counts: { created: 2 },
      warnings: [expect.stringContaining('next sync')],
    });
    expect(await shop.live('sales_header')).toMatchObject([BLANK, BLANK]);
    await shop.sync({ mode: 'incremental', ...KEEP_ALL });
    const headers = await shop.live('sales_header');
    expect(headers.map((row) => row.email)).toEqual([
      'shopper1001@example.com',
      'shopper1002@example.com',
    ]);

    await reprocessMessages(shop.database, shop.connect(), { clock: shop.clock });
    expect(await shop.live('sales_header')).toEqual(headers);
    expect(await tablesWithDetails(shop)).toEqual(['sales_header']);
  });

  test.each([true, false])('is in a sample as personalData says: %s', async (personalData) => {
    const shop = await openStore(kind, { orders: [{}] });
    const connection = shop.connect({
      personalData,
      since: new Date(START - DAY_MS).toISOString(),
    });
    const { document } = await readSample(connection, connection.streams.at(-1));
    expect(PERSONAL.test(JSON.stringify(document))).toBe(personalData);
  });

  test('is cleared and kept out by personalData: false, also in orders that are not read again', async () => {
    const shop = await openStore(kind, {
      orders: [{ createdAt: START - DAY_MS, state: 'closed' }],
    });
    await shop.sync();
    shop.orders.add();
    await shop.sync({ connection: shop.connect({ personalData: false }), ...KEEP_ALL });
    expect(await shop.live('sales_header')).toMatchObject([BLANK, { ...BLANK, total: 10 }]);
    expect(await tablesWithDetails(shop)).toEqual([]);

    expect((await shop.sync()).reason).toBe('personalData was turned on');
    expect((await shop.live('sales_header'))[0].email).toBe('shopper1001@example.com');
  });

  test('is masked in a recording, which replays to the same amounts and passes the conformance checks', async () => {
    const shop = await openStore(kind, { products: [plainProduct(10, 'MUG')], pageCap: 2 });
    for (let count = 0; count < 3; count++)
      shop.orders.add({ lines: [{ variantId: '10', quantity: 2, tax: 150 }] });
    shop.orders.fulfill('1001');
    shop.orders.refund('1002', { lines: [{ lineId: '5002', quantity: 1 }] });
    const { folder } = project();
    const prepared = shop.connect({}, { pageSize: 2 });
    const record = async (name: string) => {
      await shop.clock.sleep(DAY_MS);
      const run = await recordConnection(shop.database, prepared, join(folder, name), {
        clock: shop.clock,
        mode: name,
      });
      expect(run.error).toBeNull();
      return readRecording(join(folder, name), 'web');
    };
    const full = await record('full');
    shop.orders.refund('1003', { amount: 100 });
    const recording = [full, await record('incremental')];

    const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((it) =>
      it.isFile(),
    );
    for (const file of files)
      expect(readFileSync(join(file.parentPath, file.name), 'utf8')).not.toMatch(PERSONAL);

    const options = {
      connector: shop.connector,
      settings: prepared.settings,
      prepared,
      recording,
    };
    const { rows } = await replay(options);
    for (const table of ['sales_line', 'sales_line_fulfillment', 'sales_refund'])
      expect(rows[table]).toEqual(await shop.rows(table));
    expect(rows.sales_header.map((row) => [row.total, row.refunded, row.email])).toEqual([
      [21.5, 0, '***'],
      [21.5, 10.75, '***'],
      [21.5, 1, '***'],
    ]);
    if (noSlowSuite) return;
    await checkConformance({ ...options, spoil: kind === 'shopify' ? 'quantity' : 'total_tax' });
  }, 120_000);
});

test.each(DIALECTS)(
  "erasing clears one shopper's orders, and no later sync restores them, on %s",
  async (dialect) => {
    const shopper = simulatedShopper(7);
    const shop = await openStore('woocommerce', {
      dialect,
      orders: [{ ...shopper, createdAt: START - 40 * DAY_MS }, shopper, {}],
    });
    await shop.sync(KEEP_ALL);
    const now = new Date(shop.clock.now()).toISOString();
    const erased = await eraseShopper(shop.database, { email: ' Shopper7@Example.com' }, now);
    expect(erased).toEqual([{ connection: 'web', id: '1002', no: '1002' }]);
    expect((await listChanges(shop.database, {})).changes.at(-1)).toMatchObject({
      kind: 'updated',
      key: { external_id: '1002' },
    });

    // The store changes the email of one, a backfill finds another, and the shopper orders again.
    await shop.clock.sleep(DAY_MS);
    shop.orders.update('1002', { email: 'other@example.com' });
    shop.orders.add(shopper);
    await shop.sync({ connection: shop.connect({ since: '2029-01-01T00:00:00Z' }), ...KEEP_ALL });
    expect(await shop.live('sales_header')).toMatchObject([
      BLANK,
      BLANK,
      { email: 'shopper1003@example.com' },
      { email: shopper.email },
    ]);
    expect(await tablesWithDetails(shop)).toEqual(['sales_header']);
  },
);

test('the command erases by email or by order, and check names a missing scope by stream', async () => {
  const clock = Date;
  const shop = await openStore('bigcommerce', { clock, orders: [{}, { email: null }] });
  const scopes = ['store_v2_information', 'store_v2_products'];
  const limited = await openStore('bigcommerce', { scopes, storeHash: 'other' });
  const streams = { orders: { since: '2020-01-01' } };
  const connections = {
    web: { ...shop.connection, streams },
    limited: { ...limited.connection, streams },
  };
  const { run, path } = project({ 'shelfsync.config.json': { connections } });
  expect((await run('sync', 'web')).code).toBe(0);

  const byEmail = await run('erase', 'shopper1001@example.com', '--json');
  expect(byEmail.json).toEqual({ orders: [{ connection: 'web', id: '1001', no: '1001' }] });
  expect((await run('erase', '--connection', 'web', '--order', '1002')).stdout).toContain(
    '1 order',
  );
  const [unknown, check] = await Promise.all([
    run('erase', '--connection', 'web', '--order', '5'),
    run('check', 'limited'),
  ]);
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('no order') });
  expect(check).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The stream orders lacks the scope store_v2_orders_read_only.'),
  });
  expect(readFileSync(path('shelfsync.db'), 'latin1')).not.toMatch(PERSONAL);
});
