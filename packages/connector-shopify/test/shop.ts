import { createConnection } from '@shelfsync/commerce';
import { testDatabase } from '@shelfsync/database/test/databases';
import { skippingClock } from '@shelfsync/http';
import { createContext, type SyncOptions, syncConnection } from '@shelfsync/sync';
import type { Profile } from '@shelfsync/tables';
import type { Call } from '@shelfsync/testkit/simulators';
import { onTestFinished } from 'vitest';
import { type ShopifyOptions, startShopify } from '../simulator/index.ts';
import { shopify } from '../src/index.ts';

export const HOUR_MS = 60 * 60 * 1000;

export const PNG = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1');

interface Options extends ShopifyOptions {
  readonly settings?: object;
  readonly profile?: Profile;
  /** More of the connection's options, such as its `streams`. */
  readonly connection?: object;
}

/** A simulated store, a connection to it and a database, on one clock that moves only by waits. */
export async function openShop({
  settings: own,
  profile,
  connection: more,
  ...options
}: Options = {}) {
  const clock = skippingClock({ now: () => Date.UTC(2030, 0, 1) });
  const store = await startShopify({ clock, ...options });
  onTestFinished(() => store.close());
  const database = await (await testDatabase()).open();
  // What the store starts with is then older than any overlap.
  await clock.sleep(HOUR_MS);

  const { connector, baseUrl, ...keys } = store.connection;
  const settings = shopify.settings.parse({ ...keys, ...own });
  const connection = createConnection({
    name: 'web',
    connector: shopify,
    settings,
    baseUrl,
    profile,
    ...more,
  });
  const rows = (name: string) => database.find(connection.tables.find((it) => it.name === name));
  const sync = (run: SyncOptions = {}) => syncConnection(database, connection, { clock, ...run });
  const context = () =>
    createContext(connection, { clock, signal: new AbortController().signal, warn() {} });

  return {
    store,
    database,
    connection,
    context,
    catalogue: store.catalogue,
    clock,
    rows,
    sync,
    /** Syncs until the store receives a call that `when` picks. */
    syncUntil(when: (call: Call) => boolean) {
      const stop = new AbortController();
      const undo = store.onCall((call) => (when(call) ? stop.abort() : undefined));
      return sync({ signal: stop.signal }).finally(undo);
    },
    upload: (productId: string, file: string) => shopify.uploadImage(context(), productId, file),
    async tables() {
      return {
        items: await rows('item'),
        extensions: await rows('item_extension'),
        variants: await rows('item_variant'),
        variantExtensions: await rows('item_variant_extension'),
      };
    },
    /** A product's rows in all four tables. Its variants are in order of id. */
    async product(id: string) {
      const extension = (await rows('item_extension')).find((row) => row.external_id === id);
      const ofItem = async (name: string) =>
        (await rows(name)).filter((row) => (row.item_no ?? row.no) === extension?.item_no);
      return {
        extension,
        item: (await ofItem('item'))[0],
        variants: await ofItem('item_variant'),
        variantExtensions: await ofItem('item_variant_extension'),
      };
    },
  };
}

/** Picks the calls that send the GraphQL operation of this name. */
export function sends(operation: string) {
  return (call: Call) => new RegExp(`"(query|mutation) ${operation}\\b`).test(call.body.toString());
}

export function isDownload(call: Call) {
  return call.method === 'GET';
}

export function variablesOf(call: Call) {
  return JSON.parse(call.body.toString()).variables;
}

export function answer(body: object) {
  return {
    status: 200,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
}

export function times<Value>(count: number, make: (index: number) => Value = () => ({})) {
  return Array.from({ length: count }, (_, index) => make(index));
}
