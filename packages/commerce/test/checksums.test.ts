import { ledgerTable, listRejects } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { ChangeSet } from '@shelfsync/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { product, recordNode, TOY_ROWS, toyStore } from './toy-store.ts';

const TABLES = ['item', 'item_extension', 'item_variant', 'item_variant_extension'];
const DESCRIPTION = 103;
const describedBy = (value) => ({
  mappings: TOY_ROWS.map((row) =>
    row.sequence === DESCRIPTION ? { ...row, source: undefined, ...value } : row,
  ),
});

/** A table of each product's tags, with this key. */
const withTags = (key) => ({
  tables: [
    {
      no: 50200,
      name: 'tag',
      key,
      fields: [
        { no: 1, name: 'item_no', type: 'code', relation: 'item.no' },
        { no: 2, name: 'name', type: 'text' },
        { no: 3, name: 'rank', type: 'integer' },
      ],
    },
  ],
  mappings: [
    ...TOY_ROWS,
    ...recordNode(
      500,
      '/products/product/tags/tag',
      'tag',
      [
        ['name', 'name'],
        ['rank', 'rank'],
      ],
      { parentSequence: 100 },
    ),
  ],
});
const tagged = (id, sku, names) =>
  product(id, sku, [], { tags: names.map((name, rank) => ({ name, rank })) });

describe.each(DIALECTS)('checksums on %s', (dialect) => {
  async function setUp(products = [product(1, 'A', [[11, 'S']]), product(2, 'B')], mapping = null) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const web = toyStore(database, 'web', products);
    if (mapping) web.useMapping(mapping);
    await web.sync();

    const spy = vi.spyOn(ChangeSet.prototype, 'row');
    onTestFinished(() => spy.mockRestore());
    /** Runs a sync, and adds the items whose rows it compared. */
    async function sync() {
      spy.mockClear();
      const run = await web.sync();
      const nos = spy.mock.calls.filter(([table]) => table === 'item').map(([, { no }]) => no);
      return { ...run, compared: [...new Set(nos)].sort() };
    }
    const everything = () => Promise.all(TABLES.map((table) => place.rows(table)));
    return { ...place, database, web, sync, everything };
  }

  it('passes over an unchanged product, and counts it as a comparison would', async () => {
    const { sync, sql } = await setUp();
    const passed = await sync();
    await sql('update shelfsync_record set seal = null');
    const compared = await sync();
    expect([passed.compared, compared.compared]).toEqual([[], ['A', 'B']]);
    expect(passed.counts).toEqual(compared.counts);
    expect(Object.entries(passed.tables)).toEqual(Object.entries(compared.tables));
    expect((await sync()).compared).toEqual([]);
  });

  it('lists the tables in one order, whichever products are passed', async () => {
    const { web, sync } = await setUp([product(1, 'A'), product(2, 'B', [[21, 'S']])]);
    const { tables } = await sync();
    web.products[1].price = 20;
    expect(Object.keys((await sync()).tables)).toEqual(Object.keys(tables));
    expect(Object.keys(tables)).toEqual([
      'item',
      'item_variant',
      'item_extension',
      'item_variant_extension',
    ]);
  });

  it('notes where a passed product now stands', async () => {
    const { web, sync, database } = await setUp();
    web.products.reverse();
    expect((await sync()).compared).toEqual([]);
    expect(await database.find(ledgerTable)).toMatchObject([
      { id: '1', path: '/products/1', deleted: false },
      { id: '2', path: '/products/0', deleted: false },
    ]);
  });

  it('takes a change that moves no timestamp', async () => {
    const { web, sync, rows } = await setUp();
    web.products[0].variants[0].title = 'Small';
    expect(await sync()).toMatchObject({ compared: ['A'], counts: { updated: 1, unchanged: 1 } });
    expect(await rows('item_variant')).toMatchObject([{ description: 'Small' }]);
  });

  it.each([
    "update item set unit_price = 10.00001 where no = 'A'",
    "update item_extension set sku = 'a' where item_no = 'A'",
    "update item_extension set item_no = 'B' where item_no = 'A'",
    'update item_variant set description = null',
    "update item_variant_extension set sync_status = 'deleted'",
    "delete from item where no = 'A'",
    "delete from item_extension where item_no = 'A'",
    'delete from item_variant',
    'delete from item_variant_extension',
  ])('repairs: %s', async (edit) => {
    const { sync, sql, everything } = await setUp();
    const before = await everything();
    await sql(edit);
    expect((await sync()).counts).toMatchObject({ updated: 1, unchanged: 1 });
    expect(await everything()).toEqual(before);
  });

  it('compares again once the mapping has changed', async () => {
    const { web, sync, rows } = await setUp();
    web.useMapping(describedBy({ source: 'sku' }));
    await sync();
    expect(await rows('item')).toMatchObject([{ description: 'A' }, { description: 'B' }]);
  });

  it('compares again once a parameter has changed', async () => {
    const { web, sync, rows } = await setUp(undefined, describedBy({ parameter: 'currency' }));
    web.parameters = { currency: 'EUR' };
    await sync();
    expect(await rows('item')).toMatchObject([{ description: 'EUR' }, { description: 'EUR' }]);
  });

  it('gives no checksum to a product whose rows depend on more than itself', async () => {
    const { web, sync, rows } = await setUp(undefined, describedBy({ position: true }));
    web.products.reverse();
    await sync();
    expect(await rows('item')).toMatchObject([{ description: '2' }, { description: '1' }]);
  });

  it('clears a reject when the product goes back to its earlier content', async () => {
    const { web, sync, database } = await setUp();
    web.products[0].price = 'free';
    expect((await sync()).counts.rejected).toBe(1);
    web.products[0].price = 10;
    await sync();
    expect(await listRejects(database)).toEqual([]);
  });

  it('restores a product that returns just as it was', async () => {
    const { web, sync, rows } = await setUp();
    const first = web.products.shift();
    expect((await sync()).counts).toMatchObject({ deleted: 1, unchanged: 1 });
    web.products.unshift(first);
    expect((await sync()).counts).toMatchObject({ updated: 1, unchanged: 1 });
    expect(await rows('item', { no: 'A' })).toMatchObject([{ blocked: false }]);
  });

  it('keeps the later of two versions in one page, though it is the unchanged one', async () => {
    const { web, sync, rows } = await setUp([product(1, 'A')]);
    web.products.unshift(product(1, 'A', [], { price: 20 }));
    await sync();
    expect(await rows('item')).toMatchObject([{ unit_price: 10 }]);
  });

  it('gives no checksum to what a trigger may have altered until it has been read back', async () => {
    const { web, sync, sql, rows } = await setUp([]);
    if (dialect === 'postgres') {
      await sql(`create function zero() returns trigger language plpgsql
        as $$ begin new.unit_price = 0; return new; end $$`);
      await sql('create trigger zero before insert on item for each row execute function zero()');
    } else {
      await sql(
        'create trigger zero after insert on item begin update item set unit_price = 0; end',
      );
    }
    web.products = [product(1, 'A')];
    await sync();
    await sync();
    expect(await rows('item')).toMatchObject([{ unit_price: 10 }]);
    expect([(await sync()).compared, (await sync()).compared]).toEqual([['A'], []]);
  });

  it("covers the item's rows in a table of the mapping's own", async () => {
    const { sync, sql, rows } = await setUp([tagged(1, 'A', ['x'])], withTags(['item_no', 'name']));
    expect(await sync()).toMatchObject({ compared: [], tables: { tag: { unchanged: 1 } } });
    await sql('update tag set rank = 7');
    await sync();
    expect(await rows('tag')).toMatchObject([{ rank: 0 }]);
  });

  it('goes on warning of two products that give one row', async () => {
    const { web, sync } = await setUp(
      [tagged(1, 'A', ['x']), tagged(2, 'B', [])],
      withTags(['name']),
    );
    web.products[1] = tagged(2, 'B', ['x']);
    await sync();
    for (const run of [await sync(), await sync()]) {
      expect(JSON.stringify(run.warnings)).toContain('different values to one row of tag');
    }
  });
});
