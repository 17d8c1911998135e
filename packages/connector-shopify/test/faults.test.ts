import { expect, test } from 'vitest';
import { answer, openShop, sends, times } from './shop.ts';

const THROTTLED = { errors: [{ message: 'Throttled', extensions: { code: 'THROTTLED' } }] };
const BROKEN = { message: 'Something went wrong', extensions: { code: 'INTERNAL_SERVER_ERROR' } };

test.each([
  ['THROTTLED with its cost', 'throttle'],
  ['THROTTLED without its cost', answer(THROTTLED)],
  ['429 with no body', { status: 429 }],
  ['an internal error inside 200', answer({ errors: [BROKEN], data: null })],
  ['errors as text', answer({ errors: 'Oops' })],
  ['200 with no data', answer({})],
  ['a reset', 'reset'],
  ['a cut body', 'cut'],
])('waits and tries again after %s', async (_, fault) => {
  const shop = await openShop({ products: times(2) });
  shop.store.fail(fault, { when: sends('Products') });
  const start = shop.clock.now();
  expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 2 } });
  expect(shop.clock.now() - start).toBeGreaterThan(200);
});

test('data beside errors is not stored, and its null is no deletion', async () => {
  const shop = await openShop({ products: [{ id: '1' }] });
  await shop.sync();
  const tables = await shop.tables();
  const products = { nodes: [], pageInfo: { hasNextPage: false } };

  shop.store.fail(answer({ data: { products }, errors: [BROKEN] }), {
    times: 99,
    when: sends('Products'),
  });
  expect(await shop.sync()).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/went wrong/),
  });
  shop.store.heal();
  shop.store.fail(answer({ data: { products } }), { when: sends('Products') });
  shop.store.fail(answer({ data: { nodes: [null] }, errors: [BROKEN] }), {
    times: 99,
    when: sends('ProductsById'),
  });
  expect((await shop.sync()).status).toBe('failed');
  expect(await shop.tables()).toEqual(tables);
});

test('a product that a scan missed is looked up before it is marked', async () => {
  const shop = await openShop({ products: [{ id: '1' }, { id: '2' }] });
  await shop.sync();
  shop.catalogue.remove('2');
  const products = { nodes: [], pageInfo: { hasNextPage: false } };
  shop.store.fail(answer({ data: { products } }), { when: sends('Products') });
  await shop.sync();
  expect(await shop.rows('item_extension')).toMatchObject([
    { sync_status: 'synced' },
    { sync_status: 'deleted' },
  ]);
});

test('an HTML 500 on every try ends in one line', async () => {
  const shop = await openShop();
  shop.store.fail({ status: 500, body: '<html>\n<title>Down</title>\n</html>' }, { times: 99 });
  expect((await shop.sync()).error).toMatch(/^[^\n<]*500[^\n<]*$/);
  expect(shop.store.calls).toHaveLength(5);
});

test.each([
  [401, /Check accessToken/],
  [402, /frozen/],
  [403, /read_products/],
  [404, /Check shop: simulated\.myshopify\.com/],
  [423, /locked/],
])('%i stops at once and says what to do', async (status, advice) => {
  const shop = await openShop();
  shop.store.fail({ status }, { times: 99 });
  expect((await shop.sync()).error).toMatch(advice);
  expect(shop.store.calls).toHaveLength(1);
});

test('a missing scope is named by the first call', async () => {
  const shop = await openShop({ products: times(1), scopes: ['read_products'] });
  expect(await shop.sync()).toMatchObject({
    calls: 1,
    error: expect.stringMatching(/Required access: `read_inventory`/),
  });
});

test('a wrong client secret is named, and not shown', async () => {
  const shop = await openShop({
    auth: 'clientCredentials',
    settings: { clientSecret: 'not-the-one' },
  });
  const { error } = await shop.sync();
  expect(error).toMatch(/Check clientId and clientSecret/);
  expect(error).not.toContain('not-the-one');
});

test('a token is renewed when it runs out, and when the store ends it early', async () => {
  const shop = await openShop({
    products: times(2),
    auth: 'clientCredentials',
    tokenLifeMs: 120_000,
    settings: { bulk: 'always' },
    bulk: { durationMs: 300_000 },
  });
  shop.store.onCall((call) => {
    if (sends('BulkStart')(call) && shop.store.calls.length === 3) shop.store.expireTokens();
  });
  expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 2 } });
  expect(shop.store.calls.filter(({ status }) => status === 401)).toHaveLength(1);
});

test('warns when Shopify answers in another version', async () => {
  const shop = await openShop({ apiVersion: '2027-01' });
  expect((await shop.sync()).warnings).toEqual([expect.stringMatching(/2027-01, not 2026-07/)]);
});

test('refuses another store behind the same address', async () => {
  const shop = await openShop({ products: times(1) });
  await shop.sync();
  shop.store.options.shop = 'other.myshopify.com';
  expect(await shop.sync()).toMatchObject({ status: 'failed', calls: 1 });
});
