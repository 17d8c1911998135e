import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { product, TOY_ROWS, toyStore } from './toy-store.ts';

describe.each(DIALECTS)('keys on %s', (dialect) => {
  async function setUp(products, profile = 'default') {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const web = toyStore(database, 'web', products);
    web.options.profile = profile;
    const column = async (table, field, where) =>
      (await place.rows(table, where)).map((row) => row[field]);
    return { ...place, database, web, column };
  }

  it('takes the SKU, then the handle, then a code derived from the id', async () => {
    const { web, column } = await setUp([
      product(1, ' tee '),
      product(2, 'TEE', [], { handle: 'other-tee' }),
      product(3, ''),
      product(4, 'TEE'),
      product(5, '007'),
    ]);
    expect(await web.sync()).toMatchObject({ status: 'succeeded', derivedKeys: 2 });
    expect(await column('item_extension', 'item_no')).toEqual([
      'TEE',
      'OTHER-TEE',
      'WEB-3',
      'WEB-4',
      '007',
    ]);
  });

  it('never cuts a code, and finds a free derived one that fits', async () => {
    const { web, column } = await setUp(
      [
        product(1, 'WEB-2'),
        product(2, 'A-SKU-OF-MORE-THAN-TWENTY'),
        product('9007199254740993123', null, [
          ['45000000000001', null],
          ['46000000000001', 'A-LONG-VARIANT'],
        ]),
      ],
      'business-central',
    );
    await web.sync();
    expect(await column('item_extension', 'item_no')).toEqual([
      'WEB-2',
      'WEB-2-2',
      'W9007199254740993123',
    ]);
    expect(await column('item_variant_extension', 'variant_code')).toEqual([
      'V000000001',
      'V0000001-2',
    ]);
  });

  it("gives a variant its SKU, or else that SKU less the item's prefix", async () => {
    const variants = [
      [11, 'SHIRT-RED'],
      [12, 'SHIRT-BLUE-XL'],
      [13, 'SHIRT-BLUE-XL'],
      [14, 'SHIRT-BLUSH-XL'],
    ];
    const { web, column } = await setUp([product(1, 'SHIRT', variants)], 'business-central');
    await web.sync();
    expect(await column('item_variant_extension', 'variant_code')).toEqual([
      'SHIRT-RED',
      'BLUE-XL',
      'V13',
      'BLUSH-XL',
    ]);
  });

  it('keeps every key when SKUs are edited or swapped, and when rows are removed by hand', async () => {
    const { web, column, sql } = await setUp([product(1, 'A', [[11, 'A1']]), product(2, 'B')]);
    await web.sync();
    web.products = [product(0, 'A'), product(1, 'B', [[11, 'B1']]), product(2, 'C')];
    for (const table of ['item', 'item_extension', 'item_variant', 'item_variant_extension']) {
      await sql(`delete from ${table}`);
    }
    await web.sync();
    expect(await column('item_extension', 'item_no')).toEqual(['WEB-0', 'A', 'B']);
    expect(await column('item', 'no')).toEqual(['A', 'B', 'WEB-0']);
    expect(await column('item_variant', 'code')).toEqual(['A1']);
  });

  it("links by SKU to another connection's item, and leaves its fields to their creator", async () => {
    const { web, database, rows, column } = await setUp([product(1, 'TEE', [[11, 'TEE-S']])]);
    const variants = [
      [71, 'TEE-S'],
      [72, 'TEE-M'],
    ];
    const outlet = toyStore(database, 'outlet', [
      product(7, 'tee', variants, { price: 5 }),
      product(8, 'TEE'),
      product(9, null, [], { handle: 'tee' }),
    ]);
    await web.sync();
    await outlet.sync();
    expect(await column('item_extension', 'item_no')).toEqual([
      'TEE',
      'OUTLET-8',
      'OUTLET-9',
      'TEE',
    ]);
    expect(await rows('item', { no: 'TEE' })).toMatchObject([{ unit_price: 10 }]);
    expect(await column('item_variant', 'description')).toEqual(['Variant 72', 'Variant 11']);
    expect((await outlet.sync()).counts).toMatchObject({ unchanged: 3 });
  });

  it('does not link by handle', async () => {
    const { web, database, column } = await setUp([product(1, 'TEE')]);
    await web.sync();
    await toyStore(database, 'outlet', [product(9, null, [], { handle: 'tee' })]).sync();
    expect(await column('item', 'no')).toEqual(['OUTLET-9', 'TEE']);
  });

  it('links to an item that the user entered, and never writes it', async () => {
    const { web, sql, rows, column } = await setUp([]);
    await web.sync();
    await sql("insert into item (no, description) values ('TEE', 'Mine'), ('1000', 'Mine')");
    await sql(
      "insert into item_extension (connection, external_id, item_no) values ('web', '2', '1000')",
    );
    const entered = await rows('item');
    web.products = [product(1, 'TEE'), product(2, 'CAP')];
    await web.sync();
    expect(await column('item_extension', 'item_no')).toEqual(['TEE', '1000']);
    web.products = [];
    await web.sync();
    expect(await rows('item')).toEqual(entered);
  });

  it('ends with one item when two connections meet a new SKU at the same moment', async () => {
    const products = Array.from({ length: 20 }, (_, at) => product(at, `SKU-${at}`, [[at, 'V']]));
    const { web, open, rows } = await setUp(products);
    const outlet = toyStore(await open(), 'outlet', products);
    const runs = await Promise.all([web.sync(), outlet.sync()]);
    expect(runs).toMatchObject([{ status: 'succeeded' }, { status: 'succeeded' }]);
    expect(await rows('item')).toHaveLength(20);
    expect(await rows('item_variant')).toHaveLength(20);
    expect(await rows('item_extension')).toHaveLength(40);
  });

  it('gives a variant an item variant only while its product has options', async () => {
    const bare = product(1, 'A', [[11, 'A', { bare: true }]]);
    const { web, rows, column } = await setUp([bare]);
    const state = async () => [
      await column('item_variant_extension', 'variant_code'),
      await column('item_variant', 'blocked'),
    ];
    await web.sync();
    expect(await state()).toEqual([[null], []]);
    web.products = [product(1, 'A', [[11, 'A-S']])];
    await web.sync();
    expect(await state()).toEqual([['A-S'], [false]]);
    web.products = [bare];
    await web.sync();
    expect(await state()).toEqual([[null], [true]]);
    web.products = [product(1, 'A', [[11, 'A-XL']])];
    await web.sync();
    expect(await state()).toEqual([['A-S'], [false]]);
    expect(await rows('item_variant_extension')).toMatchObject([{ sync_status: 'synced' }]);
  });

  describe('without external ids', () => {
    const byItself = { mappings: TOY_ROWS.filter(({ table }) => !table?.endsWith('extension')) };

    it('rejects a blank SKU and a repeated one, on the same page or a later', async () => {
      const { web, column } = await setUp([1, 2, 3].map((id) => product(id, 'A')));
      web.products.push(product(4, ''), product(1, 'A'));
      web.useMapping(byItself);
      for (const created of [1, 0]) {
        expect((await web.sync()).counts).toMatchObject({ created, updated: 0, rejected: 3 });
        expect(await column('item', 'description')).toEqual(['Product 1']);
      }
    });

    it('keeps its items when the mapping gains them', async () => {
      const { web, rows } = await setUp([product(1, 'A', [[11, 'A-S']])]);
      web.useMapping(byItself);
      await web.sync();
      web.useMapping({ mappings: TOY_ROWS });
      web.products[0].price = 11;
      await web.sync();
      expect(await rows('item')).toMatchObject([{ no: 'A', unit_price: 11, blocked: false }]);
      expect(await rows('item_variant')).toMatchObject([{ code: 'A-S', blocked: false }]);
    });
  });
});
