import { listRejects } from '@shelfsync/database';
import { retryRejects } from '@shelfsync/sync';
import { describe, expect, it } from 'vitest';
import { DIALECTS, syncedStore, tee } from './item-store.ts';
import { product, recordNode, TOY_ROWS } from './toy-store.ts';

const LATER = { updated: '2026-06-01T00:00:00Z' };
const CHANGES = { since: '2026-05-01T00:00:00Z' };
const catalogue = (from, count = 30) =>
  Array.from({ length: count }, (_, at) =>
    product(from + at, `P${at}`, [[(from + at) * 10, `P${at}-S`]], from > 1 ? LATER : {}),
  );

describe.each(DIALECTS)('takeovers on %s', (dialect) => {
  const setUp = (products, options?) => syncedStore(dialect, products, options);

  it.each([
    ['a scan', {}, false],
    ['a read of changes, which asks the store', CHANGES, true],
    ['a read of changes, which must turn into a scan', CHANGES, false],
  ])(
    'keeps the items of 30 products that are imported again, in %s',
    async (_, options, canReadByIds) => {
      const { web, items, variants, links, rows } = await setUp(catalogue(1));
      const before = [await items(), await variants()];
      Object.assign(web, { products: catalogue(101), pageSize: 10, canReadByIds });
      const run = await web.sync(options);
      expect(run).toMatchObject({
        status: 'succeeded',
        counts: { seen: 30, created: 30, deleted: 0 },
      });
      expect(run.takeovers).toHaveLength(60);
      expect(run.takeovers).toContainEqual({
        table: 'item',
        key: { no: 'P0' },
        from: { connection: 'web', id: '1' },
        to: { connection: 'web', id: '101' },
      });
      expect([await items(), await variants()]).toEqual(before);
      expect(await links()).toEqual(
        Object.fromEntries(web.products.map(({ id, sku }) => [id, sku])),
      );
      expect(await rows('item_variant_extension', { sync_status: 'deleted' })).toHaveLength(30);
      expect(web.reads.filter(({ mode }) => mode === 'ids')).toHaveLength(canReadByIds ? 1 : 0);
      expect((await web.sync()).counts).toMatchObject({ unchanged: 30, deleted: 0 });
    },
  );

  it('asks nothing when no SKU collides', async () => {
    const { web } = await setUp([tee(1)]);
    Object.assign(web, { canReadByIds: true, products: [tee(1), product(2, 'CAP', [], LATER)] });
    expect((await web.sync(CHANGES)).counts.created).toBe(1);
    expect(web.reads.map(({ mode }) => mode)).toEqual(['full', 'incremental']);
  });

  it('unblocks what a later import takes over', async () => {
    const { web, items, variants } = await setUp([tee(1)]);
    web.products = [];
    await web.sync();
    web.products = [tee(2)];
    await web.sync();
    expect([await items(), await variants()]).toEqual([['TEE'], ['TEE/TEE-M', 'TEE/TEE-S']]);
  });

  it('tells in a dry run what it would take over', async () => {
    const { web, links } = await setUp([tee(1)]);
    web.products = [tee(2)];
    const { takeovers, tables } = await web.sync({ dryRun: true });
    expect(await links()).toEqual({ 1: 'TEE' });
    expect(await web.sync()).toMatchObject({ takeovers, tables });
  });

  it('takes over from a product that is replaced during the scan, or while it was interrupted', async () => {
    const { web, links } = await setUp([tee(1), product(2, 'A'), product(3, 'B')]);
    web.canReadByIds = true;
    web.onPage = async (from) => {
      if (from === 2) throw new Error('The store is down.');
    };
    await web.sync();
    Object.assign(web, {
      onPage: async () => {},
      products: [product(2, 'A'), product(3, 'B'), tee(4)],
    });
    await web.sync();
    expect(await links()).toEqual({ 2: 'A', 3: 'B', 4: 'TEE' });
  });

  it.each([
    ['it', [], 'TEE'],
    [
      "the user's own item",
      [
        "insert into item (no) values ('1000')",
        "insert into item_extension (connection, external_id, item_no) values ('web', '1', '1000')",
      ],
      '1000',
    ],
  ])(
    'keeps the codes of variants that get new ids, and the link to %s',
    async (_, statements, no) => {
      const { web, sql, variants, variantLinks, items } = await setUp([]);
      for (const statement of statements) await sql(statement);
      web.products = [tee(1)];
      await web.sync();
      web.products = [{ ...tee(5), id: 1 }];
      await web.sync();
      expect(await variantLinks()).toEqual({ 51: `${no}/TEE-S`, 52: `${no}/TEE-M` });
      web.products = [tee(7)];
      await web.sync();
      expect(await variantLinks()).toEqual({ 71: `${no}/TEE-S`, 72: `${no}/TEE-M` });
      expect([await items(), await variants()]).toEqual([[no], [`${no}/TEE-M`, `${no}/TEE-S`]]);
    },
  );

  it.each([
    ['its handle', { handle: 'tee' }, [[21, 'OTHER']]],
    [
      "its variants' SKUs",
      { handle: 'tee-1' },
      [
        [21, 'TEE-S'],
        [22, 'TEE-XL'],
      ],
    ],
  ])('knows a product without a SKU by %s', async (_, more, variants) => {
    const { web, links } = await setUp([tee(1, { sku: null, handle: 'tee' })]);
    web.products = [product(2, null, variants, more)];
    await web.sync();
    expect(await links()).toEqual({ 2: 'TEE' });
  });

  it('goes by the SKU that a product had last, not by its item no', async () => {
    const { web, links } = await setUp([product(1, 'A'), product(2, 'B')]);
    web.products = [product(1, 'B'), product(2, 'A')];
    await web.sync();
    web.products = [product(3, 'B'), product(4, 'A')];
    await web.sync();
    expect(await links()).toEqual({ 3: 'A', 4: 'B' });
  });

  it.each([
    ['the SKU is blank', [product(1, '')], [product(5, '')]],
    [
      'the other is still there',
      [product(1, 'X')],
      [product(5, 'X'), product(3, 'Y'), product(1, 'X')],
    ],
    ['two are gone', [product(1, 'X'), product(2, 'X')], [product(5, 'X')]],
    [
      'another has the SKU too',
      [product(1, 'X'), product(2, 'X')],
      [product(2, 'X'), product(5, 'X')],
    ],
    [
      'two are new, on different pages',
      [product(1, 'X')],
      [product(5, 'X'), product(3, 'Y'), product(6, 'X')],
    ],
  ])('takes nothing when %s', async (_, before, after) => {
    const { web, links } = await setUp(before);
    web.products = after;
    expect(await web.sync()).toMatchObject({
      status: 'succeeded',
      takeovers: [],
      counts: { seen: after.length },
    });
    expect((await links())[5]).toBe('WEB-5');
  });

  it('takes nothing with reuseKeys: false', async () => {
    const { web, items } = await setUp([tee(1)], { reuseKeys: false });
    web.products = [tee(2)];
    await web.sync();
    expect(await items()).toEqual(['TEE blocked', 'WEB-2']);
  });

  it('gives a replaced product or variant that returns a new key, with a warning', async () => {
    const { web, links, variantLinks } = await setUp([tee(1)]);
    web.products = [tee(2)];
    await web.sync();
    web.products = [tee(1), tee(2)];
    expect((await web.sync()).warnings).toEqual([
      expect.stringMatching(/^1 is back .* item WEB-1/),
    ]);
    expect(await links()).toEqual({ 1: 'WEB-1', 2: 'TEE' });

    web.products[1].variants[0].id = 99;
    await web.sync();
    web.products[1].variants.push({ id: 21, sku: 'TEE-S' });
    expect((await web.sync()).warnings).toEqual([
      expect.stringContaining('Variant 21 of item TEE is back'),
    ]);
    expect(await variantLinks()).toMatchObject({ 11: 'WEB-1/TEE-S', 99: 'TEE/TEE-S', 21: 'TEE/S' });
  });

  it('writes none of the new products when the guard refuses the rest', async () => {
    const { web, links, items } = await setUp(catalogue(1, 60));
    const before = [await links(), await items()];
    web.products = catalogue(101, 10);
    expect(await web.sync()).toMatchObject({
      errorCode: 'MASS_DELETE',
      error: expect.stringContaining('50 of its 60'),
    });
    expect([await links(), await items()]).toEqual(before);
  });

  it('leaves the item with its product while the successor is rejected, and passes it on at a retry', async () => {
    const { web, database, links, items } = await setUp([product(1, 'A')]);
    web.products = [product(2, 'A', [], { price: 'call us' })];
    await web.sync();
    web.useMapping({ mappings: TOY_ROWS.filter(({ field }) => field !== 'unit_price') });
    await retryRejects(database, web.connection());
    expect([await links(), await items()]).toEqual([{ 2: 'A' }, ['A']]);
  });

  it('rejects a successor while it cannot be known whether the other is gone', async () => {
    const { web, database, items } = await setUp([product(1, 'A')]);
    web.products = [product(null, 'B'), product(2, 'A')];
    await web.sync();
    expect((await listRejects(database)).map(({ reason }) => reason)).toContainEqual(
      expect.stringContaining('may replace 1'),
    );
    expect(await items()).toEqual(['A']);
  });

  it('drops the rows of an own table that only the predecessor gave', async () => {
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
    const tagged = (id, ...names) =>
      product(id, 'A', [], { tags: names.map((name) => ({ name })) });
    const { web, rows } = await setUp([tagged(1, 'x', 'y')], {
      mappings: { default: { tables: [tag], mappings: [...TOY_ROWS, ...rowsOfTags] } },
    });
    web.products = [];
    await web.sync();
    web.products = [tagged(2, 'y', 'z')];
    await web.sync();
    expect((await rows('tag')).map(({ name }) => name)).toEqual(['y', 'z']);
  });
});
