import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { findItem, ItemList } from '@shelfsync/items';
import { describe, expect, it } from 'vitest';
import { product, toyStore } from './toy-store.ts';

const PRODUCTS = [
  product(1, 'A-MUG', [], { title: 'Mug stand' }),
  product(2, 'MUG', [[20, 'RED-CUP']], { title: 'Enamel camp mug' }),
  product(3, 'TEE_1', [], { title: '100% wool!' }),
  product(4, 'TEEX1', [], { title: "1000 o'clock \\ wool" }),
  product(5, 'TIN', [], { title: 'ÉCLAIR Straße ВЫСОКОПРОИЗВОДИТЕЛЬНЫЙ' }),
];

describe.each(DIALECTS)('items in %s', (dialect) => {
  async function synced() {
    const database = await (await testDatabase(dialect)).open();
    await toyStore(database, 'web', PRODUCTS).sync();
    return database;
  }

  it('finds them by no, title or SKU, in any case, with wildcards as text', async () => {
    const database = await synced();
    const expected = {
      mug: ['MUG', 'A-MUG'],
      'MUG  enamel': ['MUG'],
      'red-cup': ['MUG'],
      '100%': ['TEE_1'],
      e_1: ['TEE_1'],
      '!': ['TEE_1'],
      "'clock \\": ['TEEX1'],
      éclair: ['TIN'],
      eclair: ['TIN'],
      'stand a-mug': [],
      straße: ['TIN'],
      высокопроизводительный: ['TIN'],
      'tin\0': ['TIN'],
      абвгдежзийклмнопрстуфхцчшщъыьэюя: [],
      'mug wool': [],
    };
    for (const [search, nos] of Object.entries(expected)) {
      const { total, items } = await new ItemList(database).page({ search, limit: 10 });
      expect({ search, total, nos: items.map(({ item }) => item.no) }).toEqual({
        search,
        total: nos.length,
        nos,
      });
    }
  });

  it('gives a page, with the total of all pages and the links of each item', async () => {
    const database = await synced();

    expect(await new ItemList(database).page({ limit: 1, offset: 1 })).toMatchObject({
      total: 5,
      items: [{ item: { no: 'MUG' }, links: [{ connection: 'web', external_id: '2' }] }],
    });
    expect(await new ItemList(database).page({ search: 'mug', limit: 1, offset: 1 })).toMatchObject(
      {
        total: 2,
        items: [{ item: { no: 'A-MUG' } }],
      },
    );
  });

  it('gathers the rows of an item from every store, and says which one created it', async () => {
    const database = await synced();
    await toyStore(database, 'outlet', [product(9, 'MUG')]).sync();

    const { item, related, records } = await findItem(database, 'MUG');

    expect(item.description).toBe('Enamel camp mug');
    expect(related.get('item_variant').rows).toMatchObject([{ code: 'RED-CUP' }]);
    expect(related.get('item_extension').rows).toHaveLength(2);
    expect(records).toMatchObject([
      { connection: 'outlet', isOwner: false },
      { connection: 'web', isOwner: true },
    ]);
    expect(await findItem(database, 'NONE')).toBeUndefined();
  });

  it('filters by store, state and last change, and sorts', async () => {
    const database = await (await testDatabase(dialect)).open();
    const at = (ms) => ({ clock: { now: () => ms } });
    const priced = (id, sku, price) => product(id, sku, [], { price, title: `Product ${9 - id}` });
    const web = toyStore(database, 'web', [
      priced(1, 'A', 10),
      priced(2, 'B', 9),
      priced(3, 'C', null),
    ]);
    await web.sync(at(1000));
    await toyStore(database, 'outlet', [product(9, 'A')]).sync(at(2000));
    web.products.splice(1, 1);
    await web.sync(at(3000));
    const nos = async (filter) =>
      (await new ItemList(database).find(filter)).map(({ no }) => no).join('');

    expect(await nos({ connection: 'web' })).toBe('AC');
    expect(await nos({ connection: 'outlet' })).toBe('A');
    expect(await nos({ blocked: true })).toBe('B');
    expect(await nos({ blocked: false, descending: true })).toBe('CA');
    expect(await nos({ changedSince: new Date(2000).toISOString() })).toBe('AB');
    expect(await nos({ order: 'changed', descending: true })).toBe('BAC');
    expect(await nos({ order: 'description' })).toBe('CBA');
    expect(await nos({ order: 'price' })).toBe('BAC');
    expect(await nos({ order: 'price', descending: true })).toBe('ABC');
  });

  it('keeps a large catalogue current from the change feed', async () => {
    const database = await (await testDatabase(dialect)).open();
    const products = Array.from({ length: 1001 }, (_, at) => product(at, `SKU-${at}`));
    const web = Object.assign(toyStore(database, 'web', products), { pageSize: 500 });
    await web.sync();
    const list = new ItemList(database);
    const nos = async (search) => (await list.find({ search, order: 'price' })).map(({ no }) => no);
    expect(await nos('product 777')).toEqual(['SKU-777']);

    Object.assign(products[777], { title: 'Kettle', price: 2 });
    products.push(product(2000, 'NEW', [[1, 'KETTLE-S']], { price: 1 }));
    await web.sync();
    expect(await nos('product 777')).toEqual([]);
    expect(await nos('kettle')).toEqual(['NEW', 'SKU-777']);
  });

  it('finds nothing before the first sync', async () => {
    const database = await (await testDatabase(dialect)).open();

    expect(await new ItemList(database).page({ search: 'a', limit: 1 })).toEqual({
      total: 0,
      items: [],
    });
    expect(await findItem(database, 'A')).toBeUndefined();
  });
});
