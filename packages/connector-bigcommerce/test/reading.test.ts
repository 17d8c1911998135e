import { refreshRecords } from '@shelfsync/sync';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { HOUR_MS, isPageCall, outlet, START } from './outlet.ts';

const times = (count, make = () => ({})) => Array.from({ length: count }, (_, at) => make(at));
const LAST_YEAR = Date.UTC(2029, 0, 1);

describe('a scan stores every product', () => {
  test.each([
    ['of 0', 0, {}],
    ['of 250', 250, {}],
    ['of 251', 251, {}],
    ['when the totals claim one page', 251, { falseTotals: true }],
    ['when pages are silently shorter than asked', 25, { pageCap: 10, falseTotals: true }],
  ])('%s', async (_, count, quirks) => {
    const { sync, tables } = await outlet({ products: times(count), ...quirks });
    expect((await sync()).status).toBe('succeeded');
    expect((await tables()).items).toHaveLength(count);
  });

  test('with all its variants, images and custom fields', async () => {
    const sizes = [51, 101, 251, 2048];
    const fields = times(200, (at) => ({ name: `field ${at}`, value: 'x' }));
    const { sync, tables } = await outlet({
      products: sizes.map((size) => ({ variants: times(size), images: times(300), fields })),
    });
    await sync();
    const { products, itemVariants } = await tables();
    for (const [at, { item_no, attributes }] of [...products.values()].entries()) {
      expect(itemVariants.filter((row) => row.item_no === item_no)).toHaveLength(sizes[at]);
      expect(attributes.images).toHaveLength(300);
      expect(Object.keys(attributes.custom_fields)).toHaveLength(200);
    }
    expect(products.size).toBe(sizes.length);
  });

  test('when a page ends on an id past 2^53', async () => {
    const ids = ['9007199254740993', '9007199254740994', '9007199254740995'];
    const { sync, tables } = await outlet({ products: ids.map((id) => ({ id })), pageCap: 1 });
    await sync();
    expect([...(await tables()).products.keys()]).toEqual(ids);
  });

  test('when one that it has passed is deleted meanwhile', async () => {
    const { store, catalogue, sync, tables } = await outlet({ products: times(6), pageCap: 2 });
    store.onCall(({ url }) => void (url.includes('id:greater=102') && catalogue.remove('101')));
    await sync();
    expect((await tables()).items).toHaveLength(6);
  });

  test('and takes 204 for the empty page at the end', async () => {
    const { store, sync, tables } = await outlet({ products: times(2) });
    store.fail({ status: 204 }, { when: ({ url }) => url.includes('id:greater') });
    expect((await sync()).status).toBe('succeeded');
    expect((await tables()).items).toHaveLength(2);
  });
});

describe('an incremental run', () => {
  const incremental = { mode: 'incremental' };

  test('asks from a whole UTC time, with literal colons', async () => {
    const { store, sync } = await outlet({ products: simulatedProducts(3) });
    await sync();
    await sync(incremental);
    expect(store.calls.at(-1).url).toMatch(/[?&]date_modified:min=2030-01-01T11:\d\d:\d\dZ(&|$)/);
  });

  test('misses none when more products share a timestamp than a page holds', async () => {
    const { catalogue, clock, sync } = await outlet({ products: times(260) });
    await sync();
    await clock.sleep(HOUR_MS);
    for (const { id } of [...catalogue.products]) catalogue.update(id, { price: '11' });
    expect((await sync(incremental)).counts).toMatchObject({ seen: 260, updated: 260 });
  });

  test('has a product that changed behind the last run as it was paging', async () => {
    const products = times(4, () => ({ updatedAt: LAST_YEAR }));
    const { store, catalogue, clock, sync, tables } = await outlet({ products, pageCap: 2 });
    store.onCall(async ({ url }) => {
      if (!url.includes('id:greater=102')) return;
      catalogue.update('101', { title: 'Changed' });
      await clock.sleep(HOUR_MS);
    });
    await sync();
    store.heal();
    expect((await sync(incremental)).counts).toMatchObject({ seen: 1, updated: 1 });
    expect((await tables()).products.get('101').title).toBe('Changed');
  });

  test('cannot see a change to variants alone, which the next scan finds', async () => {
    const { catalogue, sync, tables } = await outlet({
      products: [{ id: '1', updatedAt: LAST_YEAR, variants: [{ id: '7' }, { id: '8' }] }],
    });
    await sync();
    catalogue.updateVariant('7', { quantity: 9 });
    catalogue.removeVariant('8');
    catalogue.addVariant('1', { id: '9' });
    expect((await sync(incremental)).counts.seen).toBe(0);
    expect(await sync()).toMatchObject({ mode: 'full', counts: { updated: 1 } });
    expect([...(await tables()).variants.values()]).toMatchObject([
      { inventory_quantity: 9, sync_status: 'synced' },
      { sync_status: 'deleted', variant: { blocked: true } },
      { sync_status: 'synced', variant: { blocked: false } },
    ]);
  });
});

describe('a product is marked deleted', () => {
  test('once a read by id has confirmed it, and returns under its old number', async () => {
    const { store, catalogue, sync, tables } = await outlet({ products: times(3) });
    await sync();
    const gone = catalogue.remove('102');
    expect((await sync()).counts.deleted).toBe(1);
    expect(store.calls.at(-1).url).toContain('id:in=102');
    expect((await tables()).products.get('102')).toMatchObject({
      sync_status: 'deleted',
      item: { blocked: true },
    });

    catalogue.add({ ...gone, sku: 'RENAMED' });
    await sync();
    expect((await tables()).products.get('102')).toMatchObject({
      sync_status: 'synced',
      item: { no: 'SKU-102', blocked: false },
    });
  });

  test('never because a scan alone missed it', async () => {
    const { store, sync } = await outlet({ products: times(150), pageCap: 40 });
    await sync();
    store.fail({ status: 204 }, { when: ({ url }) => url.includes('id:greater=140') });
    expect((await sync({ allowMassDelete: true })).counts).toMatchObject({ seen: 150, deleted: 0 });
  });

  test("never because the store's timestamp went back", async () => {
    const { catalogue, sync, tables } = await outlet({ products: times(1) });
    await sync();
    catalogue.update('101', { updatedAt: LAST_YEAR });
    await sync();
    expect((await tables()).products.get('101').sync_status).toBe('synced');
  });

  test('never because it cannot be stored: it is rejected, and the rest are stored', async () => {
    const { catalogue, sync, tables } = await outlet({ products: times(2) });
    await sync();
    catalogue.update('101', { price: 'call us' });
    catalogue.update('102', { price: '12' });
    expect((await sync()).counts).toMatchObject({ rejected: 1, updated: 1, deleted: 0 });
    expect([...(await tables()).products.values()]).toMatchObject([
      { sync_status: 'synced', external_price: 10 },
      { sync_status: 'synced', external_price: 12 },
    ]);
  });
});

describe('what is asked for', () => {
  const mappingOf = (product, fields) => ({
    default: {
      mappings: [
        { sequence: 100, type: 'RecordNode', source: product, table: 'item' },
        ...Object.entries(fields).map(([field, key], at) => ({
          sequence: 101 + at,
          type: 'Element',
          source: `${product}/${key}`,
          table: 'item',
          field,
        })),
      ],
    },
  });
  const products = [{ sku: 'A', vendor: 'Demo Goods', raw: { mpn: 'M-1' } }];

  test('is what the mapping reads', async () => {
    const mappings = mappingOf('/data/product', { no: 'sku', description: 'mpn' });
    const { store, sync } = await outlet({ products }, { mappings });
    await sync();
    const query = new URL(store.calls.find(isPageCall).url, store.url).searchParams;
    expect([query.get('include'), query.get('include_fields')]).toEqual([null, 'id,sku,mpn']);
    expect(store.calls.filter(({ url }) => url.includes('brands'))).toEqual([]);
  });

  test('is every field, and still the lists that it reads, when responses are kept', async () => {
    const mappings = mappingOf('/data/product', { no: 'sku', description: 'primary_image/id' });
    const { store, sync } = await outlet({ products }, { mappings });
    await sync({ history: { bodies: 'all' } });
    const query = new URL(store.calls.find(isPageCall).url, store.url).searchParams;
    expect(query.get('include')).toBe('variants,images,custom_fields,primary_image');
    expect(query.has('include_fields')).toBe(false);
  });

  test.each(['/data', '/data/*', '/data/row'])('suffices for a mapping at %s', async (path) => {
    const mappings = mappingOf(path, { no: 'mpn', description: 'brand_name' });
    const { sync, tables } = await outlet({ products }, { mappings });
    await sync();
    expect((await tables()).items).toMatchObject([{ no: 'M-1', description: 'Demo Goods' }]);
  });
});

describe('calls', () => {
  test.skipIf(noSlowSuite)(
    'are 45 for a scan of 10,000 products, and then 3 to find that none changed',
    async () => {
      const { store, sync } = await outlet({ products: simulatedProducts(10_000) });
      expect(await sync()).toMatchObject({ calls: 45, counts: { created: 10_000 } });
      expect(await sync()).toMatchObject({ mode: 'incremental', calls: 3, counts: { seen: 0 } });
      expect(store.calls).toHaveLength(48);
    },
  );

  test('use the whole allowance, and none is throttled', async () => {
    const { store, clock, sync } = await outlet({ products: times(60), pageCap: 1, quota: 20 });
    expect(await sync()).toMatchObject({ status: 'succeeded', calls: 63 });
    expect(store.calls.filter(({ throttled }) => throttled)).toEqual([]);
    // 63 calls need three windows to close.
    expect((clock.now() - START) / 30_000).toBeCloseTo(3, 1);
  });

  test('for brands go on as far as the products need', async () => {
    const products = times(260, (at) => ({ vendor: `Brand ${at}` }));
    const { store, sync, tables } = await outlet({ products });
    await sync();
    const vendors = [...(await tables()).products.values()].map((row) => row.attributes.vendor);
    expect(vendors).toEqual(products.map(({ vendor }) => vendor));
    expect(store.calls.filter(({ url }) => url.includes('brands'))).toHaveLength(2);
  });

  test('by id take 200 products each, and share one list of brands', async () => {
    const products = times(450, (at) => ({ vendor: `Brand ${(at * 7) % 260}` }));
    const { store, sync, tables, database, connection, clock } = await outlet({ products });
    await sync();
    const ids = store.catalogue.products.map(({ id }) => id);
    const before = store.calls.length;
    const web = connection();
    const run = await refreshRecords(database, web, web.streams[0], ids, undefined, { clock });
    expect(run.counts).toMatchObject({ unchanged: 450 });
    const urls = store.calls.slice(before).map(({ url }) => url);
    expect(urls.filter((url) => url.includes('id:in'))).toHaveLength(3);
    expect(urls.filter((url) => url.includes('brands'))).toHaveLength(2);
    const vendors = [...(await tables()).products.values()].map((row) => row.attributes.vendor);
    expect(vendors).toEqual(products.map(({ vendor }) => vendor));
  });
});
