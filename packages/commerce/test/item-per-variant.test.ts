import { describe, expect, it } from 'vitest';
import { linkProduct } from '../src/index.ts';
import { DIALECTS, RICH_ROWS, syncedStore, tee } from './item-store.ts';
import { product, recordNode } from './toy-store.ts';

const LAYOUT = { layout: 'item-per-variant', mappings: { default: { mappings: RICH_ROWS } } };
const mug = (id) => product(id, 'MUG', [[id * 10, 'MUG', { bare: true }]]);

describe.each(DIALECTS)('an item for each variant, on %s', (dialect) => {
  const setUp = (products, options = {}) =>
    syncedStore(dialect, products, { ...LAYOUT, ...options });

  it('rejects a product that lists the variant of another', async () => {
    const { web, rows } = await setUp([
      product(1, 'A', [[7, 'A-S']]),
      product(2, 'B', [[7, 'B-S']]),
    ]);
    expect((await web.sync()).counts).toMatchObject({ seen: 2, rejected: 1 });
    expect(await rows('item')).toMatchObject([
      { no: 'A-S', description: expect.stringMatching(/^Product 1/) },
    ]);
  });

  it('makes each variant an item, and no item variant', async () => {
    const shirt = product(1, 'TEE', [
      [11, 'TEE-S', { title: 'S', price: 5 }],
      [12, '', { title: 'M', price: 6 }],
    ]);
    const { web, rows, links, variants } = await setUp([shirt, mug(2)]);
    expect(await rows('item')).toMatchObject([
      { no: 'MUG', description: 'Product 2', unit_price: 10 },
      { no: 'TEE-S', description: 'Product 1 - S', unit_price: 5 },
      { no: 'WEB-12', description: 'Product 1 - M', unit_price: 6 },
    ]);
    expect(await rows('item_variant_extension')).toMatchObject([
      { item_no: 'TEE-S', variant_code: null, product_id: '1' },
      { item_no: 'WEB-12', variant_code: null, product_id: '1' },
      { item_no: 'MUG', variant_code: null, product_id: '2' },
    ]);
    expect([await links(), await variants()]).toEqual([{ 1: null, 2: 'MUG' }, []]);
    expect((await web.sync()).counts).toMatchObject({ seen: 2, unchanged: 2 });
  });

  it('links to the items that the ERP has, and makes none beside them', async () => {
    const { web, sql, rows } = await setUp([]);
    await sql("insert into item (no, description) values ('TEE-S', 'Mine'), ('tee-m', 'Mine')");
    const before = await rows('item');
    for (const products of [[tee(1)], [tee(2)], []]) {
      web.products = products;
      await web.sync();
      expect(await rows('item')).toEqual(before);
    }
    expect((await rows('item_variant_extension')).map((it) => it.item_no)).toEqual([
      'TEE-S',
      'tee-m',
      'TEE-S',
      'tee-m',
    ]);
  });

  it('blocks the item of a variant or product that is gone, and unblocks it when it returns', async () => {
    const { web, items, variantLinks } = await setUp([tee(1)]);
    web.products[0].variants.pop();
    await web.sync();
    expect([await items(), await variantLinks()]).toEqual([
      ['TEE-M blocked', 'TEE-S'],
      { 11: 'TEE-S' },
    ]);
    web.products = [];
    expect((await web.sync()).counts.deleted).toBe(1);
    expect([await items(), await variantLinks()]).toEqual([['TEE-M blocked', 'TEE-S blocked'], {}]);
    web.products = [tee(1)];
    await web.sync();
    expect(await items()).toEqual(['TEE-M', 'TEE-S']);
  });

  it('keeps its items when variants or products get new ids', async () => {
    const many = (from) =>
      Array.from({ length: 25 }, (_, at) =>
        product(from + at, null, [[(from + at) * 10, `V${at}`]]),
      );
    const { web, items, variantLinks, links } = await setUp([tee(1), ...many(100)]);
    const before = await items();
    Object.assign(web, { pageSize: 10, products: [{ ...tee(5), id: 1 }, ...many(200)] });
    expect(await web.sync()).toMatchObject({
      status: 'succeeded',
      counts: { seen: 26, deleted: 0 },
    });
    expect(await items()).toEqual(before);
    expect(await variantLinks()).toMatchObject({ 51: 'TEE-S', 52: 'TEE-M', 2000: 'V0' });
    expect([Object.keys(await variantLinks()).length, Object.keys(await links()).length]).toEqual([
      27, 26,
    ]);
  });

  it("shares an item with another layout's product, which takes it over", async () => {
    const { web, store, rows } = await setUp([tee(1)]);
    await store('outlet', [product(7, 'TEE-S', [], { price: 99 })]).sync();
    web.products = [];
    await web.sync();
    expect(await rows('item')).toMatchObject([
      { no: 'TEE-M', blocked: true },
      { no: 'TEE-S', blocked: false, unit_price: 99 },
    ]);
  });

  it("gives each item its product's rows in an own table", async () => {
    const tag = {
      no: 50200,
      name: 'tag',
      key: ['item_no', 'name'],
      fields: [
        { no: 1, name: 'item_no', type: 'code', relation: 'item.no' },
        { no: 2, name: 'name', type: 'text' },
      ],
    };
    const rowsOfTags = recordNode(500, '/products/product/tags/tag', 'tag', [['name', 'name']], {
      parentSequence: 100,
    });
    const { rows } = await setUp([tee(1, { tags: [{ name: 'wool' }] })], {
      mappings: { default: { tables: [tag], mappings: [...RICH_ROWS, ...rowsOfTags] } },
    });
    expect(await rows('tag')).toEqual([
      { item_no: 'TEE-M', name: 'wool' },
      { item_no: 'TEE-S', name: 'wool' },
    ]);
  });

  it('moves one variant to another item', async () => {
    const { web, sql, database, items, variantLinks } = await setUp([tee(1)]);
    await sql("insert into item (no) values ('1000')");
    expect((await linkProduct(database, web.connection(), '1', '1000')).error).toContain('11, 12');
    await linkProduct(database, web.connection(), '11', '1000');
    await web.sync();
    expect([await items(), await variantLinks()]).toEqual([
      ['1000', 'TEE-M', 'TEE-S blocked'],
      { 11: '1000', 12: 'TEE-M' },
    ]);
  });

  it.each([
    [undefined, 'item-per-variant'],
    ['item-per-variant', undefined],
  ])('refuses to go from %s to %s', async (from, layout) => {
    const { web, items } = await setUp([tee(1)], { layout: from });
    const before = await items();
    web.options.layout = layout;
    expect(await web.sync({ acceptMapping: true })).toMatchObject({
      errorCode: 'MAPPING',
      error: expect.stringContaining('layout: item-per-variant'),
    });
    expect(await items()).toEqual(before);
  });
});
