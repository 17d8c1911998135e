import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { testDatabase } from '@shelfsync/database/test/databases';
import { raw, serve } from '@shelfsync/test-support/loopback';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { filesIn } from '@shelfsync/testkit/test/recordings';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkConformance, replay } from '../../entries/testkit.ts';
import { project } from '../command.ts';
import { link, tool } from '../tools.ts';
import { connectorSource } from './connector-source.ts';
import { PASSWORD, startVendure, USERNAME, VENDURE } from './shop.ts';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const example = (name) => readFileSync(inRepository(`examples/vendure/${name}`), 'utf8');
const FIXTURE = inRepository('fixtures/vendure/full');

const sized = (sku, price, ...sizes) =>
  sizes.map((size, at) => ({ sku: `${sku}-${size}`, size, price: price + at, stockOnHand: at }));

const PRODUCTS = [
  { name: 'Enamel mug', variants: [{ sku: 'MUG', price: 1250, stockOnHand: 40 }] },
  { name: 'Linen apron', variants: sized('APRON', 3399, 'S', 'M', 'L') },
  {
    name: 'Crème brûlée dish, 5" 陶器',
    enabled: false,
    variants: [{ sku: 'DISH', price: 1, stockOnHand: 2 }],
  },
  { name: "Cook's course", variants: [{ sku: 'COURSE', price: 0, trackInventory: 'FALSE' }] },
  { name: 'Announced, with no variant yet', variants: [] },
  { name: 'Range cooker', variants: [{ sku: 'RANGE', price: 199999999, stockOnHand: 1 }] },
  { name: 'Oven glove', variants: sized('GLOVE', 807, 'S', 'L') },
];

test.skipIf(noSlowSuite)(
  'the example replays a recording of a real server, and conforms',
  async () => {
    const options = {
      config: inRepository('examples/vendure/shelfsync.config.yaml'),
      env: { VENDURE_URL: 'https://shop.example', VENDURE_PAGE_SIZE: '2' },
      recording: FIXTURE,
    };
    const { rows } = await replay(options);
    expect(rows.item_extension.map(({ title }) => title)).toEqual(PRODUCTS.map(({ name }) => name));
    expect(rows.item).toContainEqual(expect.objectContaining({ no: 'MUG', unit_price: 12.5 }));
    expect((await checkConformance(options)).passed).toHaveLength(6);
  },
);

describe.skipIf(!VENDURE)('against a real Vendure server', { timeout: 600_000 }, () => {
  let shop: Awaited<ReturnType<typeof startVendure>>;
  beforeAll(async () => {
    shop = await startVendure();
    for (const product of PRODUCTS) await shop.add(product);
  }, 300_000);
  afterAll(() => shop?.close());

  /** A project whose calls pass through a proxy, so that a test can act at a chosen page. */
  async function setUp(files) {
    const hooks = new Map();
    const proxy = await serve(async (response, { url, headers, body }) => {
      const { offset } = JSON.parse(body).variables ?? {};
      const hook = hooks.get(offset);
      hooks.delete(offset);
      await hook?.();
      const { authorization = '', 'content-type': type } = headers;
      const answer = await fetch(shop.url + url, {
        method: 'POST',
        headers: { authorization, 'content-type': type },
        body,
      });
      raw(await answer.text(), answer.status, Object.fromEntries(answer.headers))(response);
    });
    const database = await testDatabase();
    const env = { URL: proxy.url, USERNAME, PASSWORD, PAGE_SIZE: 2, DATABASE: database.url };
    const folder = project({
      ...files,
      '.env': Object.entries(env)
        .map(([name, value]) => `VENDURE_${name}=${value}\n`)
        .join(''),
    });
    async function sync(...flags) {
      const { code, json, stdout } = await folder.run('sync', '--json', ...flags);
      expect(code, stdout).toBe(0);
      await expectServersValues(database.rows);
      return json.runs[0];
    }
    return { ...folder, sync, hooks, requests: proxy.requests };
  }

  async function expectServersValues(rowsOf) {
    const { products, variants } = await shop.contents();
    const live = async (table) =>
      (await rowsOf(table)).filter((row) => row.sync_status === 'synced');
    const [items, itemVariants] = [await rowsOf('item'), await rowsOf('item_variant')];
    const [extensions, variantRows] = [
      await live('item_extension'),
      await live('item_variant_extension'),
    ];
    const ids = (list, key) => list.map((one) => one[key]).sort();
    expect(ids(extensions, 'external_id')).toEqual(ids(products, 'id'));
    expect(ids(variantRows, 'external_id')).toEqual(ids(variants, 'id'));
    expect(items.filter(({ blocked }) => !blocked)).toHaveLength(products.length);

    for (const { id, name, enabled, updatedAt } of products) {
      const own = variants.filter(({ productId }) => productId === id);
      const extension = extensions.find((row) => row.external_id === id);
      expect(extension).toMatchObject({
        title: name,
        currency: own[0]?.currencyCode ?? null,
        external_updated_at: updatedAt,
      });
      expect(items.find(({ no }) => no === extension.item_no)).toMatchObject({
        description: name,
        sales_blocked: !enabled,
        unit_price: own.length > 0 ? Math.min(...own.map(({ price }) => price)) / 100 : null,
      });
      for (const variant of own) {
        const [option] = variant.options;
        expect(variantRows.find((row) => row.external_id === variant.id)).toMatchObject({
          item_no: extension.item_no,
          variant_code: option ? variant.sku : null,
          sku: variant.sku,
          price: variant.price / 100,
          inventory_quantity: variant.trackInventory === 'FALSE' ? null : variant.stockOnHand,
          ...(option && { options: { Size: option.name } }),
        });
        if (!option) continue;
        expect(itemVariants.find(({ code }) => code === variant.sku)).toMatchObject({
          description: variant.name,
          blocked: !variant.enabled,
        });
      }
    }
  }

  /** Edits, deletes, an expired session and a kill. After each sync, every value is compared. */
  async function followChanges({ sync, start, hooks, requests }, sku) {
    const kettle = await shop.add({ name: 'Kettle', variants: sized(sku, 2990, 'S', 'M', 'L') });
    expect(await sync()).toMatchObject({ counts: { created: 1, updated: 0 } });

    // This moves no product's updatedAt, so only a scan finds it.
    const [small, medium, large] = kettle.variantIds;
    await shop.updateVariant({ id: small, price: 1995, stockOnHand: 7, enabled: false });
    await shop.updateVariant({ id: medium, trackInventory: 'FALSE' });
    await shop.remove('ProductVariant', large);
    expect(await sync()).toMatchObject({
      reason: 'a scan takes only a few calls',
      counts: { updated: 1 },
    });

    await shop.rename(kettle.id, 'Whistling kettle');
    hooks.set(0, shop.endSessions);
    requests.length = 0;
    expect(await sync('--incremental')).toMatchObject({
      mode: 'incremental',
      counts: { updated: 1 },
    });
    expect(requests.filter(({ body }) => body.includes('login('))).toHaveLength(2);

    await shop.rename(kettle.id, 'Renamed before the kill');
    const killed = start(['sync', '--full']);
    hooks.set(6, () => killed.child.kill('SIGKILL'));
    expect((await killed.result).signal).toBe('SIGKILL');
    expect(await sync()).toMatchObject({
      reason: 'resumed where the last run stopped',
      counts: { updated: 1 },
    });

    await shop.remove('Product', kettle.id);
    expect(await sync()).toMatchObject({ counts: { updated: 0, deleted: 1 } });
  }

  test('the YAML example keeps the tables true', async () => {
    const folder = await setUp({
      'shelfsync.config.yaml': example('shelfsync.config.yaml').replace(
        'file:shelfsync.db',
        `\${VENDURE_DATABASE}`,
      ),
      'products.mapping.yaml': example('products.mapping.yaml'),
    });
    expect(await folder.sync('--record', '.')).toMatchObject({
      counts: { created: 7 },
      warnings: [],
    });
    const session = folder.requests.at(-1).headers.authorization.replace('Bearer ', '');
    expect(JSON.stringify(filesIn(folder.path('vendure')))).not.toMatch(
      new RegExp(`${USERNAME}|${PASSWORD}|${session}`),
    );
    if (process.env.TEST_VENDURE_RECORD) {
      rmSync(FIXTURE, { recursive: true, force: true });
      cpSync(folder.path('vendure'), FIXTURE, { recursive: true });
    }
    await followChanges(folder, 'KETTLE');

    const denied = await folder.start(['sync', '--json'], {
      env: { VENDURE_PASSWORD: 'not-this-one' },
    }).result;
    expect(denied.json.runs[0].error).toContain('Check the username and password');
  });

  test('so does a scaffolded connector, whose tests pass after the edits that the docs name', async () => {
    const { auth, functions } = parse(example('shelfsync.config.yaml')).connections.vendure;
    const settings = {
      url: `\${VENDURE_URL}/admin-api`,
      username: USERNAME,
      password: auth.password,
      pageSize: 2,
    };
    const folder = await setUp({
      'shelfsync.config.yaml': {
        database: `\${VENDURE_DATABASE}`,
        plugins: ['./connector-shop/dist/index.js'],
        connections: { shop: { connector: 'shop', ...settings } },
      },
    });
    const { path, read, write, run, sync } = folder;
    link('.', path('node_modules/shelfsync'));
    for (const name of ['@types', 'vitest'])
      link(`node_modules/${name}`, path(`node_modules/${name}`));
    await run('new', 'connector', 'shop');

    const rows = JSON.stringify(parse(example('products.mapping.yaml')));
    write('connector-shop/src/index.ts', connectorSource(functions.products.graphql, auth.graphql));
    write(
      'connector-shop/src/mapping.ts',
      `import { defineMapping } from 'shelfsync';\nexport const mapping = defineMapping(${rows});`,
    );
    await tool(path('connector-shop'), 'typescript/bin/tsc');

    rmSync(path('connector-shop/recordings'), { recursive: true });
    write('connector-shop/recordings/.keep', '');
    for (const mode of ['full', 'incremental']) {
      await sync(`--${mode}`, '--record', '.');
      renameSync(path('shop'), path(`connector-shop/recordings/${mode}`));
      if (mode === 'full') await shop.rename('1', 'Enamel mug, blue');
    }
    const own = { ...settings, url: 'https://shop.example/admin-api', password: 'any' };
    const tests = 'connector-shop/src/index.test.ts';
    write(
      tests,
      read(tests).replace(/const settings = .*/, `const settings = ${JSON.stringify(own)};`),
    );
    expect(await tool(path('connector-shop'), 'vitest/vitest.mjs', 'run')).toMatch(
      /Tests +3 passed/,
    );

    await followChanges(folder, 'URN');
  });
});
