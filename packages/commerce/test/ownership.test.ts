import { describe, expect, it } from 'vitest';
import { handOverItems, linkProduct } from '../src/index.ts';
import { DIALECTS, RICH_ROWS, syncedStore, tee } from './item-store.ts';
import { product } from './toy-store.ts';

const RICH = { mappings: { default: { mappings: RICH_ROWS } } };

describe.each(DIALECTS)('links and ownership on %s', (dialect) => {
  const setUp = (products, options?) => syncedStore(dialect, products, options);

  it('lets the store that still sells an item write it, in the run that finds the other gone', async () => {
    const { web, store, rows } = await setUp([tee(1, { status: 'draft' })], RICH);
    const outlet = store('outlet', [tee(7, { price: 99 })]);
    await outlet.sync();
    web.products = [];
    expect((await web.sync()).takeovers).toHaveLength(3);
    expect(await rows('item')).toMatchObject([
      { no: 'TEE', unit_price: 99, blocked: false, sales_blocked: false },
    ]);
    expect(await rows('item_variant')).toMatchObject([
      { description: 'Variant 72', blocked: false },
      { description: 'Variant 71' },
    ]);

    web.products = [tee(1)];
    outlet.products[0].price = 98;
    await outlet.sync();
    await web.sync();
    expect(await rows('item')).toMatchObject([{ unit_price: 98 }]);
  });

  it('blocks an item only while no connection has it unarchived', async () => {
    const { web, store, items, sql } = await setUp([tee(1, { status: 'archived' })], RICH);
    const outlet = store('outlet', [tee(7)], RICH);
    const seen = [await items()];
    for (const products of [[tee(7)], [tee(7, { status: 'archived' })], [tee(7)], []]) {
      outlet.products = products;
      await outlet.sync();
      await sql('update shelfsync_record set seal = null');
      expect((await web.sync()).counts.unchanged).toBe(1);
      seen.push(await items());
    }
    expect(seen.flat()).toEqual(['TEE blocked', 'TEE', 'TEE blocked', 'TEE', 'TEE blocked']);
  });

  it('links by the SKU that a product or variant has now', async () => {
    const mug = (id, sku, [small, large]) =>
      product(id, sku, [
        [id * 10, small],
        [id * 10 + 1, large],
      ]);
    const { web, store, links, variantLinks } = await setUp([
      mug(1, 'SOFA', ['L', 'S']),
      product(2, 'MUG'),
      product(3, 'OLD'),
    ]);
    web.products = [mug(1, 'MUG', ['S', 'L']), product(2, 'SOFA'), product(3, 'NEW')];
    await web.sync();
    await store('outlet', [mug(7, 'MUG', ['S', 'L']), product(8, 'OLD')]).sync();
    expect(await links('outlet')).toEqual({ 7: 'SOFA', 8: 'OUTLET-8' });
    expect(await variantLinks('outlet')).toEqual({ 70: 'SOFA/L', 71: 'SOFA/S' });
  });

  it.each(['tee-1', 'Tee-É'])(
    "links to the user's item %s and its variants, in any letter case",
    async (no) => {
      const { web, sql, items, variants, variantLinks } = await setUp([]);
      await sql(`insert into item (no) values ('${no}')`);
      await sql(`insert into item_variant (item_no, code) values ('${no}', 'small')`);
      web.products = [product(1, no, [[11, 'Small']])];
      await web.sync();
      expect([await items(), await variants(), await variantLinks()]).toEqual([
        [no],
        [`${no}/small`],
        { 11: `${no}/small` },
      ]);
    },
  );

  it('unblocks the item that a product is linked to by hand', async () => {
    const { web, sql, items, variants } = await setUp([tee(1)]);
    web.products = [];
    await web.sync();
    await sql(
      "insert into item_extension (connection, external_id, item_no) values ('web', '2', 'TEE')",
    );
    web.products = [tee(2, { sku: 'SHIRT' })];
    await web.sync();
    expect([await items(), await variants()]).toEqual([['TEE'], ['TEE/TEE-M', 'TEE/TEE-S']]);
  });

  it('warns when the owner has left the config, until its items are handed over', async () => {
    const { store, database, rows, items } = await setUp([tee(1), product(2, 'CAP')]);
    const shop = store('shop', [tee(7, { price: 99 })], { configured: ['shop'] });
    expect((await shop.sync()).warnings).toEqual([
      expect.stringMatching(/writes 1 of .*items hand-over web shop/),
    ]);
    expect(await handOverItems(database, 'wbe', shop.connection())).toMatchObject({
      errorCode: 'USAGE',
    });
    expect((await handOverItems(database, 'web', shop.connection())).takeovers).toHaveLength(3);
    expect(await rows('item')).toMatchObject([{ no: 'CAP' }, { no: 'TEE', unit_price: 99 }]);

    shop.products = [];
    expect((await shop.sync()).warnings).toEqual([]);
    expect(await items()).toEqual(['CAP', 'TEE blocked']);
  });

  it('keeps a hand-over between two connections that both go on', async () => {
    const { web, store, database, rows } = await setUp([tee(1)]);
    const shop = store('shop', [tee(7, { price: 99 })]);
    await shop.sync();
    await handOverItems(database, 'web', shop.connection());
    const price = async () => (await rows('item'))[0].unit_price;
    await web.sync();
    expect(await price()).toBe(99);
    shop.products = [];
    await shop.sync();
    expect(await price()).toBe(10);
  });

  describe('items link', () => {
    it('repairs a doubled item, for good', async () => {
      const { web, database, items, variants, variantLinks, rows } = await setUp([tee(1)], {
        reuseKeys: false,
      });
      web.products = [tee(2, { price: 12 })];
      await web.sync();
      const state = async () => [await items(), await variants(), await variantLinks()];
      const doubled = await state();
      const link = (options = {}) => linkProduct(database, web.connection(), '2', 'tee', options);
      expect(await link({ dryRun: true })).toMatchObject({
        status: 'succeeded',
        tables: { item: { updated: 1 } },
      });
      expect(await state()).toEqual(doubled);

      await link();
      const repaired = [
        ['TEE', 'WEB-2 blocked'],
        ['TEE/TEE-M', 'TEE/TEE-S', 'WEB-2/TEE-M blocked', 'WEB-2/TEE-S blocked'],
        { 21: 'TEE/TEE-S', 22: 'TEE/TEE-M' },
      ];
      expect(await state()).toEqual(repaired);
      expect(await rows('item', { no: 'TEE' })).toMatchObject([{ unit_price: 12 }]);
      expect((await web.sync()).counts).toMatchObject({ unchanged: 1 });
      expect((await link()).counts).toMatchObject({ unchanged: 1 });
      web.products[0].price = 13;
      await web.sync();
      expect([await state(), await rows('item', { unit_price: 13 })]).toMatchObject([
        repaired,
        [{ no: 'TEE' }],
      ]);
    });

    it('repairs doubled variants, when given the same item', async () => {
      const { web, database, variants, variantLinks } = await setUp([tee(1)], { reuseKeys: false });
      web.products = [{ ...tee(5), id: 1 }];
      await web.sync();
      await linkProduct(database, web.connection(), '1', 'TEE');
      await web.sync();
      expect(await variantLinks()).toEqual({ 51: 'TEE/TEE-S', 52: 'TEE/TEE-M' });
      expect(await variants()).toEqual([
        'TEE/M blocked',
        'TEE/S blocked',
        'TEE/TEE-M',
        'TEE/TEE-S',
      ]);
    });

    it("moves a product to the user's item without writing it, and back", async () => {
      const { web, database, sql, rows, items, variantLinks } = await setUp([tee(1)]);
      await sql("insert into item (no, description) values ('1000', 'Mine')");
      await linkProduct(database, web.connection(), '1', '1000');
      await web.sync();
      expect(await rows('item')).toMatchObject([
        { description: 'Mine', unit_price: null },
        { no: 'TEE', blocked: true },
      ]);
      expect(await variantLinks()).toEqual({ 11: '1000/TEE-S', 12: '1000/TEE-M' });
      await linkProduct(database, web.connection(), '1', 'TEE');
      expect(await items()).toEqual(['1000', 'TEE']);
    });

    it.each([
      ['9', 'TEE', 'No product with the id 9'],
      ['1', 'NONE', 'There is no item NONE'],
      ['1', 'CAP', 'linked to 2 of the same store'],
    ])('refuses to link %s to %s', async (id, no, message) => {
      const { web, database } = await setUp([tee(1), product(2, 'CAP')]);
      expect(await linkProduct(database, web.connection(), id, no)).toMatchObject({
        errorCode: 'USAGE',
        error: expect.stringContaining(message),
      });
    });
  });
});
