import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { findItem, listItems } from '@shelfsync/items';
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
      straße: ['TIN'],
      высокопроизводительный: ['TIN'],
      'tin\0': ['TIN'],
      абвгдежзийклмнопрстуфхцчшщъыьэюя: [],
      'mug wool': [],
    };
    for (const [search, nos] of Object.entries(expected)) {
      const { total, items } = await listItems(database, { search, limit: 10 });
      expect({ search, total, nos: items.map(({ item }) => item.no) }).toEqual({
        search,
        total: nos.length,
        nos,
      });
    }
  });

  it('gives a page, with the total of all pages and the links of each item', async () => {
    const database = await synced();

    expect(await listItems(database, { limit: 1, offset: 1 })).toMatchObject({
      total: 5,
      items: [{ item: { no: 'MUG' }, links: [{ connection: 'web', external_id: '2' }] }],
    });
    expect(await listItems(database, { search: 'mug', limit: 1, offset: 1 })).toMatchObject({
      total: 2,
      items: [{ item: { no: 'A-MUG' } }],
    });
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

  it('finds nothing before the first sync', async () => {
    const database = await (await testDatabase(dialect)).open();

    expect(await listItems(database, { search: 'a', limit: 1 })).toEqual({ total: 0, items: [] });
    expect(await findItem(database, 'A')).toBeUndefined();
  });
});
