import { jsonReply } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { HOUR_MS, isPage, numbered, START, shop } from './shop.ts';

const TABLES = ['item', 'item_extension', 'item_variant', 'item_variant_extension'];
const OLD_STORE = { listsAllVariations: false };

/** The ids of their variations interleave, as when each product gains a size at a time. */
const variable = (count, variations = 3) =>
  numbered(count).map(({ id }) => ({
    id,
    updatedAt: START - HOUR_MS,
    variants: numbered(variations).map((size) => ({ id: String(size.id * 1000 + Number(id)) })),
  }));
const isTogether = ({ url }) => url.includes('parent=');
const readAlone = ({ calls }) =>
  calls.flatMap(({ url }) => /products\/(\d+)\/variations/.exec(url)?.[1] ?? []);
const liveIds = async (rows) =>
  (await rows('item_variant_extension'))
    .filter((row) => row.sync_status === 'synced')
    .map((row) => row.external_id);

test('both routes give the same rows, and one takes far fewer calls', async () => {
  const products = [...variable(110), { id: '500' }, { id: '501', raw: { type: 'variable' } }];
  const [current, old] = [await shop(products), await shop(products, OLD_STORE)];

  expect(await current.sync()).toMatchObject({ counts: { created: 112 }, warnings: [] });
  expect(await old.sync()).toMatchObject({ counts: { created: 112 }, warnings: [] });
  for (const table of TABLES) expect(await current.rows(table)).toEqual(await old.rows(table));
  expect(current.store.calls.filter(isTogether).length).toBeLessThanOrEqual(5);
  expect([readAlone(current.store).length, readAlone(old.store).length]).toEqual([0, 111]);
});

describe.each([
  ['with /variations', {}],
  ['without /variations', OLD_STORE],
])('%s', (_, options) => {
  test('none is missed when another is deleted meanwhile', async () => {
    const products = [{ id: '1', variants: numbered(205, 1000) }];
    const { sync, rows, before } = await shop(products, options);
    before(isPage('/variations', 2), (catalogue) => catalogue.removeVariant('1000'));
    await sync();

    const ids = numbered(204, 1001).map(({ id }) => id);
    expect(await liveIds(rows)).toEqual(expect.arrayContaining(ids));
  });

  test('one that its product does not list is read too', async () => {
    const products = [{ id: '1', variants: numbered(3, 11), raw: { variations: [11, 12] } }];
    const { sync, rows } = await shop(products, options);
    await sync();

    expect(await liveIds(rows)).toEqual(['11', '12', '13']);
  });
});

test('a product is read alone when a deletion and an addition hide one of its variations', async () => {
  const { store, sync, rows } = await shop(variable(2), { pageCap: 4 });
  const headers = { 'x-wp-total': '6', 'x-wp-totalpages': '2' };
  // 3001 has moved up to the first page, and the total has stayed.
  const second = jsonReply(200, [{ id: 3002, parent_id: 2 }], headers);
  store.fail(second, { when: isPage('/variations', 2) });
  await sync();

  expect(readAlone(store)).toEqual(['1']);
  expect(await liveIds(rows)).toContain('3001');
});

test('a store that ignores the filter is read product by product, with a warning', async () => {
  const { store, sync, rows } = await shop(variable(2));
  store.fail(jsonReply(200, [{ id: 7, parent_id: 6 }]), { when: isTogether });

  expect((await sync()).warnings).toEqual([expect.stringContaining('ignores its filter')]);
  expect(await liveIds(rows)).toHaveLength(6);
});

test.each([
  [403, 0],
  [500, 1],
])('a store whose /variations gives %d is read product by product', async (status, warnings) => {
  const { store, sync, rows } = await shop(variable(2));
  store.onCall(({ url }) => (url.includes('v3/variations') ? jsonReply(status, {}) : undefined));

  expect((await sync()).warnings).toHaveLength(warnings);
  expect(await liveIds(rows)).toHaveLength(6);
});

test('a page of variations that fails stops the run, and none is marked as deleted', async () => {
  const { store, sync, rows } = await shop(variable(2));
  await sync();
  store.fail(jsonReply(404, {}), { when: isTogether });

  expect((await sync('full')).error).toContain('404');
  expect(await liveIds(rows)).toHaveLength(6);
});

test("a 404 for one product's variations fails the run, unless the product is gone", async () => {
  const { store, sync, before } = await shop(variable(1), OLD_STORE);
  store.fail(jsonReply(404, {}), { times: 2, when: isPage('/variations', 1) });
  expect((await sync()).error).toContain('404');

  before(isPage('/variations', 1), (catalogue) => catalogue.remove('1'));
  expect((await sync()).error).toBeFalsy();
});

test("a read of changes finds an edit that leaves the product's time alone", async () => {
  const { store, sync, rows, clock } = await shop(variable(3));
  await sync();
  await clock.sleep(60_000);
  store.catalogue.update('1', { title: 'Renamed' });
  for (const id of ['1001', '1002', '2002']) store.catalogue.updateVariant(id, { price: '77' });

  expect((await sync('incremental')).counts).toMatchObject({ seen: 2, updated: 2 });
  const edited = (await rows('item_variant_extension')).filter(({ price }) => price === 77);
  expect(edited.map((row) => row.external_id)).toEqual(['1001', '1002', '2002']);
});
