import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { skippingClock } from '@shelfsync/http';
import {
  connectionFor,
  replayConnection,
  rowsOf,
  withTemporaryDatabase,
} from '@shelfsync/testkit/recording';
import { simulatedProducts } from '@shelfsync/testkit/simulators';
import { filesIn, record } from '@shelfsync/testkit/test/recordings';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readRecording, replay } from '../entries/testkit.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
const STORES = {
  BigCommerce: { connector: bigcommerce, start: startBigCommerce },
  Shopify: { connector: shopify, start: startShopify },
  'Shopify in bulk, with client credentials': {
    connector: shopify,
    start: (options) =>
      startShopify({ ...options, auth: 'clientCredentials', bulk: { durationMs: 1 } }),
    extra: { bulk: 'always' },
  },
};

async function open({ connector, start, extra }, count = 12) {
  const clock = skippingClock({ now: () => Date.parse('2026-03-01T00:00:00Z') });
  const store = await start({ products: simulatedProducts(count), clock });
  onTestFinished(() => store.close());
  const { connector: _, baseUrl, ...settings } = { ...store.connection, ...extra };
  const { clientId, clientSecret, ...rest } = settings;
  return {
    store,
    clock,
    live: { connector, settings, baseUrl, clock },
    offline: { connector, settings: { ...rest, accessToken: 'x' } },
  };
}

describe.each(Object.entries(STORES))('%s', (_, kind) => {
  it('replays the rows that it recorded, with other credentials and no call to the store', async () => {
    const { store, live, offline } = await open(kind);
    const { folders, rows } = await record(live);
    const calls = store.calls.length;

    expect(rows.item).toHaveLength(12);
    expect((await replay({ ...offline, recording: folders[0] })).rows).toEqual(rows);
    expect(store.calls).toHaveLength(calls);
    const saved = Object.values(filesIn(folders[0])).join();
    expect(saved).not.toContain(live.settings.accessToken ?? live.settings.clientSecret);
    expect(saved).not.toContain('127.0.0.1');
  });

  it('records the same files again, on another day and from another port', async () => {
    const [first, second] = [await open(kind), await open(kind)];
    await record(second.live);
    await second.clock.sleep(DAY_MS);
    const recordTwice = async ({ live, clock }) => {
      const incremental = { mode: 'incremental' };
      await clock.sleep(DAY_MS);
      return (await record(live, {}, incremental)).folders.map(filesIn);
    };

    expect(await recordTwice(second)).toEqual(await recordTwice(first));
  });

  it('replays an incremental run as one, after its full run or alone', async () => {
    const { store, clock, live, offline } = await open(kind);
    await clock.sleep(DAY_MS);
    const before = () =>
      store.catalogue.update(store.catalogue.products[3].id, { title: 'Renamed' });
    const { folders, rows } = await record(live, {}, { before, mode: 'incremental' });

    const both = await replay({ ...offline, recording: folders });
    expect(both.run).toMatchObject({ mode: 'incremental', counts: { updated: 1 } });
    expect(both.rows).toEqual(rows);
    const alone = await replay({ ...offline, recording: folders[1] });
    expect(alone.rows.item.map((item) => item.description)).toEqual(['Renamed']);
  });

  it('replays recorded faults in their order', async () => {
    const { store, live, offline } = await open(kind);
    for (const fault of ['throttle', 'reset', 'cut', { status: 503 }]) {
      store.fail(fault, { when: ({ url }) => !url.includes('oauth') });
    }
    const { folders, rows } = await record(live);

    const { exchanges } = await readRecording(folders[0]);
    const responses = exchanges.map(({ response }) => response);
    expect(responses).toContainEqual({ error: 'ECONNRESET' });
    expect(responses).toContainEqual(expect.objectContaining({ cut: true }));
    expect((await replay({ ...offline, recording: folders[0] })).rows).toEqual(rows);
  });

  it.each(['throttle', 'cut', { status: 500 }])('takes %j at every other call', async (fault) => {
    const { live, offline } = await open(kind);
    const { folders, rows } = await record(live);
    const plain = await replay({ ...offline, recording: folders[0] });
    const faults = ({ number }) => (number % 2 === 1 ? fault : undefined);
    const troubled = await replay({ ...offline, recording: folders[0], faults });

    expect(troubled.rows).toEqual(rows);
    expect(troubled.run.calls).toBe(plain.run.calls * 2);
  });
});

it('resumes a replay from its checkpoint', async () => {
  const { live, offline } = await open(STORES.BigCommerce, 260);
  const { folders, rows } = await record(live);
  const recording = await readRecording(folders[0]);
  const firstPage = recording.exchanges.findIndex((it) => it.function === 'products');
  const secondPage = recording.exchanges.findIndex(
    (it, at) => it.function === 'products' && at > firstPage,
  );
  // After a resumed scan the engine asks for changes, which a full recording does not hold.
  const connection = connectionFor(
    { ...offline, connector: { ...bigcommerce, changes: undefined } },
    'web',
  );

  await withTemporaryDatabase(async (database) => {
    const faults = ({ number }) => (number === secondPage + 1 ? { status: 401 } : undefined);
    const stopped = await replayConnection(database, connection, recording, { faults });
    expect(stopped.run).toMatchObject({ status: 'failed', counts: { created: 250 } });

    const resumed = await replayConnection(database, connection, recording, { restart: false });
    expect(resumed.run).toMatchObject({ status: 'succeeded', counts: { created: 10 } });
    expect(await rowsOf(database, connection)).toEqual(rows);
  });
});
