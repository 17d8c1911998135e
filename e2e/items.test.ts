import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { json, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadConfig, sync } from '../entries/index.ts';
import { project } from './command.ts';

const TEE = {
  sku: 'TEE',
  title: 'Tee',
  variants: ['S', 'M'].map((value, at) => ({
    sku: `TEE-${value}`,
    price: `${10 + at}`,
    options: [{ name: 'Size', value }],
  })),
};
const MUG = { sku: 'MUG', title: 'Mug', price: '4' };

async function setUp(start, keys = {}, dialect = 'sqlite') {
  // In WooCommerce, no variant has the id of a product.
  const variants = TEE.variants.map((variant, at) => ({ ...variant, id: `90${at}` }));
  const store = await start({ products: [{ ...TEE, variants }, MUG] });
  onTestFinished(() => store.close());
  const { url, rows } = await testDatabase(dialect);
  const folder = project();
  const configure = (connections) =>
    folder.write('shelfsync.config.yaml', { database: url, connections });
  configure({ web: { ...store.connection, ...keys } });
  const syncNow = async () =>
    (await sync(await loadConfig({ file: folder.path('shelfsync.config.yaml') })))[0];
  const importAgain = () => {
    for (const { id } of [...store.catalogue.products]) store.catalogue.remove(id);
    return [TEE, MUG].map((product) => store.catalogue.add(product));
  };
  await syncNow();
  return { ...folder, store, rows, configure, syncNow, importAgain };
}

describe.each([
  ['Shopify', startShopify],
  ['BigCommerce', startBigCommerce],
  ['WooCommerce', startWooCommerce],
])('%s', (_, start) => {
  test.each(['item-per-product', 'item-per-variant'])(
    'keeps its items through an import, as %s',
    async (layout) => {
      const { rows, syncNow, importAgain } = await setUp(start, { layout });
      const masters = async () => [await rows('item'), await rows('item_variant')];
      const before = await masters();
      if (layout === 'item-per-variant') {
        expect(before).toMatchObject([
          [
            { no: 'MUG', description: 'Mug', unit_price: 4 },
            { no: 'TEE-M', description: 'Tee - M', unit_price: 11 },
            { no: 'TEE-S' },
          ],
          [],
        ]);
      }
      importAgain();
      expect(await syncNow()).toMatchObject({
        status: 'succeeded',
        counts: { created: 2, deleted: 0 },
      });
      expect(await masters()).toEqual(before);
    },
  );
});

test('items link repairs a doubled item, and items hand-over follows a move', async () => {
  const { run, rows, store, configure, syncNow, importAgain } = await setUp(startBigCommerce, {
    reuseKeys: false,
  });
  const [{ id }] = importAgain();
  await syncNow();
  expect((await run('items', 'link', 'web', id, 'TEE', '--dry-run')).stdout).toContain(
    'item_no: "WEB-',
  );
  expect(await rows('item', { no: 'TEE' })).toMatchObject([{ blocked: true }]);
  expect((await run('items', 'link', 'web', id, 'TEE')).code).toBe(0);
  expect(await rows('item', { no: 'TEE' })).toMatchObject([{ blocked: false }]);
  expect((await run('changes', '--json')).json.changes).toContainEqual(
    expect.objectContaining({ table: 'item', key: { no: `WEB-${id}` }, kind: 'deleted' }),
  );
  expect(await run('items', 'link', 'web', id, 'NONE')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no item NONE'),
  });

  const next = await startWooCommerce({ products: [{ ...TEE, title: 'New tee' }] });
  onTestFinished(() => next.close());
  await store.close();
  configure({ shop: next.connection });
  expect((await run('sync')).stdout).toContain('shelfsync items hand-over web shop');
  expect((await run('items', 'hand-over', 'web', 'shop')).stdout).toMatch(
    /item TEE: shop \d+ took over from web/,
  );
  expect(await rows('item', { no: 'TEE' })).toMatchObject([{ description: 'New tee' }]);
});

test('check and sync refuse a mapping that drops the external id, with exit 2', async () => {
  const { run, write, store, configure } = await setUp(startBigCommerce);
  write('by-sku.yaml', {
    mappings: [
      { sequence: 1, type: 'RecordNode', source: '/data/product', table: 'item' },
      { sequence: 2, type: 'Element', source: 'sku', table: 'item', field: 'no' },
    ],
  });
  configure({ web: { ...store.connection, mapping: 'by-sku.yaml' } });
  for (const command of ['check', 'sync']) {
    expect(await run(command)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/sequence 2 .*--accept-mapping/),
    });
  }
  expect((await run('sync', '--accept-mapping')).code).toBe(0);
});

test.each(DIALECTS)('a renamed cursor blocks no item, on %s', async (dialect) => {
  let cursor = 'next';
  const server = await serve((response, { query }) => {
    const from = Number(query.get('cursor') ?? 0);
    const data = [1, 2, 3, 4, 5, 6, 7].slice(from, from + 3).map((id) => ({ sku: `P${id}` }));
    json({ data, [cursor]: from < 6 ? from + 3 : null })(response);
  });
  const mappings = [
    { sequence: 1, type: 'RecordNode', source: '/data/row', table: 'item' },
    { sequence: 2, type: 'Element', source: 'sku', table: 'item', field: 'no' },
  ];
  const parts = {
    path: '/',
    records: '/data',
    paging: { type: 'cursor', next: '/next', size: 3 },
    mapping: { mappings },
  };
  const { url, rows } = await testDatabase(dialect);
  const { path } = project({
    'a.json': {
      database: url,
      connections: { api: { connector: 'rest', baseUrl: server.url, functions: { parts } } },
    },
  });
  const config = await loadConfig({ file: path('a.json') });
  await sync(config);
  cursor = 'after';
  expect(await sync(config)).toMatchObject([{ status: 'failed', errorCode: 'INCOMPLETE_SCAN' }]);
  expect(await rows('item', { blocked: false })).toHaveLength(7);
});
