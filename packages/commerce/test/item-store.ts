import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { product, TOY_ROWS, toyStore } from './toy-store.ts';

export { DIALECTS };

/** The toy mapping, with a status, and prices for variants. */
export const RICH_ROWS = [
  ...TOY_ROWS,
  {
    sequence: 150,
    type: 'Element',
    table: 'item',
    field: 'blocked',
    test: { source: 'status', equals: 'archived' },
  },
  {
    sequence: 151,
    type: 'Element',
    table: 'item',
    field: 'sales_blocked',
    test: { source: 'status', equals: 'draft' },
  },
  {
    sequence: 450,
    type: 'Element',
    table: 'item_variant_extension',
    field: 'price',
    source: 'price',
  },
];

/** A T-shirt in two sizes, whose variants' ids follow from its own. */
export const tee = (id, more = {}) =>
  product(
    id,
    'TEE',
    [
      [id * 10 + 1, 'TEE-S'],
      [id * 10 + 2, 'TEE-M'],
    ],
    more,
  );

/** A database with the store `web`, synced once, and short views of the item tables. */
export async function syncedStore(dialect, products, options = {}) {
  const place = await testDatabase(dialect);
  const database = await place.open();
  const store = (name, products = [], options = {}) => {
    const toy = toyStore(database, name, products);
    Object.assign(toy.options, options);
    return toy;
  };
  const web = store('web', products, options);
  await web.sync();
  const flag = (isSet, text) => (isSet ? ` ${text}` : '');
  const view = async (table, show, where = {}) => (await place.rows(table, where)).map(show);
  return {
    ...place,
    database,
    web,
    store,
    items: () => view('item', (it) => it.no + flag(it.blocked, 'blocked')),
    variants: () =>
      view('item_variant', (it) => `${it.item_no}/${it.code}${flag(it.blocked, 'blocked')}`),
    /** Each live product's item, by its id. */
    links: async (connection = 'web') =>
      Object.fromEntries(
        await view('item_extension', (it) => [it.external_id, it.item_no], {
          connection,
          sync_status: 'synced',
        }),
      ),
    variantLinks: async (connection = 'web') =>
      Object.fromEntries(
        await view(
          'item_variant_extension',
          (it) => [it.external_id, [it.item_no, it.variant_code].filter(Boolean).join('/')],
          { connection, sync_status: 'synced' },
        ),
      ),
  };
}
