import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import woocommerce from '@shelfsync/connector-woocommerce';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import { onTestFinished } from 'vitest';

export const NOW = Date.UTC(2030, 0, 1);

const KINDS = {
  shopify: { connector: shopify, start: startShopify },
  'shopify in bulk': { connector: shopify, start: startShopify, settings: { bulk: 'always' } },
  bigcommerce: { connector: bigcommerce, start: startBigCommerce },
  woocommerce: { connector: woocommerce, start: startWooCommerce },
};

export const STORES = Object.keys(KINDS);

/** A simulated store of one kind, and a database that syncs from it. */
export async function openStore(kind: string, storeOptions = {}, dialect?) {
  const { connector, start, settings: own } = KINDS[kind];
  const clock = skippingClock({ now: () => NOW });
  const store = await start({ clock, ...storeOptions });
  onTestFinished(() => store.close());
  const { open, rows } = await testDatabase(dialect);
  const database = await open();
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = connector.settings.parse({ ...keys, ...own });
  function sync(options = {}) {
    const connection = createConnection({ name: 'web', connector, settings, baseUrl, ...options });
    return syncConnection(database, connection, { clock, mode: 'full' });
  }
  return { store, rows, sync };
}
