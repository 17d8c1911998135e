// The three simulated stores, each with its `orders` stream on, synced in this process.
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
import { expect, onTestFinished } from 'vitest';

export const MINUTE_MS = 60_000;
export const DAY_MS = 24 * 60 * MINUTE_MS;
export const START = Date.UTC(2030, 0, 31);

const KINDS = {
  shopify: [shopify, startShopify],
  bigcommerce: [bigcommerce, startBigCommerce],
  woocommerce: [woocommerce, startWooCommerce],
};
export const STORES = Object.keys(KINDS).filter((kind) => KINDS[kind][0].streams?.({}).orders);

/** WooCommerce numbers products and variations in one series, and a plain product is its own variant. */
export function plainProduct(id: number, sku: string) {
  return { id: `${id}`, sku, title: `Product ${id}`, variants: [{ id: `${id}`, sku }] };
}

export function sizedProduct(id: number, sku: string, skus: string[]) {
  const variants = skus.map((own, at) => ({
    id: `${id + at + 1}`,
    sku: own,
    options: [{ name: 'Size', value: `${at}` }],
  }));
  return { id: `${id}`, sku, title: `Product ${id}`, variants };
}

export async function openStore(kind: string, { dialect, layout, stream = {}, ...options } = {}) {
  const [connector, start] = KINDS[kind];
  const clock = skippingClock({ now: () => START });
  const store = await start({ clock, rateLimit: false, ...options });
  onTestFinished(() => store.close());
  const place = await testDatabase(dialect);
  const database = await place.open();
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = connector.settings.parse(keys);
  const connect = (orders = stream, more = {}) =>
    createConnection({
      name: 'web',
      connector,
      settings,
      baseUrl,
      layout,
      streams: { orders },
      ...more,
    });
  const connection = connect();

  /** Time passes before each run, so that its overlap holds nothing from before the last. */
  async function run({ connection: own = connection, ...more } = {}) {
    await clock.sleep(6 * MINUTE_MS);
    return syncConnection(database, own, { clock, ...more });
  }
  const live = async (table: string, where = {}) =>
    place.rows(table, { sync_status: 'synced', ...where });
  return {
    ...store,
    ...place,
    keys,
    connector,
    database,
    clock,
    connect,
    run,
    live,
    /** Gives the result of the last stream. */
    async sync(more = {}) {
      const result = await run(more);
      expect(result).toMatchObject({ error: null, counts: { rejected: 0 } });
      return result.streams.at(-1);
    },
    ids: async () => (await live('sales_header')).map((row) => row.external_id),
    /** Each line's item, as `ITEM/VARIANT`, or null. */
    links: async () =>
      (await live('sales_line')).map(
        (row) => row.item_no && [row.item_no, row.variant_code].filter(Boolean).join('/'),
      ),
  };
}
