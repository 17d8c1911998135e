import { jsonReply } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { HOUR_MS, isPage, numbered, START, shop } from './shop.ts';

describe('values', () => {
  test('a simple product on sale, in a store that weighs in pounds', async () => {
    const bell = {
      id: '1',
      sku: 'bell',
      price: '10.00',
      salePrice: '9.5',
      weight: 2,
      vendor: 'Ostra',
      tags: ['brass'],
      images: [{ url: 'https://example.com/bell.jpg', alt: 'Front' }],
      fields: [
        { name: 'tone', value: 'high' },
        { name: '_edit_lock', value: '1' },
      ],
      variants: [{ barcode: '978-0-306-40615-7', quantity: -2 }],
      raw: { cost_of_goods_sold: { total_value: 4.25 }, categories: [{ name: 'Bells' }] },
    };
    const { sync, rows } = await shop([bell], { weightUnit: 'lb', currency: 'GBP' });
    await sync();

    expect(await rows('item')).toMatchObject([
      { no: 'BELL', unit_price: 10, unit_cost: 4.25, gross_weight: 0.90718, gtin: '9780306406157' },
    ]);
    const [extension] = await rows('item_extension');
    expect(extension).toMatchObject({ external_price: 9.5, currency: 'GBP' });
    expect(Date.parse(extension.external_updated_at)).toBe(START);
    expect(extension.attributes).toEqual({
      description: '',
      vendor: 'Ostra',
      tags: ['brass'],
      categories: ['Bells'],
      images: [{ url: 'https://example.com/bell.jpg', alt: 'Front' }],
      custom_fields: { tone: 'high' },
      type: 'simple',
    });
    expect(await rows('item_variant')).toEqual([]);
    expect(await rows('item_variant_extension')).toMatchObject([
      {
        variant_code: null,
        barcode: '978-0-306-40615-7',
        price: 9.5,
        compare_at_price: 10,
        inventory_quantity: -2,
        weight: 0.90718,
      },
    ]);
  });

  test('an empty price or weight is null, and clears what was stored', async () => {
    const { store, sync, rows } = await shop([
      { id: '1', salePrice: '5', variants: [{ quantity: 3, barcode: '9780306406157' }] },
      { id: '2', variants: numbered(2, 21) },
    ]);
    await sync();
    const blank = { price: '', regular_price: '', weight: '', global_unique_id: '' };
    const raw = { ...blank, manage_stock: false, date_modified_gmt: null };
    for (const id of ['1', '2']) store.catalogue.update(id, { raw });
    for (const id of ['21', '22']) store.catalogue.updateVariant(id, { raw });

    expect((await sync('full')).counts).toMatchObject({ updated: 2, rejected: 0 });
    const item = { unit_price: null, gross_weight: null, gtin: null };
    expect(await rows('item')).toMatchObject([item, item]);
    expect((await rows('item_extension')).map((row) => row.external_price)).toEqual([null, null]);
    const variant = { price: null, compare_at_price: null, weight: null, inventory_quantity: null };
    expect(await rows('item_variant_extension')).toMatchObject([variant, variant, variant]);
  });

  test("a variation takes its product's weight and stock, but not its SKU as a code", async () => {
    const variants = [
      { id: '11', sku: '', price: '9', raw: { manage_stock: 'parent', stock_quantity: 30 } },
      { id: '12', sku: '', price: '10', quantity: null, raw: { weight: '', attributes: [] } },
      { id: '13', sku: 'CAP-XL', price: '5', weight: 3, quantity: 4, raw: { status: 'private' } },
    ];
    const raw = { manage_stock: true, stock_quantity: 30 };
    const { sync, rows } = await shop([{ id: '1', sku: 'CAP', weight: 2, variants, raw }]);
    await sync();

    expect(await rows('item_variant_extension')).toMatchObject([
      { sku: 'CAP', variant_code: 'V11', weight: 2, inventory_quantity: 30 },
      { sku: 'CAP', variant_code: 'V12', weight: 2, inventory_quantity: 30 },
      { sku: 'CAP-XL', variant_code: 'CAP-XL', weight: 3, inventory_quantity: 4 },
    ]);
    const blocked = (await rows('item_variant')).filter((row) => row.blocked);
    expect(blocked).toMatchObject([{ code: 'CAP-XL' }]);
    expect(await rows('item_extension')).toMatchObject([{ external_price: 9 }]);
  });

  test('only a product that is published and not hidden is for sale', async () => {
    const cases = [
      ['publish', 'visible', 'active', false],
      ['publish', 'search', 'active', false],
      ['publish', 'hidden', 'hidden', true],
      ['draft', 'hidden', 'draft', true],
      ['pending', 'visible', 'pending', true],
      ['private', 'visible', 'private', true],
      ['future', 'visible', 'future', true],
    ];
    const { sync, rows } = await shop(
      cases.map(([status, catalog_visibility]) => ({ raw: { status, catalog_visibility } })),
    );
    await sync();

    expect((await rows('item_extension')).map((row) => row.status)).toEqual(cases.map((c) => c[2]));
    expect((await rows('item')).map((row) => row.sales_blocked)).toEqual(cases.map((c) => c[3]));
  });

  test('a product that gains variations, and loses them, has the live rows of its kind', async () => {
    const { store, sync, rows } = await shop([{ id: '1' }]);
    async function liveAfter(variants) {
      store.catalogue.update('1', { variants });
      await sync('full');
      const live = (await rows('item_variant_extension')).filter((r) => r.sync_status === 'synced');
      return live.map((row) => row.external_id);
    }

    expect(await liveAfter([])).toEqual(['1']);
    expect(await liveAfter(numbered(2, 11))).toEqual(['11', '12']);
    expect(await liveAfter([])).toEqual(['1']);
    expect(await rows('item_variant')).toMatchObject([{ blocked: true }, { blocked: true }]);
  });
});

describe('reading', () => {
  test('a first scan misses no product when another is deleted meanwhile', async () => {
    const { sync, before } = await shop(numbered(5), { pageCap: 2 });
    before(isPage('/products', 2), (catalogue) => catalogue.remove('1'));

    expect((await sync()).counts).toMatchObject({ seen: 5, created: 5 });
  });

  test('a product that slips past a scan is asked for by id, and not deleted', async () => {
    const { sync, before } = await shop(numbered(5), { pageCap: 2 });
    await sync();
    before(isPage('/products', 2), (catalogue) => {
      catalogue.remove('1');
      catalogue.add({ id: '6' });
    });

    expect((await sync('full')).counts).toMatchObject({ seen: 6, deleted: 0 });
    expect((await sync('full')).counts).toMatchObject({ seen: 5, deleted: 1 });
  });

  test.each([
    ['rest_post_invalid_page_number', false],
    ['rest_invalid_param', true],
  ])('a 400 with %s for the page after a full one fails the run: %s', async (code, fails) => {
    const { store, sync } = await shop(numbered(100));
    store.fail(jsonReply(400, { code }), { when: isPage('/products', 2) });

    expect((await sync()).status === 'failed').toBe(fails);
  });

  test('a recent change is found in a store that is ahead of GMT', async () => {
    const old = numbered(3).map((product) => ({ ...product, updatedAt: START - HOUR_MS }));
    const { store, sync, clock } = await shop(old);
    await sync();
    await clock.sleep(60_000);
    store.catalogue.update('2', { title: 'Renamed' });

    expect((await sync('incremental')).counts).toMatchObject({ seen: 1, updated: 1 });
  });

  test('an incremental run finds each new product once, also with an old date or none', async () => {
    const old = { updatedAt: START - 99 * HOUR_MS };
    const { store, sync } = await shop([{ id: '1', ...old }]);
    await sync();
    for (const product of numbered(101, 2)) store.catalogue.add({ ...product, ...old });
    store.catalogue.add({ id: '200', raw: { date_modified_gmt: null } });

    expect((await sync('incremental')).counts).toMatchObject({ seen: 102, created: 102 });
    expect((await sync('incremental')).counts).toMatchObject({ seen: 0 });
  });
});
