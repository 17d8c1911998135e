import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { refreshRecords, syncConnection } from '@shelfsync/sync';
import { describe, expect, onTestFinished, test } from 'vitest';

const HOUR_MS = 3_600_000;
const STORES = [
  ['Shopify', shopify, startShopify],
  ['BigCommerce', bigcommerce, startBigCommerce],
] as const;
const LOCATIONS = [
  { id: '1', name: 'Main warehouse' },
  { id: '2', name: 'Fulfilment partner', kind: 'service' },
  { id: '3', name: 'Old shop', kind: 'disabled' },
];

const size = (id, value, quantity) => ({
  id,
  sku: `CAP-${value}`,
  quantity,
  options: [{ name: 'Size', value }],
});
const mug = { id: '1', sku: 'MUG', variants: [{ id: '11', quantity: 5 }] };
const cap = {
  id: '2',
  sku: 'CAP',
  handle: 'cap',
  variants: [size('21', 'S', 2), size('22', 'M', -1)],
};

describe.each(STORES)('stock in %s', (_, connector, start) => {
  async function open({ dialect, layout, ...options } = {}) {
    const clock = skippingClock({ now: () => Date.UTC(2030, 0, 1) });
    const store = await start({ clock, products: [mug, cap], locations: LOCATIONS, ...options });
    onTestFinished(() => store.close());
    const place = await testDatabase(dialect);
    const database = await place.open();
    const { connector: _, baseUrl, ...keys } = store.connection;
    const settings = connector.settings.parse(keys);
    const connect = (streams) =>
      createConnection({ name: 'web', connector, settings, baseUrl, streams, layout });
    const connection = connect({ stock: {} });
    await clock.sleep(HOUR_MS);
    return {
      ...store,
      database,
      connect,
      clock,
      async sync(stream, more = {}) {
        const streams = stream && [stream];
        const run = await syncConnection(database, connection, { clock, streams, ...more });
        expect(run).toMatchObject({ error: null, counts: { rejected: 0 } });
        await clock.sleep(HOUR_MS);
        return run.streams.at(-1);
      },
      refresh: (ids) =>
        refreshRecords(database, connection, connection.streams.at(-1), ids, undefined, { clock }),
      /** The rows that the store has, as `variant@location item/code available/on hand`. */
      async stock(status = 'synced') {
        return (await place.rows('item_stock'))
          .filter((row) => row.sync_status === status)
          .map(
            (row) =>
              `${row.external_id}@${row.location_id} ${row.item_no}/${row.variant_code} ${row.available}/${row.on_hand}`,
          );
      },
      rows: place.rows,
    };
  }
  const FIRST = ['11@1 MUG/null 5/5', '21@1 CAP/CAP-S 2/2', '22@1 CAP/CAP-M -1/-1'];

  test('names the item of each variant in the layout item-per-variant', async () => {
    const shop = await open({ layout: 'item-per-variant' });
    await shop.sync('stock');
    await shop.sync('products');
    expect(await shop.stock()).toEqual([FIRST[0], '21@1 CAP-S/null 2/2', '22@1 CAP-M/null -1/-1']);
  });

  test('makes no table until the stream is turned on', async () => {
    const shop = await open();
    await syncConnection(shop.database, shop.connect({}), { clock: shop.clock });
    expect((await shop.database.columns('item_stock')).size).toBe(0);
  });

  test.each(DIALECTS)(
    'gives a row for each variant at each location, of any kind, on %s',
    async (dialect) => {
      const shop = await open({ dialect });
      shop.inventory.set('11', '2', { available: 7, onHand: 9 });
      shop.inventory.set('11', '3', { available: 1 });
      await shop.sync();
      expect(await shop.stock()).toEqual(
        FIRST.toSpliced(1, 0, '11@2 MUG/null 7/9', '11@3 MUG/null 1/1'),
      );
      expect((await shop.rows('item_stock'))[1]).toMatchObject({
        connection: 'web',
        location: 'Fulfilment partner',
      });
      expect((await shop.sync()).counts).toMatchObject({ created: 0, updated: 0, deleted: 0 });
    },
  );

  test('has no quantities for a variant whose stock is not tracked', async () => {
    const shop = await open({ products: [{ ...mug, variants: [{ id: '11', quantity: null }] }] });
    await shop.sync();
    expect(await shop.stock()).toEqual(['11@1 MUG/null null/null']);
  });

  test.each(DIALECTS)('links stock that came before its product, on %s', async (dialect) => {
    const shop = await open({ dialect });
    await shop.sync('stock');
    expect(await shop.stock()).toContain('21@1 null/null 2/2');
    await shop.sync('products');
    expect(await shop.stock()).toEqual(FIRST);
  });

  test('follows a variant that gains options', async () => {
    const shop = await open();
    await shop.sync();
    shop.catalogue.addVariant('1', { id: '31', sku: 'MUG-RED' });
    await shop.sync('products');
    const { variant_code } = (await shop.rows('item_variant_extension'))[0];
    expect(variant_code).not.toBeNull();
    expect(await shop.stock()).toContain(`11@1 MUG/${variant_code} 5/5`);
  });

  test('never counts an item twice when its product is made again', async () => {
    const shop = await open();
    await shop.sync();
    shop.catalogue.remove('2');
    shop.catalogue.add({ ...cap, id: '3', variants: [size('31', 'S', 8)] });
    await shop.sync('products');
    expect(await shop.stock()).toEqual([FIRST[0]]);
    await shop.sync('stock', { mode: 'incremental' });
    const { item_no, variant_code } = (await shop.rows('item_variant_extension')).at(-1);
    expect(await shop.stock()).toEqual([FIRST[0], `31@1 ${item_no}/${variant_code} 8/8`]);
    expect(await shop.stock('deleted')).toEqual(FIRST.slice(1));
  });

  test('takes in a sale, a location that stops stocking a variant, and one that starts again', async () => {
    const shop = await open();
    await shop.sync();
    shop.inventory.set('11', '1', { available: 3, onHand: 5 });
    shop.inventory.set('21', '1', { isActive: false });
    shop.inventory.set('21', '2', { available: 2 });
    const run = await shop.sync('stock', { mode: 'incremental' });
    expect(run.counts).toMatchObject({ created: 1, updated: 1, deleted: 1 });
    expect(await shop.stock()).toEqual(['11@1 MUG/null 3/5', '21@2 CAP/CAP-S 2/2', FIRST[2]]);
    shop.inventory.set('21', '1', { isActive: true });
    await shop.sync('stock', { mode: 'incremental' });
    expect(await shop.stock('deleted')).toEqual([]);
  });

  test('takes in a shipment, which moves no time', async () => {
    const shop = await open();
    await shop.sync();
    shop.inventory.set('11', '1', { onHand: 4 });
    await shop.sync();
    expect(await shop.stock()).toContain('11@1 MUG/null 5/4');
  });

  test('reads records by id, and no others', async () => {
    const shop = await open();
    await shop.sync();
    shop.inventory.set('11', '1', { available: 0 });
    shop.inventory.set('21', '1', { available: 0 });
    shop.catalogue.removeVariant('22');
    const run = await shop.refresh(['["11","1"]', '["22","1"]', 'not an id']);
    expect(run).toMatchObject({ error: null, counts: { updated: 1, deleted: 1 } });
    expect(await shop.stock()).toEqual(['11@1 MUG/null 0/0', FIRST[1]]);
  });

  test('reads every page of variants and of locations, also if the store caps a page', async () => {
    const locations = Array.from({ length: 23 }, (_, at) => ({
      id: `${at + 1}`,
      name: `Shop ${at}`,
    }));
    const variants = Array.from({ length: 251 }, () => ({ quantity: 1 }));
    const untracked = { variants: [{ quantity: null }] };
    const shop = await open({
      locations,
      pageCap: 2,
      products: [mug, { variants }, untracked, untracked],
    });
    for (const { id } of locations) shop.inventory.set('11', id, { available: 1 });
    await shop.sync('stock');
    expect(await shop.stock()).toHaveLength(23 + 251 + 2);
    expect((await shop.stock()).filter((row) => row.endsWith(' null/null'))).toHaveLength(2);

    shop.inventory.set('11', '23', { available: 2 });
    for (const { id } of shop.catalogue.products[1].variants)
      shop.inventory.set(id, '1', { available: 2 });
    expect((await shop.sync('stock', { mode: 'incremental' })).counts.updated).toBe(252);
  });
});
