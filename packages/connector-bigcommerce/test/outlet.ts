import { createConnection } from '@shelfsync/commerce';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { onTestFinished } from 'vitest';
import { startBigCommerce } from '../simulator/index.ts';
import { bigcommerce } from '../src/index.ts';

export const START = Date.parse('2030-01-01T12:00:00Z');
export const HOUR_MS = 3_600_000;

/** A simulated store and a database of its own, on one clock that moves only by waits. */
export async function outlet(storeOptions = {}, { dialect, ...connectionOptions } = {}) {
  const clock = skippingClock({ now: () => START });
  const store = await startBigCommerce({ clock, ...storeOptions });
  onTestFinished(() => store.close());
  const { open, rows } = await testDatabase(dialect);
  const database = await open();

  const { storeHash, accessToken, baseUrl } = store.connection;
  const connection = (more = {}) =>
    createConnection({
      name: 'outlet',
      connector: bigcommerce,
      settings: { storeHash, accessToken },
      baseUrl,
      ...connectionOptions,
      ...more,
    });
  const byId = async (table) => new Map((await rows(table)).map((row) => [row.external_id, row]));

  return {
    store,
    catalogue: store.catalogue,
    clock,
    connection,
    database,
    rows,
    sync: (options = {}, more = {}) =>
      syncConnection(database, connection(more), { clock, ...options }),

    /** All four tables. The extensions are by external id, each with the row that it extends. */
    async tables() {
      const items = await rows('item');
      const itemVariants = await rows('item_variant');
      const products = await byId('item_extension');
      const variants = await byId('item_variant_extension');
      const itemByNo = new Map(items.map((item) => [item.no, item]));
      const variantByKey = new Map(itemVariants.map((row) => [`${row.item_no}\0${row.code}`, row]));
      for (const row of products.values()) row.item = itemByNo.get(row.item_no);
      for (const row of variants.values()) {
        row.variant = variantByKey.get(`${row.item_no}\0${row.variant_code}`);
      }
      return { items, itemVariants, products, variants };
    },
  };
}

export const isPageCall = ({ url }) => url.includes('sort=id');
