import { readdirSync, readFileSync } from 'node:fs';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startBusinessCentral } from '@shelfsync/destination-business-central/simulator';
import { json, serve } from '@shelfsync/test-support/loopback';
import { expect, onTestFinished, test, vi } from 'vitest';
import { project } from './command.ts';

const PRODUCTS = [
  { id: '1', sku: 'BELL', title: 'Bell', price: '9.50', variants: [{}, {}] },
  { id: '2', sku: 'HORN', title: 'Horn', price: '4.00' },
];

async function setUp(destination = {}, more = {}) {
  const [store, erp] = await Promise.all([
    startBigCommerce({ products: PRODUCTS }),
    startBusinessCentral(),
  ]);
  onTestFinished(() => Promise.all([store.close(), erp.close()]));
  const config = {
    profile: 'business-central',
    connections: { web: store.connection },
    destinations: { erp: { ...erp.destination, ...destination } },
    ...more,
  };
  return {
    store,
    erp,
    config,
    sets: erp.company.sets,
    user: project({ 'shelfsync.config.yaml': config }),
  };
}

test('check, a dry run, a delivery with a reject, its history and its retry', async () => {
  const { user, erp, sets } = await setUp({ clientSecret: `\${BC_SECRET}` });
  expect((await user.run('sync')).code).toBe(0);
  expect((await user.run('deliver')).stderr).toContain('BC_SECRET is not set');
  user.write('.env', `BC_SECRET=${erp.destination.clientSecret}`);
  expect((await user.run('check')).stdout).toContain('erp: CRONUS in Production');

  expect((await user.run('deliver', '--dry-run')).stdout).toMatch(
    /\+ create items BELL\n.* {4}unitPrice: 9.5\n/s,
  );
  expect(sets.items.all).toEqual([]);

  const error = { code: 'Application_DialogException', message: 'No horns.' };
  erp.onOperation(({ body }) =>
    body?.number === 'HORN' ? { status: 400, body: { error } } : undefined,
  );
  const partial = await user.run('deliver', '--json');
  expect(partial.code).toBe(3);
  expect(partial.json.runs).toMatchObject([
    { destination: 'erp', counts: { created: 3, rejected: 1 } },
  ]);

  const [rejects, status, runs, messages] = await Promise.all(
    ['rejects', 'status', 'runs', 'messages'].map(
      async (name) => (await user.run(name, 'erp', '--json')).json,
    ),
  );
  expect(rejects.rejects).toMatchObject([{ destination: 'erp', id: 'HORN', reason: 'No horns.' }]);
  expect(status).toMatchObject({
    connections: [],
    destinations: [{ destination: 'erp', records: 3, rejects: 1 }],
  });
  expect(runs.runs).toMatchObject([{ status: 'partial' }]);
  expect(messages.messages.map((it) => it.function)).toContain('write-items');

  erp.heal();
  expect((await user.run('rejects', 'retry')).code).toBe(0);
  expect(sets.items.all.map(({ number }) => number)).toEqual(['BELL', 'HORN']);
});

test("a store's order is booked from the stream's date on, and flagged when it is refunded", async () => {
  const orders = { customer: '10000', accounts: { shipping: '40250', other: '40940' } };
  const { user, store, config, sets } = await setUp({ orders });
  const streams = { orders: { since: '2020-01-01' } };
  user.write('shelfsync.config.yaml', {
    ...config,
    connections: { web: { ...store.connection, streams } },
  });
  const variantId = store.catalogue.get('1').variants[1].id;
  const lines = [
    { variantId, quantity: 2, unitPrice: 950, discount: 100 },
    { type: 'shipping', unitPrice: 500 },
  ];
  const { id } = store.orders.add({ lines, createdAt: Date.now() - 3 * 86_400_000 });
  await user.run('sync');
  expect((await user.run('deliver')).code).toBe(0);
  expect(sets.salesOrders.all).toMatchObject([
    { externalDocumentNumber: `WEB-${id}`, totalAmountIncludingTax: 23 },
  ]);

  store.orders.refund(id);
  await user.run('sync', '--full');
  expect(await user.run('deliver')).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('refunded 23'),
  });
  const worker = user.start(['worker', '--port', '0']);
  const [, url] = await worker.printed(/listening on (http:[\w/.:]+)/);
  expect(await (await fetch(new URL(`/order?connection=web&id=${id}`, url))).text()).toContain(
    '>Flagged<',
  );
  worker.child.kill();
  await worker.result;
  expect((await user.run('rejects', 'dismiss', 'erp', `WEB-${id}`)).code).toBe(0);
  expect((await user.run('rejects')).stdout).toBe('No rejected records.\n');
});

test('a process that is killed after a write leaves its items to be finished, and still its own', async () => {
  const { user, erp, store, sets } = await setUp();
  await user.run('sync');
  const running = user.start(['deliver']);
  erp.onOperation(({ method }) => void (method === 'POST' && running.child.kill('SIGKILL')));
  expect((await running.result).signal).toBe('SIGKILL');
  erp.heal();

  store.catalogue.update('2', { title: 'Klaxon' });
  await user.run('sync');
  expect((await user.run('deliver')).code).toBe(0);
  expect(sets.items.all.map(({ displayName }) => displayName)).toEqual(['Bell', 'Klaxon']);
  expect(sets.itemVariants.all).toHaveLength(2);
});

test('a recording holds no secret, and its replay calls nothing and remembers nothing', async () => {
  const { user, erp, config } = await setUp();
  await user.run('sync');
  expect((await user.run('deliver', '--record', 'calls')).code).toBe(0);
  const recorded = readdirSync(user.path('calls/erp')).map((name) =>
    user.read(`calls/erp/${name}`),
  );
  expect(recorded.join()).not.toMatch(/simulated-(client-secret|token)/);

  user.write('shelfsync.config.yaml', { ...config, database: 'other.db' });
  await user.run('sync');
  const calls = erp.calls.length;
  const replayed = await user.run('deliver', '--replay', 'calls', '--json');
  expect(replayed.json.runs).toMatchObject([{ status: 'succeeded', counts: { created: 4 } }]);
  expect(erp.calls).toHaveLength(calls);
  expect((await user.run('status', '--json')).json.destinations).toMatchObject([{ records: 0 }]);
});

test('the worker delivers after a sync that changed something, and tells of a reject', async () => {
  const notified = await serve(json({}));
  const { user, erp, config, store } = await setUp({}, { notify: notified.url });
  const connections = { web: { ...store.connection, schedule: '0 0 1 1 *' } };
  user.write('shelfsync.config.yaml', { ...config, connections });
  const error = { code: 'Application_DialogException', message: 'No <b>horns</b>.' };
  erp.onOperation(({ body }) =>
    body?.number === 'HORN' ? { status: 400, body: { error } } : undefined,
  );

  const [, url] = await user
    .start(['worker', '--port', '0'])
    .printed(/listening on (http:[\w/.:]+)/);
  await vi.waitUntil(() => notified.requests.length > 0, { timeout: 60_000 });
  expect(JSON.parse(notified.requests[0].body)).toMatchObject({
    event: 'rejects',
    connection: 'erp',
    rejects: [{ id: 'HORN' }],
  });
  const page = async (path) => (await fetch(new URL(path, url))).text();
  expect(await page('/metrics')).toContain('shelfsync_open_rejects{connection="erp"} 1');
  expect(await page('/')).toContain('Deliver now');
  expect(await page('/item?no=BELL')).toContain('>Delivered<');
  expect(await page('/rejects')).toContain('No &lt;b&gt;horns');

  erp.heal();
  const headers = { origin: new URL(url).origin };
  const retried = await fetch(new URL('/rejects/retry?destination=erp', url), {
    method: 'POST',
    headers,
  });
  expect([retried.status, erp.company.sets.items.all.length]).toEqual([200, 2]);
});

test("the manual's plugin delivers", async () => {
  const prices = await serve((response, request) =>
    (request.method === 'GET' ? json({}, 404) : json(JSON.parse(request.body)))(response, request),
  );
  const destinations = { list: { type: 'price-list', url: prices.url, token: 'a-token' } };
  const { user } = await setUp({}, { plugins: ['./prices.mjs'], destinations });
  const plugin = readFileSync(
    new URL('../examples/plugins/price-list.mjs', import.meta.url),
    'utf8',
  );
  const library = new URL('../dist/index.js', import.meta.url);
  user.write('prices.mjs', plugin.replace("'shelfsync'", `'${library}'`));
  await user.run('sync');
  expect(await user.run('deliver')).toMatchObject({ code: 0, stderr: '' });
  expect(
    prices.requests.filter(({ method }) => method === 'PUT').map(({ body }) => JSON.parse(body)),
  ).toEqual([
    { sku: 'BELL', price: 9.5 },
    { sku: 'HORN', price: 4 },
  ]);
});
