import { copyDatabase, pageTable, readTables, SYSTEM_TABLES } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { describe, expect, it } from 'vitest';
import { product, toyStore } from './toy-store.ts';

const PAIRS = DIALECTS.flatMap((from) => DIALECTS.map((to) => [from, to]));

async function setUp(from, to) {
  const [source, target] = [await testDatabase(from), await testDatabase(to)];
  const database = await source.open();
  const web = toyStore(database, 'web', [
    product('1', 'Mug', [['11', 'é-1']]),
    product('2', 'a_b'),
    product('3', 'BAD', [], { price: 'call us' }),
  ]);
  await web.sync({ history: { bodies: 'all' } });
  const copy = async (options = {}) =>
    copyDatabase(await source.open({ readOnly: true }), target.url, options);
  return { source, target, database, web, copy };
}

/** PostgreSQL keeps a JSON object's keys in an order of its own. */
const sortKeys = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;

async function contents(database) {
  const all = {};
  for (const table of [...SYSTEM_TABLES, ...(await readTables(database)).values()]) {
    all[table.name] = (await database.find(table))
      .map((row) => JSON.stringify(row, sortKeys))
      .sort();
  }
  return all;
}

describe.each(PAIRS)('a copy from %s to %s', (from, to) => {
  it('holds every row, and syncs on with the same keys', async () => {
    const { source, target, database, web, copy } = await setUp(from, to);
    // The item keeps its first no, which a first sync would not give it.
    web.products[0].sku = 'CUP';
    await web.sync();
    await source.sql("insert into item (no, description) values ('OWN', 'Entered by hand')");
    const payloads = [700_000, 1_200_000, ...Array(2100).fill(1)].map((size) => 'x'.repeat(size));
    const pages = payloads.map((payload, page) => ({ connection: 'old', page, payload }));
    await database.transaction((it) => it.insert(pageTable, pages));

    expect((await copy()).tables).toContainEqual({ name: 'item', rows: 3 });
    const moved = await target.open();
    expect(await contents(moved)).toEqual(await contents(database));
    const run = await toyStore(moved, 'web', web.products).sync();
    expect(run).toMatchObject({ id: 3, counts: { created: 0, updated: 0, unchanged: 2 } });
    expect(await target.rows('item')).toEqual(await source.rows('item'));
  });

  it("takes the user's columns along, and names what it leaves out", async () => {
    const { source, target, copy } = await setUp(from, to);
    await source.sql('create table notes (text text)');
    for (const column of ['bin varchar(9)', 'margin numeric', 'photo bytea']) {
      await source.sql(`alter table item add column ${column}`);
    }
    await source.sql("update item set bin = '007', margin = 0.1234567");
    expect((await copy()).leftOut).toEqual(['notes', 'item.photo']);
    const [{ bin, margin }] = await target.sql('select bin, margin from item');
    expect([bin, Number(margin)]).toEqual(['007', 0.1234567]);
  });

  it('leaves nothing behind if a row changes meanwhile, and can be made again', async () => {
    const { source, target, copy } = await setUp(from, to);
    const database = await source.open({ readOnly: true });
    const count = database.count.bind(database);
    database.count = async (table) => {
      await source.sql("update item_variant set description = 'Edited'");
      await source.sql("update shelfsync_run set reason = 'Edited'");
      return count(table);
    };
    await expect(copyDatabase(database, target.url)).rejects.toThrow(/copy of .* differs in/);
    expect(await target.sql('select * from shelfsync_record')).toEqual([]);
    await copy();
    expect(await target.rows('item')).toHaveLength(2);
  });
});

describe('a copy is refused', () => {
  it('to a database that has rows, such as the source itself', async () => {
    const { source, target, database, copy } = await setUp('sqlite', 'sqlite');
    await expect(copyDatabase(database, source.url)).rejects.toThrow('is not empty');
    await target.sql("create table item as select 'X' as no");
    await expect(copy()).rejects.toThrow('is not empty: item has rows');
    await expect(target.sql('select * from shelfsync_format')).rejects.toThrow();
  });

  it('while a run is under way, and before the first', async () => {
    const { web, target, source, copy } = await setUp('sqlite', 'sqlite');
    web.onPage = () => copy();
    expect((await web.sync()).error).toContain('A run of web is under way');
    const empty = await target.open({ readOnly: true });
    await expect(copyDatabase(empty, source.url)).rejects.toThrow('nothing to copy');
  });

  it.runIf(DIALECTS.includes('postgres'))('with the row that the target cannot hold', async () => {
    const { source, copy } = await setUp('sqlite', 'postgres');
    await source.sql("update item set blocked = 'perhaps' where no = 'MUG'");
    await expect(copy()).rejects.toThrow(/item \(MUG\) was refused: .*perhaps/);
  });
});
