import { readdirSync } from 'node:fs';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { noSlowSuite } from '@shelfsync/test-support/slow-suite';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { answer, HOUR_MS, isDownload, openShop, sends, times } from './shop.ts';

const always = { bulk: 'always' };
const jobsStarted = (shop) => shop.store.calls.filter(sends('BulkStart')).length;

beforeEach(() => void vi.stubEnv('TMPDIR', scratchFolder()));
afterEach(() => {
  expect(readdirSync(process.env.TMPDIR).filter((name) => name.includes('bulk'))).toEqual([]);
  vi.unstubAllEnvs();
});

/** Every tenth product has the same SKU, so keys depend on the order of storing. */
function rivals(count) {
  return [...simulatedProducts(count)].map((product, index) =>
    index % 10 === 0 ? { ...product, variants: [{ sku: 'SAME' }] } : product,
  );
}

async function pagedTables(products) {
  const shop = await openShop({ products, settings: { bulk: 'never' } });
  await shop.sync();
  return shop.tables();
}

test('children join their parent wherever they are, with the rows and keys of a paged scan', async () => {
  const products = rivals(120);
  const expected = await pagedTables(products);
  for (const order of ['grouped', 'interleaved', 'children-first', 'shuffled']) {
    const shop = await openShop({ products, settings: always, bulk: { order } });
    await shop.sync();
    expect(await shop.tables()).toEqual(expected);
  }
});

test.skipIf(noSlowSuite)(
  '10,000 products take at most 25 calls, even if the job takes a quarter of an hour',
  async () => {
    const shop = await openShop({
      products: times(10_000),
      auth: 'clientCredentials',
      bulk: { durationMs: HOUR_MS / 4 },
    });
    expect((await shop.sync()).counts.created).toBe(10_000);
    expect(shop.store.calls.length).toBeLessThanOrEqual(25);
    expect(await shop.sync()).toMatchObject({ mode: 'incremental', calls: 4 });
  },
);

test('a job without a URL is an empty store', async () => {
  const shop = await openShop({ products: times(1), settings: always });
  await shop.sync();
  shop.catalogue.remove(shop.catalogue.products[0].id);
  expect(await shop.sync({ mode: 'full' })).toMatchObject({
    status: 'succeeded',
    counts: { deleted: 1 },
  });
});

test.each(['FAILED', 'CANCELED'])(
  'a job that ends as %s changes nothing, and the next run starts anew',
  async (outcome) => {
    const shop = await openShop({ products: times(4), settings: always });
    await shop.sync();
    const tables = await shop.tables();
    shop.catalogue.remove(shop.catalogue.products[3].id);

    shop.store.options.bulk = { outcome };
    const failed = await shop.sync({ mode: 'full' });
    expect(failed).toMatchObject({ status: 'failed', error: expect.stringContaining(outcome) });
    expect(await shop.tables()).toEqual(tables);

    shop.store.options.bulk = {};
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { deleted: 1 } });
    expect(jobsStarted(shop)).toBe(3);
  },
);

async function interruptedWhilePolling() {
  const shop = await openShop({
    products: times(3),
    settings: always,
    bulk: { durationMs: 60_000 },
  });
  const isThirdPoll = () => shop.store.calls.filter(sends('BulkStatus')).length === 3;
  expect((await shop.syncUntil(isThirdPoll)).status).toBe('interrupted');
  return shop;
}

test('a restarted run picks up its job', async () => {
  const shop = await interruptedWhilePolling();
  expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
  expect(jobsStarted(shop)).toBe(1);
});

test.each([
  ['has vanished', (store) => store.forgetBulkJobs()],
  [
    'has expired',
    (store) =>
      store.fail(answer({ data: { bulkOperation: { status: 'EXPIRED', objectCount: '0' } } }), {
        when: sends('BulkStatus'),
      }),
  ],
  ['has a dead URL', (store) => store.fail({ status: 403 }, { when: isDownload })],
])('a restarted run whose job %s starts another', async (_, spoil) => {
  const shop = await interruptedWhilePolling();
  spoil(shop.store);
  expect(await shop.sync()).toMatchObject({
    status: 'succeeded',
    counts: { created: 3 },
    warnings: [expect.stringMatching(/Starting a new one/)],
  });
});

test('a restarted run goes on within the file', async () => {
  const products = rivals(600);
  const shop = await openShop({ products, settings: always, bulk: { order: 'shuffled' } });
  const stop = new AbortController();
  const onEvent = ({ run }) => run?.counts.created > 0 && stop.abort();
  expect(await shop.sync({ signal: stop.signal, onEvent })).toMatchObject({
    status: 'interrupted',
    counts: { created: 250 },
  });
  expect((await shop.sync()).counts).toMatchObject({ seen: 350, created: 350 });
  expect(jobsStarted(shop)).toBe(1);
  expect(await shop.tables()).toEqual(await pagedTables(products));
});

test.each([
  ['in transit', 'cut'],
  ['inside a line', { status: 200, body: '{"id":"gid://shopify/Product/101","ti' }],
  ['inside a character', { status: 200, body: Buffer.from('{"title":"é').subarray(0, -1) }],
  ['to nothing', { status: 200, body: '' }],
])('a file that is cut %s is fetched again', async (_, fault) => {
  const shop = await openShop({ products: times(3), settings: always });
  shop.store.fail(fault, { when: isDownload });
  expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
});

test('a file that stays short of its count is never taken as complete', async () => {
  const shop = await openShop({
    products: times(3),
    settings: always,
    bulk: { keepLine: (_, index) => index < 5 },
  });
  expect((await shop.sync()).error).toMatch(/counts 6 lines, but its file has only 5/);
  expect(await shop.rows('item')).toEqual([]);
});

test('a child with no parent is reported, and its product read by id', async () => {
  const shop = await openShop({ products: [{ id: '1', variants: times(2) }], settings: always });
  const orphan = (id) =>
    JSON.stringify({
      id: `gid://shopify/ProductVariant/${id}`,
      __parentId: 'gid://shopify/Product/1',
    });
  shop.store.fail({ status: 200, body: [7, 8, 9].map(orphan).join('\r\n') }, { when: isDownload });
  expect((await shop.sync()).warnings).toEqual([expect.stringMatching(/only part of product 1/)]);
  expect(await shop.rows('item_variant')).toHaveLength(2);
});

test("waits for room while the app's other jobs run", async () => {
  const shop = await openShop({ products: times(3), settings: always, bulk: { concurrency: 0 } });
  expect(await shop.sync()).toMatchObject({ status: 'failed', errorCode: 'BULK_BUSY' });
  const refused = jobsStarted(shop);
  shop.store.onCall(() => {
    if (jobsStarted(shop) === refused + 3) shop.store.options.bulk = {};
  });
  expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
});

test('pages instead when no room comes', async () => {
  const shop = await openShop({ products: times(2001), bulk: { concurrency: 0 } });
  expect(await shop.sync()).toMatchObject({
    counts: { created: 2001 },
    warnings: [expect.stringMatching(/paged/)],
  });
});

test('pages instead when the job is refused, unless bulk is always', async () => {
  const shop = await openShop({ products: times(2001) });
  shop.store.fail(answer({ data: { bulkOperationRunQuery: null } }), { when: sends('BulkStart') });
  expect(await shop.sync()).toMatchObject({
    counts: { created: 2001 },
    warnings: ['Shopify refused to start a bulk job: it gave no reason, so this scan is paged.'],
  });

  const strict = await openShop({ products: times(1), settings: always });
  const refused = { bulkOperation: null, userErrors: [{ code: 'INVALID', message: 'Not here' }] };
  strict.store.fail(answer({ data: { bulkOperationRunQuery: refused } }), {
    when: sends('BulkStart'),
  });
  expect((await strict.sync()).error).toMatch(/refused to start a bulk job: Not here/);
});

test('names a temporary folder that cannot be used', async () => {
  const shop = await openShop({ products: times(1), settings: always });
  const folder = process.env.TMPDIR;
  vi.stubEnv('TMPDIR', `${folder}/missing`);
  expect((await shop.sync()).error).toMatch(/missing.*point TMPDIR elsewhere/);
  vi.stubEnv('TMPDIR', folder);
});
