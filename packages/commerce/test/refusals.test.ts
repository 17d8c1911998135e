import { listRejects } from '@shelfsync/database';
import { testDatabase } from '@shelfsync/database/test/databases';
import { retryRejects } from '@shelfsync/sync';
import { describe, expect, it, vi } from 'vitest';
import { DIALECTS, syncedStore, tee } from './item-store.ts';
import { product, TOY_ROWS, toyStore } from './toy-store.ts';

const without = (...tables) => ({
  mappings: TOY_ROWS.filter(({ table }) => !tables.includes(table)),
});
const BY_SKU = without('item_extension', 'item_variant_extension');
const edited = (sequence, more) => ({
  mappings: TOY_ROWS.map((row) => (row.sequence === sequence ? { ...row, ...more } : row)),
});
const many = (count) =>
  Array.from({ length: count }, (_, at) => product(at + 1, `P${at}`, [[at + 100, `P${at}-S`]]));

describe.each(DIALECTS)('refusing before writing, on %s', (dialect) => {
  const setUp = (products, mapping?) =>
    syncedStore(dialect, products, mapping && { mappings: { default: mapping } });

  it.each([
    ['drops the external id', BY_SKU, 'no longer fills item_extension.external_id'],
    [
      'reads it from elsewhere',
      edited(201, { source: 'title' }),
      'sequence 201 (item_extension.external_id)',
    ],
    [
      "transforms a variant's",
      edited(401, { transform: 'upper' }),
      'sequence 401 (item_variant_extension.external_id)',
    ],
  ])(
    'refuses a mapping that %s, and then keeps the items when it is accepted',
    async (_, mapping, cause) => {
      const { web, items, variants } = await setUp(many(25));
      const before = [await items(), await variants()];
      web.useMapping(mapping);
      const run = await web.sync();
      expect(run).toMatchObject({ errorCode: 'MAPPING', error: expect.stringContaining(cause) });
      expect([run.error.includes('--accept-mapping'), web.reads.length]).toEqual([true, 1]);
      expect(await web.sync({ acceptMapping: true })).toMatchObject({ status: 'succeeded' });
      expect(await web.sync()).toMatchObject({ status: 'succeeded', counts: { unchanged: 25 } });
      expect([await items(), await variants()]).toEqual(before);
    },
  );

  it('takes no renumbered row or shorter path for another id', async () => {
    const { web } = await setUp([tee(1)]);
    web.useMapping(edited(201, { sequence: 299, source: 'id', description: 'The id' }));
    expect(await web.sync()).toMatchObject({ status: 'succeeded' });
  });

  it.each([
    ['gains item_extension', without('item_extension'), { mappings: TOY_ROWS }],
    ['gains both extensions', BY_SKU, { mappings: TOY_ROWS }],
    ['stops filling item_variant', { mappings: TOY_ROWS }, without('item_variant')],
    [
      'stops filling item_variant_extension',
      { mappings: TOY_ROWS },
      without('item_variant_extension'),
    ],
  ])('marks no live row when a mapping %s', async (_, first, second) => {
    const { web, items, variants, rows } = await setUp(many(25), first);
    const before = [await items(), await variants()];
    web.useMapping(second);
    expect(await web.sync()).toMatchObject({ status: 'succeeded', counts: { deleted: 0 } });
    expect([await items(), await variants()]).toEqual(before);
    for (const table of ['item_extension', 'item_variant_extension'])
      expect(await rows(table, { sync_status: 'deleted' })).toEqual([]);
  });

  it('marks nothing after a scan that is in doubt, and fails if it would have', async () => {
    const { web, items } = await setUp(many(7));
    web.doubt = 'The cursor is missing.';
    expect(await web.sync()).toMatchObject({ status: 'succeeded', warnings: [web.doubt] });
    web.products.length = 3;
    expect(await web.sync()).toMatchObject({
      errorCode: 'INCOMPLETE_SCAN',
      error: expect.stringContaining(web.doubt),
    });
    expect((await items()).join()).not.toContain('blocked');
  });

  it.each([
    ['id serial primary key, no char(20)', 'no primary key or unique index on (no)'],
    ['no integer primary key', 'item.no is a column of type'],
    ['no text primary key, unit_price text', 'item.unit_price is a column of type'],
    ...(dialect === 'postgres'
      ? [
          ['no char(20) primary key', 'type character'],
          ['no text primary key, unit_price integer', 'integer'],
        ]
      : []),
  ])('refuses an existing item table (%s)', async (columns, cause) => {
    const { open, sql } = await testDatabase(dialect);
    await sql(`create table item (${columns})`);
    const run = await toyStore(await open(), 'web', [tee(1)]).sync();
    expect(run).toMatchObject({
      errorCode: 'DATABASE_SCHEMA',
      error: expect.stringContaining(cause),
    });
    expect(await sql('select no from item')).toEqual([]);
  });

  it('fills an existing table that has an id of its own beside a unique no', async () => {
    const { open, sql } = await testDatabase(dialect);
    await sql('create table item (id serial primary key, no varchar(20) unique)');
    const web = toyStore(await open(), 'web', [tee(1)]);
    await web.sync();
    await web.sync();
    expect(await sql('select no from item')).toEqual([{ no: 'TEE' }]);
  });

  it('rejects the one deletion that a constraint refuses, until it is allowed', async () => {
    const { web, sql, items, database } = await setUp([]);
    await sql('drop table item');
    await sql(
      "create table item (no text primary key, blocked boolean default false, constraint kept check (no <> 'B' or not blocked))",
    );
    web.products = ['A', 'B', 'C'].map((sku, at) => product(at, sku));
    await web.sync();
    web.products = [];
    for (const deleted of [2, 0])
      expect(await web.sync()).toMatchObject({
        status: 'partial',
        counts: { deleted, rejected: 1 },
      });
    await retryRejects(database, web.connection());
    expect(await listRejects(database)).toMatchObject([
      { id: '1', reason: expect.stringMatching(/^product 1, it is gone.*kept/) },
    ]);
    expect(await items()).toEqual(['A blocked', 'B', 'C blocked']);

    await sql('drop table item');
    expect(await web.sync()).toMatchObject({ status: 'succeeded', counts: { deleted: 1 } });
    expect(await listRejects(database)).toEqual([]);
  });

  it('rejects the one record that a deferred foreign key refuses', async () => {
    const { open, sql } = await testDatabase(dialect);
    await sql('create table allowed (no text primary key)');
    await sql("insert into allowed values ('A'), ('C')");
    await sql(
      'create table item (no text primary key references allowed deferrable initially deferred)',
    );
    const web = toyStore(
      await open(),
      'web',
      ['A', 'B', 'C'].map((sku, at) => product(at, sku)),
    );
    expect(await web.sync()).toMatchObject({
      status: 'partial',
      counts: { created: 2, rejected: 1 },
    });
    expect(await sql('select no from item order by no')).toEqual([{ no: 'A' }, { no: 'C' }]);
  });

  it('takes an edit of a record whose time lay in the future, and names those that are stale', async () => {
    const { web, rows } = await setUp([
      product(1, 'A', [], { updated: '2999-01-01T00:00:00Z' }),
      product(2, 'B'),
    ]);
    web.products = [1, 2].map((id) =>
      product(id, 'AB'[id - 1], [], { price: 11, updated: '2025-01-01T00:00:00Z' }),
    );
    expect((await web.sync()).warnings).toEqual([expect.stringMatching(/older.*\(product 2\)$/)]);
    expect((await rows('item')).map((it) => it.unit_price)).toEqual([11, 10]);
  });

  it('takes no more statements for many records with one SKU than for a few', async () => {
    const statements = [];
    for (const count of [10, 200]) {
      const { web, database } = await setUp([], BY_SKU);
      Object.assign(web, {
        pageSize: 250,
        products: Array.from({ length: count }, (_, at) => product(at, 'N/A')),
      });
      const rowSource = vi.spyOn(database.dialect, 'rowSource');
      for (const _ of [1, 2]) expect((await web.sync()).counts.rejected).toBe(count - 1);
      statements.push(rowSource.mock.calls.length);
    }
    expect(statements[1]).toBe(statements[0]);
  });
});
