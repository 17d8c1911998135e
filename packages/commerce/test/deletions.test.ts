import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { product, recordNode, TOY_ROWS, toyStore } from './toy-store.ts';

const many = (count, from = 0) =>
  Array.from({ length: count }, (_, at) => product(from + at, `SKU-${from + at}`));

describe.each(DIALECTS)('deletions on %s', (dialect) => {
  async function setUp(products, mapping = undefined) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const web = toyStore(database, 'web', products);
    if (mapping) web.useMapping(mapping);
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
    const column = async (table, field) => (await place.rows(table)).map((row) => row[field]);
    const marks = async () => ({
      items: await column('item', 'blocked'),
      products: await column('item_extension', 'sync_status'),
      variants: await column('item_variant', 'blocked'),
      sold: await column('item_variant_extension', 'sync_status'),
    });
    return { ...place, database, web, column, marks };
  }

  it('marks a missing product, and restores it with its old keys', async () => {
    const { web, marks, column } = await setUp([product(1, 'A', [[11, 'A-S']])]);
    const before = await marks();
    web.products = [];
    expect((await web.sync()).counts.deleted).toBe(1);
    expect(await marks()).toEqual({
      items: [true],
      products: ['deleted'],
      variants: [true],
      sold: ['deleted'],
    });
    expect((await web.sync()).counts.deleted).toBe(0);
    web.products = [product(1, 'NEW', [[11, 'NEW-S']])];
    expect((await web.sync()).counts).toMatchObject({ created: 0, updated: 1 });
    expect(await marks()).toEqual(before);
    expect(await column('item_variant_extension', 'variant_code')).toEqual(['A-S']);
  });

  it('marks a variant only from a complete list', async () => {
    const { web, marks } = await setUp([
      product(1, 'A', [
        [11, 'S'],
        [12, 'M'],
      ]),
    ]);
    delete web.products[0].variants;
    await web.sync();
    expect(await marks()).toMatchObject({ sold: ['synced', 'synced'] });
    web.products = [product(1, 'A', [[12, 'M']])];
    expect((await web.sync()).counts).toMatchObject({ updated: 1, deleted: 0 });
    expect(await marks()).toMatchObject({ sold: ['deleted', 'synced'], variants: [false, true] });
  });

  it('follows a variant to another product', async () => {
    const { web, rows } = await setUp([product(1, 'A'), product(2, 'B', [[21, 'S']])]);
    web.pageSize = 1;
    web.products = [product(1, 'A', [[21, 'S']]), product(2, 'B')];
    await web.sync();
    expect(await rows('item_variant_extension')).toMatchObject([
      { item_no: 'A', sync_status: 'synced' },
    ]);
  });

  it('blocks an item only once no connection sells it', async () => {
    const { web, database, marks } = await setUp([product(1, 'A', [[11, 'S']])]);
    const sold = [product(7, 'A', [[71, 'S']])];
    const outlet = toyStore(database, 'outlet', sold);
    await outlet.sync();
    for (const [store, products, blocked] of [
      [web, [], false],
      [outlet, [], true],
      [outlet, sold, false],
    ]) {
      store.products = products;
      await store.sync();
      expect(await marks()).toMatchObject({ items: [blocked], variants: [blocked] });
    }
  });

  it('marks nothing after a scan that did not complete', async () => {
    const { web, marks } = await setUp(many(5));
    web.products.shift();
    web.onPage = async (from) => {
      if (from === 2) throw new Error('The store is down.');
    };
    expect(await web.sync()).toMatchObject({ status: 'failed', counts: { deleted: 0 } });
    expect((await marks()).products).not.toContain('deleted');
  });

  it('marks what a deletion event names, unless the same run has seen it', async () => {
    const { web, marks } = await setUp(many(3));
    web.products = [product(2, 'SKU-2', [], { updated: '2026-02-01T00:00:00Z' })];
    web.deleted = ['1', '2', '999'];
    expect(await web.sync({ mode: 'incremental' })).toMatchObject({ counts: { deleted: 1 } });
    expect((await marks()).products).toEqual(['synced', 'deleted', 'synced']);
  });

  it('refuses to delete most of a store, however often it is asked, until it is allowed', async () => {
    const { web, marks } = await setUp(many(30));
    web.pageSize = 50;
    web.products = many(40, 100);
    for (const _ of [1, 2]) {
      expect(await web.sync()).toMatchObject({
        status: 'failed',
        error: expect.stringMatching(/30 of its 30 .* --allow-mass-delete/),
      });
    }
    expect((await marks()).products).not.toContain('deleted');
    expect((await web.sync({ allowMassDelete: true })).counts.deleted).toBe(30);
  });

  it.each([
    [20, 20],
    [42, 21],
  ])('lets a store of %i lose %i', async (count, lost) => {
    const { web } = await setUp(many(count));
    web.products.splice(0, lost);
    expect((await web.sync()).counts.deleted).toBe(lost);
  });

  it('takes neither a rejected product nor one that lost its id as deleted', async () => {
    const { web, marks } = await setUp(many(2));
    web.products[0].price = 'call us';
    delete web.products[1].id;
    expect((await web.sync()).counts).toMatchObject({ rejected: 2, deleted: 0 });
    expect((await marks()).products).toEqual(['synced', 'synced']);
  });

  describe('in tables of its own', () => {
    const field = (no, name, more) => ({ no, name, type: 'text', ...more });
    const itemNo = field(1, 'item_no', { type: 'code', relation: 'item.no' });
    const withTags = (key, ...fields) => ({
      tables: [{ no: 50200, name: 'tag', key, fields: [field(2, 'name'), ...fields] }],
      mappings: [
        ...TOY_ROWS,
        ...recordNode(500, '/products/product/tags/tag', 'tag', [['name', 'name']], {
          parentSequence: 100,
        }),
      ],
    });
    const tagged = (id, ...names) =>
      product(id, `SKU-${id}`, [], { tags: names.map((name) => ({ name })) });

    it("removes a row that left its parent's list, and no row that the user added", async () => {
      const mapping = withTags(['item_no', 'name'], itemNo);
      const { web, sql, column } = await setUp([tagged(1, 'a', 'b')], mapping);
      await sql("insert into tag (item_no, name) values ('SKU-1', 'mine')");
      web.products = [product(1, 'SKU-1')];
      await web.sync();
      expect(await column('tag', 'name')).toEqual(['a', 'b', 'mine']);
      web.products = [tagged(1, 'b')];
      expect(await web.sync()).toMatchObject({
        counts: { updated: 1 },
        tables: { tag: { deleted: 1 } },
      });
      expect(await column('tag', 'name')).toEqual(['b', 'mine']);
    });

    it('marks it instead where the table has a sync_status', async () => {
      const mapping = withTags(['item_no', 'name'], itemNo, field(3, 'sync_status'));
      const { web, column } = await setUp([tagged(1, 'a', 'b')], mapping);
      for (const [products, statuses] of [
        [[tagged(1, 'b')], ['deleted', 'synced']],
        [[], ['deleted', 'deleted']],
        [[tagged(1, 'a')], ['synced', 'deleted']],
      ]) {
        web.products = products;
        await web.sync();
        expect(await column('tag', 'sync_status')).toEqual(statuses);
      }
    });

    it('keeps a shared row until the last record lets go of it', async () => {
      const { web, column } = await setUp([tagged(1, 'a'), tagged(2, 'a')], withTags(['name']));
      web.products = [tagged(1), tagged(2, 'a')];
      await web.sync();
      expect(await column('tag', 'name')).toEqual(['a']);
      web.products = [tagged(1), tagged(2)];
      await web.sync();
      expect(await column('tag', 'name')).toEqual([]);
    });

    it('moves a record that a filter sends elsewhere, and says that it keeps a deleted one', async () => {
      const names = ['cheap', 'dear'];
      const source = '/products/product';
      const { web, column } = await setUp([product(1, 'A'), product(2, 'B')], {
        tables: names.map((name, at) => ({
          no: 50200 + at,
          name,
          key: ['id'],
          fields: [field(1, 'id')],
        })),
        mappings: names.flatMap((name, at) =>
          recordNode(100 + 100 * at, source, name, [['id', 'id']], {
            filter: { source: `${source}/price`, [at ? 'greaterThan' : 'atMost']: 10 },
          }),
        ),
      });
      web.products = [product(1, 'A', [], { price: 99 })];
      const run = await web.sync();
      expect([await column('cheap', 'id'), await column('dear', 'id')]).toEqual([['2'], ['1']]);
      expect(run.warnings).toEqual([expect.stringContaining('stays in cheap unmarked')]);
    });
  });
});
