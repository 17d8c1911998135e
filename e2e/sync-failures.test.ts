// What the built command does when its surroundings fail, or its user makes a mistake.
import { readdirSync, readFileSync } from 'node:fs';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { expect, onTestFinished, test } from 'vitest';
import { project } from './command.ts';

const CONFIG = 'shelfsync.config.yaml';

async function start(count, options = {}, simulate = startBigCommerce) {
  const products = simulatedProducts(count);
  const store = await simulate({ products, rateLimit: false, ...options });
  onTestFinished(() => store.close());
  return store;
}

async function setUp(store, dialect) {
  const database = await testDatabase(dialect);
  const config = { database: database.url, connections: { web: store.connection } };
  return { ...database, ...project({ [CONFIG]: config }), config };
}

test.skipIf(process.platform === 'win32')(
  'a full disk is named, the last commit is whole, and the next run goes on from it',
  async () => {
    const store = await start(150, { pageCap: 25 });
    const user = await setUp(store);
    const full = await user.start(['sync', '--json'], { fileBlocks: 1400 }).result;
    expect(full.code).toBe(1);
    expect(full.stderr).toMatch(/^error: web: .*disk is full.*\n$/);

    const { created } = full.json.runs[0].counts;
    const stored = store.catalogue.products.slice(0, created);
    expect(created).toBeGreaterThan(0);
    expect(await user.sql('pragma integrity_check')).toEqual([{ integrity_check: 'ok' }]);
    expect(await user.rows('item')).toHaveLength(created);
    expect(await user.rows('item_variant_extension')).toHaveLength(
      stored.flatMap(({ variants }) => variants).length,
    );
    expect((await user.run('sync', '--json')).json.runs).toMatchObject([
      { status: 'succeeded', counts: { seen: 150 - created, created: 150 - created } },
    ]);
  },
);

test.each(DIALECTS)(
  'a second process is turned away, but not by one that was killed, on %s',
  async (dialect) => {
    const store = await start(3);
    const user = await setUp(store, dialect);
    const called = new Promise((resolve) => store.onCall(() => resolve() ?? 'hang'));
    const first = user.start(['sync']);
    await called;
    store.heal();

    const second = await user.run('sync');
    expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/Another run of web/) });
    expect(store.calls).toHaveLength(1);

    first.child.kill('SIGKILL');
    await first.result;
    expect((await user.run('sync')).code).toBe(0);
    expect(await user.sql('select status from shelfsync_run order by id')).toEqual([
      { status: 'interrupted' },
      { status: 'succeeded' },
    ]);
  },
);

test('a mass deletion exits 1 and marks nothing, until it is allowed', async () => {
  const store = await start(30, {}, startShopify);
  const user = await setUp(store);
  await user.run('sync');
  for (const { id } of store.catalogue.products.slice(0, 21)) store.catalogue.remove(id);

  const refused = await user.run('sync');
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--allow-mass-delete'),
  });
  expect(await user.rows('item', { blocked: true })).toEqual([]);
  expect((await user.run('sync', '--allow-mass-delete')).code).toBe(0);
  expect(await user.rows('item', { blocked: true })).toHaveLength(21);
});

test('a new name and a new store are each refused, until they are said to be meant', async () => {
  const [store, moved] = [await start(2), await start(2, { storeHash: 'moved' })];
  const user = await setUp(store);
  const syncAs = (shop, ...flags) => {
    user.write(CONFIG, { ...user.config, connections: { shop } });
    return user.run('sync', ...flags);
  };
  await user.run('sync');

  expect((await syncAs(store.connection)).stderr).toContain('"renamedFrom: web"');
  expect((await syncAs({ ...store.connection, renamedFrom: 'web' })).code).toBe(0);
  expect((await syncAs(moved.connection)).stderr).toContain('--accept-store');
  expect((await syncAs(moved.connection, '--accept-store')).code).toBe(0);
  expect(await user.rows('item')).toHaveLength(2);
  expect(await user.rows('item_extension', { connection: 'shop' })).toHaveLength(2);
});

test('no secret reaches a file or the terminal, even from a store that echoes it', async () => {
  const web = await start(2, { auth: 'clientCredentials' }, startShopify);
  const outlet = await start(2);
  const retry = { attempts: 2, maxDelay: '1ms' };
  const user = project({
    [CONFIG]: {
      database: 'file:data/items.db',
      history: { bodies: 'all' },
      connections: { web: { ...web.connection, retry }, outlet: { ...outlet.connection, retry } },
    },
  });
  const results = [await user.run('sync', '--json')];
  for (const store of [web, outlet]) {
    store.onCall(({ headers, body }) => ({
      status: 500,
      body: `Cannot serve ${headers['x-auth-token'] ?? headers['x-shopify-access-token'] ?? body}`,
    }));
  }
  results.push(await user.run('sync'), await user.run('messages', '--bodies', '--json'));
  expect(results.map(({ code }) => code)).toEqual([0, 1, 0]);

  const files = readdirSync(user.path('data'), { withFileTypes: true }).filter((it) => it.isFile());
  const kept = files.map(({ name }) => readFileSync(user.path(`data/${name}`), 'latin1')).join();
  const shown = results.map(({ stdout, stderr }) => stdout + stderr).join();
  const issued = web.calls.flatMap(({ headers }) => headers['x-shopify-access-token'] ?? []);
  expect(kept).toContain('Cannot serve');
  for (const secret of [web.connection.clientSecret, outlet.connection.accessToken, issued[0]]) {
    expect(secret).toEqual(expect.any(String));
    expect((kept + shown).includes(secret), secret).toBe(false);
  }
});
