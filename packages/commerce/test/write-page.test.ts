import { listRejects } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { reprocessMessages, retryRejects } from '@shelfsync/sync';
import { describe, expect, it } from 'vitest';
import { product, recordNode, TOY_ROWS, toyStore } from './toy-store.ts';

const changing = (sequence, change) => ({
  mappings: TOY_ROWS.map((row) => (row.sequence === sequence ? { ...row, ...change } : row)),
});
const DESCRIPTION = 103;
const PRICE = 104;
const EXTERNAL_ID = 201;
const VARIANT_DESCRIPTION = 302;
const LATER = '2026-02-01T00:00:00Z';

describe.each(DIALECTS)('writing on %s', (dialect) => {
  async function setUp(products) {
    const place = await testDatabase(dialect);
    const database = await place.open();
    const column = async (table, field) => (await place.rows(table)).map((row) => row[field]);
    return { ...place, database, column, web: toyStore(database, 'web', products) };
  }

  it('writes no item row when nothing changed', async () => {
    const { web, sql } = await setUp([product(1, 'A', [[11, 'S']]), product(2, '')]);
    await web.sync();
    const tables = ['item', 'item_extension', 'item_variant', 'item_variant_extension'];
    if (dialect === 'postgres') {
      await sql(
        "create function refuse() returns trigger as $$ begin raise 'written'; end $$ language plpgsql",
      );
    }
    for (const table of tables) {
      await sql(
        dialect === 'postgres'
          ? `create trigger frozen before update on ${table} for each row execute function refuse()`
          : `create trigger frozen_${table} before update on ${table} begin select raise(abort, 'written'); end`,
      );
    }
    expect(await web.sync()).toMatchObject({
      status: 'succeeded',
      counts: { seen: 2, unchanged: 2 },
      tables: { item: { unchanged: 2 }, item_variant: { unchanged: 1 } },
    });
  });

  it('repairs a field edited by hand, unless it is written on insert only', async () => {
    const { web, sql, rows } = await setUp([product(1, 'A')]);
    web.useMapping(changing(DESCRIPTION, { insertOnly: true }));
    await web.sync();
    await sql("update item set description = 'Mine', unit_price = 1, unit_cost = 2");
    expect((await web.sync()).counts.updated).toBe(1);
    expect(await rows('item')).toMatchObject([
      { description: 'Mine', unit_price: 10, unit_cost: 2 },
    ]);
  });

  it('leaves a field alone when its value is absent, and clears it when null', async () => {
    const { web, rows } = await setUp([product(1, 'A')]);
    await web.sync();
    web.products = [product(1, 'A', [], { title: undefined, price: null })];
    await web.sync();
    expect(await rows('item')).toMatchObject([{ description: 'Product 1', unit_price: null }]);
  });

  it('keeps newer data over older, without taking the product as gone', async () => {
    const { web, rows } = await setUp([product(1, 'A', [], { updated: LATER, price: 20 })]);
    await web.sync();
    web.products = [product(1, 'A')];
    expect(await web.sync()).toMatchObject({
      counts: { unchanged: 1, deleted: 0 },
      warnings: [expect.stringContaining('older than the stored one')],
    });
    expect(await rows('item')).toMatchObject([{ unit_price: 20, blocked: false }]);
  });

  it('keeps the reject of a newer version while the store gives an older one', async () => {
    const { web, database } = await setUp([product(1, 'A')]);
    await web.sync();
    web.products = [product(1, 'A', [], { updated: LATER, price: 'call us' })];
    await web.sync();
    web.products = [product(1, 'A')];
    expect(await web.sync()).toMatchObject({ status: 'partial', counts: { seen: 1, rejected: 1 } });
    expect(await listRejects(database)).toMatchObject([{ id: '1' }]);
  });

  it('believes a store that has given the older version for over an hour', async () => {
    const { web, column } = await setUp([product(1, 'A', [], { updated: LATER, price: 20 })]);
    const clock = skippingClock();
    await web.sync({ clock });
    web.products = [product(1, 'A')];
    for (const price of [20, 10]) {
      await clock.sleep(40 * 60 * 1000);
      await web.sync({ clock });
      expect(await column('item', 'unit_price')).toEqual([price]);
    }
  });

  it('stores a product that two pages hold once, at its newer version', async () => {
    const newer = product(1, 'A', [], { updated: LATER, price: 20 });
    const { web, column } = await setUp([product(1, 'A'), product(1, 'A'), newer, product(1, 'A')]);
    expect((await web.sync()).counts).toMatchObject({ created: 1, rejected: 0 });
    expect(await column('item', 'unit_price')).toEqual([20]);
  });

  it('keeps a bad record with its payload, path and reason, and stores the rest', async () => {
    const bad = product(2, 'B', [[21, 'S']], { price: 'call\0 us', note: '\ud800' });
    const { web, database, column } = await setUp([product(1, 'A'), bad, product(3, 'C')]);
    for (const _ of [1, 2]) {
      expect(await web.sync()).toMatchObject({
        status: 'partial',
        counts: { seen: 3, rejected: 1 },
      });
    }
    expect(await column('item', 'no')).toEqual(['A', 'C']);
    expect(await column('item_variant_extension', 'sku')).toEqual([]);
    const [reject, ...others] = await listRejects(database);
    expect(others).toEqual([]);
    expect(reject).toMatchObject({
      id: '2',
      path: '/products/1',
      problems: [{ path: '/products/0/price' }],
    });
    expect(reject.reason).toMatch(/^product 2, \/products\/product\/price \(sequence 104\): "call/);
    expect(JSON.parse(reject.payload)).toEqual({ products: [bad] });
  });

  it('tells once a fault that all the variants share', async () => {
    const variants = [11, 12, 13].map((id) => [id, `V${id}`, { title: [] }]);
    const { web, database } = await setUp([product(1, 'A', variants)]);
    web.useMapping(changing(VARIANT_DESCRIPTION, { required: true }));
    await web.sync();
    const [{ reason, problems }] = await listRejects(database);
    expect(reason.match(/sequence 302/g)).toHaveLength(1);
    expect(problems).toHaveLength(3);
  });

  it('rejects a record whose key is too long for a field that relates to it', async () => {
    const { web, database, column } = await setUp([product(1, '🚲🚲🚲'), product(2, 'FOUR')]);
    const fields = [{ no: 1, name: 'item_no', type: 'code', length: 3, relation: 'item.no' }];
    web.useMapping({
      tables: [{ no: 50200, name: 'note', key: ['item_no'], fields }],
      mappings: [...TOY_ROWS, ...recordNode(500, '/products/product', 'note', [])],
    });
    await web.sync();
    expect(await column('item', 'no')).toEqual(['🚲🚲🚲']);
    expect(await listRejects(database)).toMatchObject([
      { id: '2', reason: expect.stringContaining('3 characters of note.item_no') },
    ]);
  });

  it('rejects just the record that a constraint refuses, whole', async () => {
    const { web, sql, database, column } = await setUp([]);
    await web.sync();
    await sql('create unique index one_sku on item_variant_extension (sku)');
    web.pageSize = 50;
    web.products = ['S', 'M', 'S', 'L', 'XL'].map((sku, at) => product(at, `P${at}`, [[at, sku]]));
    expect((await web.sync()).counts).toMatchObject({ seen: 5, created: 4, rejected: 1 });
    expect(await column('item', 'no')).toEqual(['P0', 'P1', 'P3', 'P4']);
    expect(await listRejects(database)).toMatchObject([
      { id: '2', reason: expect.stringMatching(/the database refused it: .*unique/i) },
    ]);
    await sql('drop index one_sku');
    expect(await retryRejects(database, web.connection())).toMatchObject({
      counts: { created: 1 },
    });
  });

  it('rejects a product that lists one variant id twice with different values', async () => {
    const { web } = await setUp([
      product(1, 'A', [
        [11, 'S'],
        [11, 'M'],
      ]),
    ]);
    expect((await web.sync()).counts).toMatchObject({ created: 0, rejected: 1 });
  });

  it.each([
    ['a later good version', [product(1, 'A')]],
    ['its deletion', []],
  ])('clears a reject on %s', async (_, products) => {
    const { web, database } = await setUp([product(1, 'A', [], { price: 'x' })]);
    await web.sync();
    web.products = products;
    await web.sync();
    expect(await listRejects(database)).toEqual([]);
  });

  it('retries rejects with the mapping as it is now, without reading the store', async () => {
    const products = ['1,50', 'x'].map((price, at) => product(at, `P${at}`, [], { price }));
    const { web, database, column } = await setUp(products);
    await web.sync();
    web.useMapping(changing(PRICE, { transform: { numberFormat: '1.234,56' } }));
    expect(await retryRejects(database, web.connection())).toMatchObject({
      status: 'partial',
      counts: { created: 1, rejected: 1 },
    });
    expect(await column('item', 'unit_price')).toEqual([1.5]);
    expect(await listRejects(database)).toMatchObject([{ id: '1', path: '/products/1' }]);
    expect(web.reads).toHaveLength(1);
  });

  it('applies a changed mapping to the latest kept version of each product', async () => {
    const { web, database, rows } = await setUp([1, 2].map((id) => product(id, `P${id}`)));
    const history = { bodies: 'all' };
    expect(await reprocessMessages(database, web.connection())).toMatchObject({
      errorCode: 'NOTHING_SAVED',
      error: expect.stringContaining('bodies: all'),
    });
    expect(await reprocessMessages(database, web.connection(), { history })).toMatchObject({
      error: 'No responses are kept for it. Sync it with --full first.',
    });
    await web.sync({ history });
    web.products = [product(1, 'P1', [], { title: 'Renamed' })];
    await web.sync({ history });
    web.useMapping(changing(DESCRIPTION, { transform: 'upper' }));
    expect((await reprocessMessages(database, web.connection())).counts).toMatchObject({ seen: 1 });
    expect(await rows('item')).toMatchObject([
      { description: 'RENAMED', blocked: false },
      { description: 'Product 2', blocked: true },
    ]);
  });

  it('brings back from kept pages no product that left the store while it was a reject', async () => {
    const bad = product(2, 'B', [], { price: '1,50' });
    const { web, database, column } = await setUp([product(1, 'A'), bad]);
    const history = { bodies: 'all' };
    await web.sync({ history });
    web.products.pop();
    await web.sync({ history });
    web.useMapping(changing(PRICE, { transform: { numberFormat: '1.234,56' } }));
    await reprocessMessages(database, web.connection());
    expect(await column('item', 'no')).toEqual(['A']);
  });

  it('does not retry a reject without an id over what was read since', async () => {
    const nameless = product(undefined, 'A', [], { ref: 1 });
    const { web, database, column } = await setUp([nameless, product(2, 'B')]);
    await web.sync();
    web.products = [product(1, 'A', [], { price: 20 })];
    expect((await web.sync({ mode: 'incremental' })).mode).toBe('incremental');
    web.useMapping(changing(EXTERNAL_ID, { source: '/products/product/ref' }));
    await retryRejects(database, web.connection(), { acceptMapping: true });
    expect(await column('item', 'unit_price')).toEqual([20, 10]);
    expect(await listRejects(database)).toEqual([]);
  });

  it.each([
    ['integer', ['007', '9007199254740993', '9007199254740992']],
    ['decimal', ['1.50', '0.00001', '-2', '1e3']],
    ['datetime', ['2026-01-01T01:00:00+01:00', '2026-01-01T00:00:00.5Z']],
    ['date', ['2026-01-01', '1999-12-31']],
    ['boolean', ['yes', 'no']],
    ['text', ['a', 'A', 'a ', '1', '1.0', 'é', 'e\u0301', '"', '__proto__']],
  ])('finds rows again by a key of type %s', async (type, values) => {
    const tags = values.map((value) => ({ value }));
    const { web, rows } = await setUp([product(1, 'A', [], { tags })]);
    const fields = [{ no: 1, name: 'value', type }];
    web.useMapping({
      tables: [{ no: 50200, name: 'tag', key: ['value'], fields }],
      mappings: [
        ...TOY_ROWS,
        ...recordNode(500, '/products/product/tags/tag', 'tag', [['value', 'value']]),
      ],
    });
    await web.sync();
    expect((await web.sync()).tables.tag).toMatchObject({ unchanged: values.length });
    tags.length = 0;
    await web.sync();
    expect(await rows('tag')).toEqual([]);
  });

  it('looks up a row that the same page brings', async () => {
    const { web, rows } = await setUp([product(1, 'A', [], { goesWith: 2 }), product(2, 'B')]);
    const transform = { lookup: 'item_extension', by: 'external_id', take: 'item_no' };
    const fields = [
      { no: 1, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 2, name: 'other', type: 'code' },
    ];
    web.useMapping({
      tables: [{ no: 50200, name: 'pairing', key: ['item_no'], fields }],
      mappings: [
        ...TOY_ROWS,
        ...recordNode(500, '/products/product', 'pairing', [['other', 'goesWith', { transform }]]),
      ],
    });
    expect((await web.sync()).counts).toMatchObject({ created: 2, rejected: 0 });
    expect(await rows('pairing', { item_no: 'A' })).toMatchObject([{ other: 'B' }]);
  });

  it('prefers a row that the same page brings to the otherwise of a lookup', async () => {
    const { web, column } = await setUp([
      product(1, 'A', [], { goesWith: 2 }),
      product(2, 'B', [], { goesWith: 1 }),
      product(3, 'C', [], { goesWith: 9 }),
    ]);
    const lookup = { lookup: 'item_extension', by: 'external_id', take: 'item_no' };
    const transform = { ...lookup, otherwise: 'none' };
    web.useMapping(changing(DESCRIPTION, { source: 'goesWith', transform }));
    expect((await web.sync()).counts).toMatchObject({ seen: 3, created: 3, updated: 0 });
    expect(await column('item', 'description')).toEqual(['B', 'A', 'none']);
    expect((await web.sync()).counts).toMatchObject({ unchanged: 3 });
  });

  it('fails on a response that the mapping does not fit, and deletes nothing', async () => {
    const { web, column } = await setUp([product(1, 'A')]);
    await web.sync();
    web.useMapping({ mappings: recordNode(100, '/items/item', 'item', [['no', 'sku']]) });
    expect(await web.sync({ acceptMapping: true })).toMatchObject({
      status: 'failed',
      errorCode: 'MISFIT',
    });
    expect(await column('item', 'blocked')).toEqual([false]);
  });
});
