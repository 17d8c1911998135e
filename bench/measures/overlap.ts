// Runs whose time is mostly the stores' latency. The stores share this process.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import type { Connector } from '@shelfsync/connector-kit';
import woocommerce from '@shelfsync/connector-woocommerce';
import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { type Connection, RunQueue, syncConnection } from '@shelfsync/sync';
import type { Simulator } from '@shelfsync/testkit/simulators';
import { opened, summariseRows, withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { benchProducts } from '../rig/products.ts';

const WOOCOMMERCE_CALL_MS = 300;
const BIGCOMMERCE_CALL_MS = 1000;
const STORES = 3;

/** One call for each product would take ten minutes, so its time is taken as that of its calls alone. */
export async function* variations(size: Size): AsyncIterable<Figure> {
  const count = scaled(2_000, size);
  const old = await startWooCommerce({ products: benchProducts(count), listsAllVariations: false });
  const serial = await firstSync([{ ...connect(old, woocommerce), parallelCalls: 1 }]);
  const store = await startWooCommerce({ products: benchProducts(count) });
  store.onCall(() => setTimeout(WOOCOMMERCE_CALL_MS));
  const { seconds, rows } = await firstSync([connect(store, woocommerce)]);
  await Promise.all([old.close(), store.close()]);
  assert.deepEqual(rows[0], serial.rows[0]);

  const ratio = (old.calls.length * WOOCOMMERCE_CALL_MS) / 1000 / seconds;
  const { length: calls } = store.calls;
  yield {
    measure: `${show(count)} variable WooCommerce products at ${WOOCOMMERCE_CALL_MS} ms a call, against a call for each in series`,
    result: `**${show(ratio)}x**: ${show(seconds)} s, in ${calls} calls for ${show(old.calls.length)}`,
    target: '10x, under 150 calls',
    isMet: ratio >= 10 && calls < 150,
  };
}

/** The stores sell the same products, so each item's owner depends on the order of the writes. */
export async function* connections(size: Size): AsyncIterable<Figure> {
  const count = scaled(1_000, size);
  const stores: Simulator[] = [];
  for (let at = 0; at < STORES; at++) {
    const store = await startBigCommerce({ products: benchProducts(count), storeHash: `s${at}` });
    store.onCall(() => setTimeout(BIGCOMMERCE_CALL_MS));
    stores.push(store);
  }
  const all = stores.map((store, at) => connect(store, bigcommerce, `bench${at}`));
  const serial = await firstSync(all);
  const overlapped = await firstSync(all, new RunQueue());
  await Promise.all(stores.map((store) => store.close()));
  assert.deepEqual(overlapped.rows, serial.rows);

  yield {
    measure: `${STORES} BigCommerce stores of ${show(count)} products at 1 s a call, against one after another`,
    result: `**${show(serial.seconds / overlapped.seconds, 1)}x**: ${show(overlapped.seconds, 1)} s for ${show(serial.seconds, 1)} s`,
    target: '',
  };
}

function connect(store: Simulator, connector: Connector, name = 'bench'): Connection {
  const { connector: _, baseUrl, ...keys } = store.connection;
  return createConnection({ name, connector, settings: connector.settings.parse(keys), baseUrl });
}

/** Without a queue, each connection begins when the one before it has ended. */
function firstSync(all: readonly Connection[], queue?: RunQueue) {
  return withScratch('SQLite', async (scratch) => {
    const startedAt = performance.now();
    await opened(scratch.url, async (database) => {
      const sync = async (connection: Connection) =>
        assert.equal((await syncConnection(database, connection, { queue })).status, 'succeeded');
      if (queue) await Promise.all(all.map(sync));
      else for (const connection of all) await sync(connection);
    });
    const seconds = (performance.now() - startedAt) / 1000;
    return { seconds, rows: await summariseRows(scratch) };
  });
}
