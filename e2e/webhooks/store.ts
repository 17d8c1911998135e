// A simulated store whose deliveries are taken in this process, without a worker.
import { ConnectionSubscriptions, createContext, refreshRecords } from '@shelfsync/sync';
import { expect } from 'vitest';
import { openStore } from '../order-stores.ts';

export const ORIGIN = 'https://hooks.example.com';
/** Shopify signs with this whatever it is asked. */
export const SECRET = 'simulated-client-secret';

export const hasStock = (kind: string) => kind !== 'woocommerce';

/** Verifies deliveries and merges their cues, as the worker does. Gives each stream's refresh. */
export async function takeDeliveries(database, connection, deliveries, options) {
  const { connector, settings, streams } = connection;
  const cues = deliveries.flatMap((delivery) => {
    expect(connector.webhooks.verify(delivery, SECRET, settings)).toBe(true);
    return connector.webhooks.cues(delivery, settings);
  });
  const runs = [];
  for (const stream of streams) {
    const ids = [...new Set(cues.flatMap((cue) => (cue.stream === stream.name ? cue.ids : [])))];
    if (ids.length === 0) continue;
    runs.push(await refreshRecords(database, connection, stream, ids, undefined, options));
  }
  return runs;
}

/** Every stream is on, and deliveries wait for `deliver`. */
export async function openHookedStore(kind: string, options = {}) {
  const shop = await openStore(kind, options);
  const { database, clock, webhooks } = shop;
  const streams = { orders: {}, ...(hasStock(kind) && { stock: {} }) };
  const connect = (more = {}) =>
    shop.connect({}, { streams, webhooks: { secrets: [SECRET] }, ...more });
  const connection = connect();
  webhooks.hold();
  return {
    ...shop,
    connect,
    connection,
    sync: (more = {}) => shop.sync({ connection, ...more }),
    subscriptions(own = connection) {
      const store = own.connector.webhooks.subscriptions;
      return new ConnectionSubscriptions(database, own, store, createContext(own, { clock }));
    },
    async deliver(deliveries = webhooks.take()) {
      const runs = await takeDeliveries(database, connection, deliveries, { clock });
      for (const run of runs) expect(run).toMatchObject({ error: null, counts: { rejected: 0 } });
    },
  };
}

/** It has also been synced once, and registered. */
export async function openRegisteredStore(kind: string, options = {}) {
  const shop = await openHookedStore(kind, options);
  await shop.sync();
  await shop.subscriptions().register(ORIGIN);
  return shop;
}
