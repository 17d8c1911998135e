import { describe, expect, test } from 'vitest';
import { answer, HOUR_MS, isDownload, openShop, sends, times } from './shop.ts';

/** Three products, in a store that counts enough of them for `bulk: auto` to start a job. */
async function largeShop(options) {
  const shop = await openShop({ products: times(3), ...options });
  const data = {
    shop: { id: 'gid://shopify/Shop/1', currencyCode: 'USD' },
    productsCount: { count: 5000 },
  };
  const throttleStatus = { maximumAvailable: 2000, restoreRate: 100, ...options.plan };
  const cost = { throttleStatus: { ...throttleStatus, currentlyAvailable: 2000 } };
  shop.store.fail(answer({ data, extensions: { cost } }), { times: 9, when: sends('Shop') });
  return { ...shop, count: (name) => shop.store.calls.filter(sends(name)).length };
}

describe('bulk: auto pages', () => {
  test.each([
    ['the start is denied', { denied: 'start' }, 1, /ACCESS_DENIED.*enable bulk queries/],
    ['the job is denied', { denied: 'job' }, 1, /ACCESS_DENIED.*enable bulk queries/],
    ['two jobs fail', { outcome: 'FAILED' }, 2, /INTERNAL_SERVER_ERROR/],
    ['the count stands still', { durationMs: 9 * HOUR_MS }, 1, /stood still at 0 objects/],
  ])('when %s', async (_, bulk, jobs, reason) => {
    const shop = await largeShop({ bulk });
    const run = await shop.sync();
    expect(run).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
    expect(run.warnings.at(-1)).toMatch(reason);
    expect(run.warnings.at(-1)).toContain('so this scan is paged');
    expect(shop.count('BulkStart')).toBe(jobs);
  });

  test('on a plan whose bucket holds the whole scan', async () => {
    const shop = await largeShop({ plan: { maximumAvailable: 20_000, restoreRate: 1000 } });
    expect(await shop.sync()).toMatchObject({ counts: { created: 3 }, warnings: [] });
    expect(shop.count('BulkStart')).toBe(0);
  });

  test('after a job that was slower than pages would be, unless it starts afresh', async () => {
    const shop = await largeShop({ bulk: { durationMs: HOUR_MS / 4 } });
    const jobs = [];
    for (const options of [{}, { mode: 'incremental' }, {}, {}, { restart: true }]) {
      await shop.sync({ mode: 'full', ...options });
      jobs.push(shop.count('BulkStart'));
    }
    expect(jobs).toEqual([1, 1, 1, 1, 2]);
  });

  test('when the file cannot be downloaded', async () => {
    const shop = await largeShop({});
    shop.store.fail({ status: 502 }, { times: 99, when: isDownload });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
  });

  test('after bulkStall, and cancels the job', async () => {
    const shop = await largeShop({ bulk: { durationMs: HOUR_MS }, settings: { bulkStall: '1m' } });
    const start = shop.clock.now();
    await shop.sync();
    expect(shop.clock.now() - start).toBe(60_000);
    expect(shop.count('BulkCancel')).toBe(1);
  });
});

test('a slow job whose count rises is waited for, and shown', async () => {
  const shop = await largeShop({ bulk: { durationMs: HOUR_MS, counts: true } });
  const waits = [];
  const run = await shop.sync({ onEvent: ({ wait }) => wait && waits.push(wait.detail) });
  expect(run).toMatchObject({ counts: { created: 3 }, warnings: [] });
  expect(waits.at(-1)).toMatch(/^for bulk job 1 \(RUNNING, 3\d{3} objects\)$/);
});

test('bulk: always names the switch, and does not page', async () => {
  const shop = await largeShop({ bulk: { denied: 'job' }, settings: { bulk: 'always' } });
  expect((await shop.sync()).error).toContain('enable bulk queries');
  expect(shop.count('Products')).toBe(0);
});

test('events that are denied cost only the deletions', async () => {
  const shop = await openShop({ products: times(2) });
  await shop.sync();
  await shop.clock.sleep(HOUR_MS);
  shop.catalogue.updateVariant('101', { price: '7.00' });
  const errors = [{ message: 'Access denied', extensions: { code: 'ACCESS_DENIED' } }];
  shop.store.fail(answer({ errors }), { when: sends('OtherChanges') });
  expect(await shop.sync({ mode: 'incremental' })).toMatchObject({
    counts: { updated: 1 },
    warnings: [expect.stringContaining('next full scan')],
  });
});

test('a count that keeps failing costs only the count', async () => {
  const shop = await openShop({ products: times(2) });
  const errors = [{ message: 'Timeout', extensions: { code: 'TIMEOUT' } }];
  shop.store.fail(answer({ errors }), {
    times: 99,
    when: ({ body }) => body.includes('productsCount'),
  });
  expect(await shop.sync()).toMatchObject({ total: null, counts: { created: 2 } });
});

test('a product with an opaque id that a scan missed is asked for, and not deleted', async () => {
  const shop = await openShop({ products: [{ id: '01jab7' }, { id: '01jac7' }] });
  await shop.sync();
  const products = { nodes: [], pageInfo: { hasNextPage: false } };
  shop.store.fail(answer({ data: { products } }), { when: sends('Products') });
  shop.catalogue.remove('01jac7');
  expect((await shop.sync({ mode: 'full' })).counts).toMatchObject({ unchanged: 1, deleted: 1 });
});
