import { createConnection } from '@shelfsync/commerce';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { onTestFinished } from 'vitest';
import { startWooCommerce } from '../simulator/index.ts';
import woocommerce from '../src/index.ts';

export const START = Date.parse('2030-01-01T12:00:00Z');
export const HOUR_MS = 3_600_000;

export const numbered = (count, from = 1) =>
  Array.from({ length: count }, (_, index) => ({ id: String(from + index) }));

export const isPage = (path, number) => (call) =>
  call.url.includes(`${path}?`) && call.url.endsWith(`&page=${number}`);

async function start(options) {
  const store = await startWooCommerce(options);
  onTestFinished(() => store.close());
  return store;
}

export async function shop(products, options = {}, ownSettings = {}) {
  const clock = skippingClock({ now: () => START });
  const store = await start({ products, clock, ...options });
  const { open, rows, sql } = await testDatabase();
  const database = await open();
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = { ...keys, ...ownSettings };
  const connection = createConnection({ name: 'shop', connector: woocommerce, settings, baseUrl });
  return {
    store,
    clock,
    rows,
    sql,
    sync: (mode) => syncConnection(database, connection, { clock, mode }),
    /** Makes one change in the store, just before the first such call is answered. */
    before(isCall, change) {
      const undo = store.onCall((call) => {
        if (!isCall(call)) return;
        undo();
        change(store.catalogue);
      });
    },
  };
}
