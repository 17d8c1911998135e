import { describe, expect, test } from 'vitest';
import { bigcommerce } from '../src/index.ts';
import { isPageCall, outlet, START } from './outlet.ts';

const products = [{ vendor: 'Demo Goods' }, { vendor: 'Mock Mountain' }];
const HTML = { headers: { 'content-type': 'text/html' }, body: '<html><title>Oops</title></html>' };
const on = (path) => ({ times: Number.POSITIVE_INFINITY, when: ({ url }) => url.includes(path) });
const json = (value) => ({
  status: 200,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

describe('a fault that passes is waited out', () => {
  test.each([
    [
      '429 with its reset time',
      { status: 429, headers: { 'X-Rate-Limit-Time-Reset-Ms': '7000' } },
      7000,
    ],
    ['429 with X-Retry-After', { status: 429, headers: { 'X-Retry-After': '9' } }, 9000],
    ['429 with no body and no header', { status: 429 }, 1],
    ['500 with an HTML page', { status: 500, ...HTML }, 1],
    ['200 with an HTML page', { status: 200, ...HTML }, 1],
    ['a reset', 'reset', 1],
    ['a cut body', 'cut', 1],
  ])('%s', async (_, fault, leastWaitMs) => {
    const { store, clock, sync, tables } = await outlet({ products });
    store.fail(fault, { when: isPageCall });
    expect((await sync()).status).toBe('succeeded');
    expect(clock.now() - START).toBeGreaterThanOrEqual(leastWaitMs);
    expect((await tables()).items).toHaveLength(2);
  });
});

test.each([503, 504])(
  '%i on every try ends the run with one line, and deletes nothing',
  async (status) => {
    const { store, sync, tables } = await outlet({ products }, { retry: { attempts: 3 } });
    await sync();
    const stored = await tables();
    store.fail({ status, ...HTML }, on('sort=id'));

    const run = await sync();
    expect(run).toMatchObject({ status: 'failed', error: expect.stringContaining(`${status}`) });
    expect(run.error).not.toMatch(/\n|<html>/);
    // Three attempts at one product, after eight at larger pages.
    expect(store.calls.filter((call) => call.status === status)).toHaveLength(11);
    expect(await tables()).toEqual(stored);
  },
);

test('a page without its list is not taken for the end', async () => {
  const { store, sync } = await outlet({ products });
  await sync();
  store.fail(json({ meta: {} }), { when: isPageCall });
  expect(await sync()).toMatchObject({ status: 'failed', counts: { deleted: 0 } });
});

describe('a refusal stops at once, and says what to change', () => {
  test.each([
    [['store_v2_products_read_only'], 'store_v2_information_read_only', 1],
    [['store_v2_information_read_only'], 'store_v2_products_read_only', 2],
  ])('a token with only %j', async (scopes, missing, calls) => {
    const { sync } = await outlet({ products, scopes });
    expect(await sync()).toMatchObject({ calls, error: expect.stringContaining(missing) });
  });

  test.each(['accessToken', 'storeHash'])('a wrong %s', async (key) => {
    const { connection, sync } = await outlet({ products });
    const settings = { ...connection().settings, [key]: 'mistyped' };
    expect(await sync({}, { settings })).toMatchObject({
      calls: 1,
      error: expect.stringContaining(`Check ${key}`),
    });
  });
});

describe("the store's settings", () => {
  const information = { id: 'abc123', store_id: 1, currency: 'USD', weight_units: 'Tonnes' };

  test.each([
    [{ weight_units: 'Stones' }, /weight unit is "Stones"/],
    [{ currency: null }, /no usable value at \/currency/],
  ])('are never guessed: %j', async (change, message) => {
    const { store, sync, tables } = await outlet({ products });
    store.fail(json({ ...information, ...change }), on('/v2/store'));
    expect((await sync()).error).toMatch(message);
    expect((await tables()).items).toEqual([]);
  });

  test('give the unit, and tell another store behind the same hash', async () => {
    const { store, sync, tables } = await outlet({ products });
    store.fail(json(information));
    await sync();
    expect((await tables()).items[0].gross_weight).toBe(1000);
    expect((await sync()).error).toContain('abc123 (store 1)');
  });
});

describe('brands', () => {
  test.each([403, 404])('that are refused with %i cost one call and a warning', async (status) => {
    const { store, sync, tables } = await outlet({ products });
    store.fail({ status }, on('/brands'));
    expect(await sync()).toMatchObject({
      status: 'succeeded',
      calls: 5,
      warnings: [expect.stringContaining('left as they were')],
    });
    expect((await tables()).products.get('101').attributes.vendor).toBeUndefined();
  });

  test.each([404, 500])(
    'that fail with %i erase no vendor, and hold up no change',
    async (status) => {
      const { store, sync, tables } = await outlet({ products });
      await sync();
      store.catalogue.update('101', { description: 'New', vendor: 'Ostra' });
      store.fail({ status }, on('/brands'));
      const attributes = async () => (await tables()).products.get('101').attributes;
      expect((await sync()).status).toBe('succeeded');
      expect(await attributes()).toMatchObject({ description: 'New', vendor: 'Demo Goods' });

      store.heal();
      await sync();
      expect(await attributes()).toMatchObject({ vendor: 'Ostra' });
    },
  );
});

test.each([
  ['abc123', 'abc123'],
  [' https://api.bigcommerce.com/stores/abc123/v3/ ', 'abc123'],
  ['abc123/../other', undefined],
  ['shop.example.com', undefined],
  ['', undefined],
])('the storeHash %j is read as %s', (storeHash, expected) => {
  const { data } = bigcommerce.settings.safeParse({ storeHash, accessToken: 'token' });
  expect(data?.storeHash).toBe(expected);
});

test("with no Date header, changes are read from the time that the store's clock gives", async () => {
  const { store, sync } = await outlet({ products, sendsDate: false });
  const time = {
    status: 200,
    headers: { 'content-type': 'application/json' },
    body: '{"time":1800000000}',
  };
  store.fail(time, on('/v2/time'));
  await sync();
  await sync({ mode: 'incremental' });
  expect(store.calls.at(-1).url).toContain('date_modified:min=2027-01-15T07:55:00Z');
});

test.each(['/v2/time', 'limit=1&'])('a run does without %s', async (part) => {
  const { store, sync } = await outlet({ products, sendsDate: false });
  store.fail({ status: 500 }, on(part));
  expect(await sync()).toMatchObject({ status: 'succeeded', counts: { created: 2 } });
});
