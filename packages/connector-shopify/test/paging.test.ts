import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { answer, HOUR_MS, openShop, sends, times, variablesOf } from './shop.ts';

describe('a paged scan', () => {
  test('goes on from its cursor after an interruption', async () => {
    const shop = await openShop({ products: times(600) });
    const isThirdPage = () => shop.store.calls.filter(sends('Products')).length >= 3;
    shop.store.fail({ status: 423 }, { when: isThirdPage });
    expect(await shop.sync()).toMatchObject({ status: 'failed', counts: { created: 500 } });

    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 100 } });
    const [, , failed, resumed] = shop.store.calls.filter(sends('Products')).map(variablesOf);
    expect(resumed.after).toBe(failed.after);
  });

  test('is never throttled, and uses at least 90% of the allowance', async () => {
    const plan = { maximumAvailable: 1000, restoreRate: 50 };
    const shop = await openShop({ products: simulatedProducts(1500), plan });
    const marks = [];
    shop.store.onCall(() => void marks.push([shop.clock.now(), shop.store.pointsSpent()]));
    expect((await shop.sync()).counts.created).toBe(1500);
    expect(shop.store.calls.filter(({ throttled }) => throttled)).toEqual([]);

    // From the first call that had to wait, so that the full bucket at the start does not count.
    const [from, spentBefore] = marks.find(([time]) => time > marks[0][0]);
    const [to, spentAfter] = marks.at(-1);
    expect((spentAfter - spentBefore) / ((to - from) / 1000)).toBeGreaterThan(0.9 * 50);
  });

  test('shrinks its pages until the store accepts their cost', async () => {
    const products = [...times(70), { variants: times(30) }];
    const shop = await openShop({ products, maxQueryCost: 200 });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 71 } });
    expect(await shop.rows('item_variant')).toHaveLength(30);
  });

  test('stores no part of a product that is deleted while its variants are read', async () => {
    const shop = await openShop({ products: [{ id: '1', variants: times(150) }, { id: '2' }] });
    shop.store.onCall((call) => void (sends('RestOfList')(call) && shop.catalogue.remove('1')));
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { seen: 1 } });
    expect(await shop.rows('item_variant')).toEqual([]);
  });

  test('skips no variant when an earlier one is removed while they are read', async () => {
    const shop = await openShop({ products: [{ id: '1', variants: times(150) }] });
    const [first] = shop.catalogue.get('1').variants;
    shop.store.onCall(
      (call) => void (sends('RestOfList')(call) && shop.catalogue.removeVariant(first.id)),
    );
    await shop.sync();
    expect(await shop.rows('item_variant')).toHaveLength(150);
  });

  test('fails on a next page that has no cursor', async () => {
    const shop = await openShop();
    const products = { nodes: [], pageInfo: { hasNextPage: true, endCursor: null } };
    shop.store.fail(answer({ data: { products } }), { when: sends('Products') });
    expect(await shop.sync()).toMatchObject({ status: 'failed', errorCode: 'BAD_RESPONSE' });
  });
});

describe('an incremental run', () => {
  async function synced(options) {
    const shop = await openShop(options);
    await shop.sync();
    await shop.clock.sleep(HOUR_MS);
    return { ...shop, changes: () => shop.sync({ mode: 'incremental' }) };
  }

  test('takes four calls when nothing changed, the token included', async () => {
    const shop = await synced({ products: times(3), auth: 'clientCredentials' });
    const before = shop.store.calls.length;
    expect(await shop.changes()).toMatchObject({ status: 'succeeded', counts: { seen: 0 } });
    expect(shop.store.calls.length - before).toBe(4);
  });

  test('finds changed products, changed and added variants, and deletions', async () => {
    const variants = (id) => [{ id: `${id}1` }, { id: `${id}2` }];
    const products = ['1', '2', '3', '4', '5'].map((id) => ({ id, variants: variants(id) }));
    const shop = await synced({ products });
    shop.catalogue.update('1', { title: 'Renamed' });
    shop.catalogue.updateVariant('22', { price: '7.00' });
    shop.catalogue.addVariant('3');
    shop.catalogue.remove('4');

    expect((await shop.changes()).counts).toMatchObject({ updated: 3, deleted: 1, unchanged: 0 });
    expect((await shop.product('1')).item.description).toBe('Renamed');
    expect((await shop.product('2')).extension.external_price).toBe(7);
    expect((await shop.product('3')).variants).toHaveLength(3);
    expect(await shop.product('4')).toMatchObject({
      item: { blocked: true },
      extension: { sync_status: 'deleted' },
    });
  });

  test('leaves a removed variant, which moves no timestamp, to the next scan', async () => {
    const shop = await synced({ products: [{ id: '1', variants: [{ id: '11' }, { id: '12' }] }] });
    shop.catalogue.removeVariant('12');
    expect((await shop.sync()).mode).toBe('full');
    expect((await shop.product('1')).variantExtensions).toMatchObject([
      { sync_status: 'synced' },
      { sync_status: 'deleted' },
    ]);
  });

  test('misses nothing when more changes share one second than a page holds', async () => {
    const shop = await synced({ products: times(900) });
    const products = [...shop.catalogue.products];
    for (const { id } of products.slice(0, 260)) shop.catalogue.update(id, { title: 'New' });
    for (const { id } of products.slice(260, 530)) shop.catalogue.remove(id);
    for (const { variants } of products.slice(530, 810)) {
      shop.catalogue.updateVariant(variants[0].id, { quantity: 9 });
    }
    expect((await shop.changes()).counts).toMatchObject({ updated: 540, deleted: 270 });
  });

  test('has a product that changed while an earlier run was paging', async () => {
    const shop = await openShop({ products: times(251) });
    const [{ id }] = shop.catalogue.products;
    const undo = shop.store.onCall((call) => {
      if (variablesOf(call).after) shop.catalogue.update(id, { title: 'Late' });
    });
    await shop.sync().finally(undo);
    await shop.clock.sleep(HOUR_MS);
    await shop.sync({ mode: 'incremental' });
    expect((await shop.product(id)).item.description).toBe('Late');
  });

  test('has a change that the search did not show at first', async () => {
    const shop = await synced({ products: [{ id: '1' }], searchLagMs: 60_000 });
    shop.catalogue.update('1', { title: 'Slow' });
    await shop.clock.sleep(30_000);
    expect((await shop.changes()).counts.seen).toBe(0);
    await shop.clock.sleep(HOUR_MS);
    expect((await shop.changes()).counts.updated).toBe(1);
  });

  test('does not take the deletion of anything else for that of a product', async () => {
    const shop = await synced({ products: [{ id: '1' }] });
    const page = (nodes) => ({ nodes, pageInfo: { hasNextPage: false } });
    const events = page([
      { action: 'destroy', subjectId: 'gid://shopify/DraftOrder/1' },
      { action: 'create', subjectId: 'gid://shopify/Product/1' },
    ]);
    shop.store.fail(answer({ data: { productVariants: page([]), events } }), {
      when: sends('OtherChanges'),
    });
    expect(await shop.changes()).toMatchObject({
      status: 'succeeded',
      calls: 3,
      counts: { deleted: 0 },
    });
  });
});
