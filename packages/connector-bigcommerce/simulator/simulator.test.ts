import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startBigCommerce } from './index.ts';

async function start(options = {}) {
  const store = await startBigCommerce(options);
  onTestFinished(() => store.close());
  const call = (path, { headers = {}, ...init } = {}) =>
    fetch(`${store.url}/stores/abc123${path}`, {
      ...init,
      headers: {
        'x-auth-token': store.connection.accessToken,
        accept: 'application/json',
        ...headers,
      },
    });
  const list = async (query) => (await call(`/v3/catalog/products?${query}`)).json();
  const ids = async (query) => (await list(query)).data.map(({ id }) => id);
  return { store, call, list, ids };
}

describe('a list of products', () => {
  test('holds 50 by default, 250 at most, and silently 10 with options', async () => {
    const { list } = await start({ products: simulatedProducts(300) });
    expect((await list('')).data).toHaveLength(50);
    expect((await list('limit=1000')).data).toHaveLength(250);
    expect((await list('limit=250&include=options')).meta.pagination).toMatchObject({
      count: 10,
      per_page: 250,
    });
    expect((await list('limit=250&page=2')).meta.pagination).toEqual({
      total: 300,
      count: 50,
      per_page: 250,
      current_page: 2,
      total_pages: 2,
      links: { previous: '?limit=250&page=1', current: '?limit=250&page=2' },
      too_many: false,
    });
    expect(await list('id:greater=400')).toMatchObject({
      data: [],
      meta: { pagination: { total_pages: 0 } },
    });
  });

  test.each([
    ['id:greater=9', [10, 11]],
    ['id:min=10&id:less=11', [10]],
    ['id:in=9,11,12', [9, 11]],
    ['id:not_in=9', [10, 11]],
    ['sku:in=a,C', [9, 11]],
    ['is_visible=false', [10]],
    ['sort=price&direction=desc', [10, 9, 11]],
    ['date_modified:min=2030-01-01T06:00:00Z', [10, 11]],
    ['date_modified:max=2030-01-01T06:00:00Z', [9, 10]],
    [`date_modified:min=${Date.UTC(2030, 0, 1, 6) / 1000}`, [10, 11]],
    // It is noon, and so a bare date means noon.
    ['date_modified:min=2030-01-01', [11]],
  ])('%s gives %j', async (query, expected) => {
    const at = (hour) => Date.UTC(2030, 0, 1, hour);
    const { ids } = await start({
      clock: { now: () => at(12) },
      products: [
        { id: '9', sku: 'A', price: '9', updatedAt: at(1) },
        { id: '10', sku: 'B', price: '10', updatedAt: at(6), status: 'draft' },
        { id: '11', sku: 'C', price: '8', updatedAt: at(12) },
      ],
    });
    expect(await ids(query)).toEqual(expected);
  });

  test('holds the id, the fields asked for and the lists included', async () => {
    const { list } = await start({ products: [{ title: 'Mug' }] });
    const { data } = await list('include_fields=name&include=custom_fields');
    expect(data).toEqual([{ id: 101, name: 'Mug', custom_fields: [] }]);
  });

  test('writes an id past 2^53 as a number with all its digits', async () => {
    const { call } = await start({ products: [{ id: '9007199254740993', sku: '12' }] });
    const response = await call('/v3/catalog/products?include_fields=sku');
    expect(await response.text()).toContain('[{"id":9007199254740993,"sku":"12"}]');
  });

  test('has base variants that mirror, and option variants that inherit', async () => {
    const shared = { price: '9.95', salePrice: '7', weight: 2 };
    const { list } = await start({
      products: [
        { ...shared, sku: 'ONE' },
        { ...shared, variants: [{}, { weight: 3 }] },
      ],
    });
    const [plain, sized] = (await list('include=variants')).data;
    expect(plain.variants).toMatchObject([
      { id: plain.base_variant_id, sku: 'ONE', sku_id: null, price: 9.95, calculated_price: 7 },
    ]);
    expect(sized.base_variant_id).toBeNull();
    expect(sized.variants).toMatchObject([
      { price: null, sale_price: null, calculated_price: 7, weight: null, calculated_weight: 2 },
      { weight: 3, calculated_weight: 3 },
    ]);
  });
});

test('throttles the call that exceeds the quota, until the window closes', async () => {
  let now = 0;
  const { call } = await start({ quota: 2, clock: { now: () => now } });
  const callAt = async (time) => {
    now = time;
    const { status, headers } = await call('/v2/store');
    const limit = (name) => Number(headers.get(`x-rate-limit-${name}`));
    return [status, limit('requests-left'), limit('time-reset-ms')];
  };
  expect(await callAt(0)).toEqual([200, 1, 30_000]);
  expect(await callAt(1000)).toEqual([200, 0, 29_000]);
  expect(await callAt(29_999)).toEqual([429, 0, 1]);
  expect(await callAt(30_000)).toEqual([200, 1, 30_000]);
});

test("refuses in the shape of each API version's errors", async () => {
  const { call } = await start({ scopes: ['store_v2_products_read_only'] });
  const body = async (path, init) => (await call(path, init)).json();
  expect(await body('/v2/store')).toEqual([{ status: 403, message: expect.any(String) }]);
  expect(await body('/v3/catalog/products/1')).toMatchObject({ status: 404 });
  expect(await body('/v3/catalog/products?colour=red')).toMatchObject({ status: 422 });
  expect(await body('/v3/catalog/products/1/images', { method: 'POST' })).toMatchObject({
    status: 403,
  });
  expect(await body('/v3/catalog/products', { headers: { 'x-auth-token': 'no' } })).toMatchObject({
    status: 401,
    title: 'Unauthorized',
  });
});

test('takes an image as the part image_file, and under no other name', async () => {
  const { store, call } = await start({ products: [{ id: '1' }] });
  const upload = (part) => {
    const body = new FormData();
    body.set(part, new Blob(['GIF89a'], { type: 'image/gif' }), 'a.gif');
    return call('/v3/catalog/products/1/images', { method: 'POST', body });
  };
  expect((await call('/v3/catalog/products/1/images')).status).toBe(204);
  expect((await upload('file')).status).toBe(422);
  expect((await (await upload('image_file')).json()).data).toMatchObject({
    product_id: 1,
    is_thumbnail: true,
    url_zoom: 'https://images.example.com/1/a.gif',
  });
  expect(store.catalogue.get('1').images).toHaveLength(1);
});
