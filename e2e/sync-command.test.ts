// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the config's own variables.
import { readdirSync } from 'node:fs';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, onTestFinished, test } from 'vitest';
import { project } from './command.ts';

const CONFIG = 'shelfsync.config.yaml';
const PRODUCTS = [
  { id: '1', sku: 'BELL', title: 'Bell', price: '9.50' },
  { id: '2', sku: '', title: 'Pump', price: '20' },
];

async function start(simulate = startBigCommerce, products = PRODUCTS) {
  const store = await simulate({ products, rateLimit: false });
  onTestFinished(() => store.close());
  return store;
}

/** Takes each product's name for a price, so that only a name such as "12" can be stored. */
const mappingWith = (field: string) => ({
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/data' },
    { sequence: 20, type: 'RecordNode', source: '/data/product', table: 27 },
    { sequence: 21, type: 'Element', source: '/data/product/sku', table: 27, field: 'no' },
    { sequence: 22, type: 'Element', source: '/data/product/name', table: 27, field },
    { sequence: 30, type: 'RecordNode', source: '/data/product', table: 50100 },
    { sequence: 31, type: 'Element', source: '/data/product/id', table: 50100, field: 1 },
  ],
});

describe('sync', () => {
  test('gives the counts as JSON, and a summary by table', async () => {
    const [web, outlet] = [await start(startShopify), await start()];
    const docs = { connector: 'rest', baseUrl: outlet.url, functions: {} };
    const { run } = project({
      [CONFIG]: { connections: { web: web.connection, outlet: outlet.connection, docs } },
    });

    const first = await run('sync', '--json');
    const counts = { seen: 2, created: 2, updated: 0, unchanged: 0, deleted: 0, rejected: 0 };
    expect(first.code).toBe(0);
    expect(first.json).toMatchObject({
      runs: [
        { connection: 'web', mode: 'full', status: 'succeeded', calls: web.calls.length, counts },
        { connection: 'outlet', calls: outlet.calls.length, counts, derivedKeys: 1 },
      ],
      skipped: ['docs'],
    });

    outlet.catalogue.update('1', { title: 'Brass bell' });
    const second = await run('sync', 'outlet');
    expect(second).toMatchObject({ code: 0, stderr: '' });
    expect(second.stdout).toContain('2 records read: 1 updated, 1 unchanged');
    expect(second.stdout).toMatch(/item_extension +0 +1 +1 +0/);
  });

  test('a wrong token gives one message, and the other connections go on', async () => {
    const [bad, good] = [await start(), await start(startShopify)];
    const { run } = project({
      [CONFIG]: {
        connections: {
          bad: { ...bad.connection, accessToken: 'wrong-token' },
          good: good.connection,
        },
      },
    });

    const checked = await run('check', '--json');
    expect(checked.code).toBe(1);
    expect(checked.json.connections).toMatchObject([{ ok: false, code: 'DENIED' }, { ok: true }]);

    const { code, json, stderr, stdout } = await run('sync', '--json');
    expect(code).toBe(1);
    expect(json.runs.map(({ status }) => status)).toEqual(['failed', 'succeeded']);
    expect(stderr).toMatch(/^error: bad: .*401.*\n$/);
    expect(stdout + stderr).not.toContain('wrong-token');
    expect((await run('status')).stdout).toContain('bad has failed 1 time in a row');
    expect((await run('messages', '--failed', '--json')).json.messages[0]).toMatchObject({
      connection: 'bad',
      status: 401,
    });
  });

  test('--dry-run prints each change and writes nothing', async () => {
    const store = await start();
    const { run, folder } = project({ [CONFIG]: { connections: { outlet: store.connection } } });
    expect((await run('sync', '--dry-run')).stdout).toContain('+ create item BELL');
    expect((await run('check')).code).toBe(0);
    expect((await run('status')).stdout).toMatch(/outlet +never/);
    expect(readdirSync(folder)).toEqual([CONFIG]);

    await run('sync');
    store.catalogue.update('1', { title: 'Bell\x1b[2J' });
    store.catalogue.remove('2');
    const { stdout } = await run('sync', '--dry-run');
    expect(stdout).toContain('~ change item BELL\n    description: "Bell" -> "Bell\\u001b[2J"');
    expect(stdout).toContain('- delete item_extension outlet / 2');
    expect((await run('sync', '--dry-run', '--json')).json.runs[0].changes).toContainEqual({
      kind: 'updated',
      table: 'item',
      key: { no: 'BELL' },
      fields: [{ field: 'description', old: 'Bell', new: 'Bell\x1b[2J' }],
    });
    expect((await run('runs', '--json')).json.runs).toHaveLength(1);
  });

  test('a long document arrives whole through a pipe, and a closed pipe stops nothing', async () => {
    const store = await start(startBigCommerce, [...simulatedProducts(200)]);
    const user = project({ [CONFIG]: { connections: { outlet: store.connection } } });
    const dry = await user.start(['sync', '--dry-run', '--json']).result;
    expect(dry.stdout.length).toBeGreaterThan(500_000);
    expect(dry.json.runs[0].counts.created).toBe(200);

    const { child, result } = user.start(['sync']);
    child.stdout.destroy();
    expect(await result).toMatchObject({ code: 0, stderr: '' });
  });

  test.each(['SIGINT', 'SIGTERM'])('%s ends the run, which says so', async (signal) => {
    const store = await start();
    const user = project({ [CONFIG]: { connections: { outlet: store.connection } } });
    const { child, result } = user.start(['sync', '--json']);
    store.onCall(() => {
      if (!child.killed) child.kill(signal);
      return 'hang';
    });
    const { code, json } = await result;
    expect([code, json.runs[0].status]).toEqual([1, 'interrupted']);
  });

  test('a mapping that is unsound exits 2 before any call', async () => {
    const store = await start();
    const { run } = project({
      [CONFIG]: { connections: { outlet: { ...store.connection, mapping: 'm.yaml' } } },
      'm.yaml': mappingWith('descripton'),
    });
    const { code, stderr } = await run('sync');
    expect(code).toBe(2);
    expect(stderr).toMatch(/m\.yaml:\d+: sequence 22: .*description/);
    expect(store.calls).toEqual([]);
  });
});

test('history is read, and rejects are retried, without a credential or a call', async () => {
  const store = await start(startBigCommerce, [PRODUCTS[0], { id: '2', sku: 'A', title: '12' }]);
  const outlet = {
    ...store.connection,
    accessToken: '${TOKEN}',
    mapping: 'm.yaml',
    schedule: '0 0 * * *',
  };
  const user = project({
    'erp/config.yaml': { history: { bodies: 'all' }, connections: { outlet } },
    'erp/m.yaml': mappingWith('unit_price'),
    '.env': `TOKEN=${store.connection.accessToken}`,
  });
  const run = (...args: string[]) => user.run(...args, '--config', 'erp/config.yaml');

  const synced = await run('sync');
  expect(synced.code).toBe(3);
  expect(synced.stdout).toMatch(/rejected: product 1, .*sequence 22.*"Bell"/);
  const calls = store.calls.length;
  user.write('.env', '');

  expect((await run('status', '--json')).json.connections).toMatchObject([
    { rejects: 1, lastRun: { status: 'partial' }, nextRunAt: expect.stringMatching(/T00:00:00/) },
  ]);
  expect((await run('rejects', '--json')).json.rejects).toMatchObject([
    { id: '1', problems: [{ sequence: 22, value: 'Bell' }], payload: { data: [{ name: 'Bell' }] } },
  ]);
  expect((await run('messages', '--json')).json.messages).toHaveLength(calls);
  expect((await run('messages', '-n', '1')).stdout).toContain('There are more');
  expect((await run('rejects', 'retry')).code).toBe(3);

  user.write('erp/m.yaml', mappingWith('description'));
  expect((await run('rejects', 'retry')).code).toBe(0);
  expect((await run('rejects')).stdout).toBe('No rejected records.\n');
  expect((await run('messages', 'reprocess', '--json')).json.runs).toMatchObject([
    { mode: 'reprocess', counts: { updated: 1, unchanged: 1 } },
  ]);
  expect((await run('runs')).stdout).toMatch(/reprocess.*\n.*retry.*\n.*retry.*\n.*full +partial/);
  expect(store.calls).toHaveLength(calls);
});
