import { existsSync, readdirSync } from 'node:fs';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { startBusinessCentral } from '@shelfsync/destination-business-central/simulator';
import { json, serve } from '@shelfsync/test-support/loopback';
import { expect, onTestFinished, test } from 'vitest';
import { reader } from './follow.ts';
import { blocksOf, ROOT, read } from './markdown.ts';

const PRODUCTS = [
  { id: '1', sku: 'MUG', title: 'Mug', fields: [{ name: 'material', value: 'enamel' }] },
  { id: '2', sku: 'OAR', title: 'Oar' },
];

/** A reader whose `web` is a simulated Shopify store with one paid order. */
async function withStore({ overrides = {}, env = {} } = {}) {
  const store = await startShopify({
    shop: 'example.myshopify.com',
    products: PRODUCTS,
    auth: 'clientCredentials',
  });
  onTestFinished(() => store.close());
  const variantId = store.catalogue.get('1').variants[0].id;
  store.orders.add({ lines: [{ variantId, quantity: 2, unitPrice: 950 }] });
  const { baseUrl, clientId, clientSecret } = store.connection;
  const user = reader({
    overrides: { connections: { web: { baseUrl } }, ...overrides },
    env: { SHOPIFY_CLIENT_ID: clientId, SHOPIFY_CLIENT_SECRET: clientSecret, ...env },
  });
  return { ...user, store };
}

/** The same, with the files that Getting started has them write. */
async function afterGettingStarted(surroundings?) {
  const user = await withStore(surroundings);
  for (const { info, body } of blocksOf(read('docs/getting-started.md'))) {
    if (info !== 'sh') user.save(body);
  }
  return user;
}

test('Getting started', async () => {
  const user = await withStore();
  await user.follow(read('docs/getting-started.md'));
  expect(user.read('shop.xlsx')).toMatch(/^PK/);
  expect(user.printed.get('npx shelfsync changes --since 1h')).toMatch(/MUG.*sales_line/s);
});

test('the examples', async () => {
  const user = reader();
  await user.follow(read('examples/README.md'));
  expect([...user.printed.values()]).toEqual([expect.stringContaining('KETTLE-STEEL')]);
});

const GUIDES = {
  async 'add-a-field.md'(guide) {
    const user = await afterGettingStarted();
    await user.follow(guide);
    expect(user.read('items.csv')).toMatch(/,material\r?\nMUG,.*,enamel\r?\n/);
  },

  async 'production.md'(guide) {
    const alerts = await serve(json({}));
    const user = await afterGettingStarted({ env: { ALERT_URL: alerts.url } });
    await user.follow(guide);
    expect(existsSync(user.path('new.db'))).toBe(true);
    const [, command] = /^ExecStart=.*\/\.bin\/(.*)/m.exec(
      user.read('/etc/systemd/system/shelfsync.service'),
    );
    await user.run(`npx ${command}`);
  },

  async 'webhooks.md'(guide) {
    const { store, follow, workers, run, printed } = await afterGettingStarted();
    await follow(guide);

    // The test stands in for the proxy, and passes the store's delivery on to the worker.
    const [, origin] = await workers[0].printed(/taking webhooks on (http:\/\/[\d.:]+)/);
    store.webhooks.hold();
    store.catalogue.update('2', { title: 'Paddle' });
    const [delivery] = store.webhooks.take();
    const url = delivery.url.replace('https://hooks.example.com', origin);
    expect(await store.webhooks.send({ ...delivery, url })).toBe(200);

    const line = 'npx shelfsync changes';
    const changes = () => run(line).then(() => printed.get(line));
    await expect.poll(changes, { timeout: 60_000, interval: 500 }).toContain('Paddle');
  },

  async 'deliver.md'(guide) {
    const erp = await startBusinessCentral();
    onTestFinished(() => erp.close());
    const { baseUrl, environment, clientId, clientSecret } = erp.destination;
    const user = await afterGettingStarted({
      overrides: { destinations: { erp: { baseUrl, environment } } },
      env: { BC_CLIENT_ID: clientId, BC_CLIENT_SECRET: clientSecret },
    });
    await user.follow(guide);
    const { items, salesOrders } = erp.company.sets;
    expect(items.all.map(({ number }) => number)).toEqual(['MUG', 'OAR']);
    expect(salesOrders.all).toMatchObject([{ externalDocumentNumber: 'WEB-#1001' }]);
  },

  async 'test-with-a-recording.md'(guide) {
    const user = await afterGettingStarted();
    await user.follow(guide);
    expect(user.printed.get('node --test catalogue.test.mjs')).toMatch(/pass 1\b/);
  },

  async 'add-a-connector.md'(guide) {
    const products = ['KETTLE', 'LADLE', 'SIEVE'].map((sku, id) => ({
      id,
      sku,
      name: sku,
      price: '9.90',
      variants: [{ id: 10 + id, sku, option: null, price: '9.90', stock: 3 }],
    }));
    const store = await serve((response, request) => {
      const { pathname, searchParams: query } = new URL(request.url, 'http://store');
      if (pathname === '/api/store') return json({ id: 'shop-2', currency: 'EUR' })(response);
      const from = Number(query.get('cursor'));
      const page = query.has('updated_since')
        ? { products: [{ ...products[0], name: 'Whistling kettle' }], next: null }
        : { products: products.slice(from, from + 2), next: from === 0 ? '2' : null };
      return json(page)(response);
    });
    const user = reader({
      overrides: { connections: { acme: { baseUrl: store.url } } },
      env: { ACME_API_KEY: 'key-of-the-shop' },
    });
    await user.follow(guide);
    expect(store.requests[1].headers.authorization).toBe('Bearer key-of-the-shop');
    expect(user.printed.get('npm test')).toMatch(/Tests +3 passed/);
    expect(user.read('connector-acme/recordings/incremental.snap')).toContain('Whistling kettle');
  },
};

test.each(readdirSync(new URL('docs/guides', ROOT)))('the guide %s', (name) =>
  GUIDES[name](read(`docs/guides/${name}`)),
);
