// Calls are counted, not timed, so the store shares this process and a clock that skips its waits.
import assert from 'node:assert/strict';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import type { Connector } from '@shelfsync/connector-kit';
import { shopify } from '@shelfsync/connector-shopify';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { type Clock, skippingClock } from '@shelfsync/http';
import { syncConnection } from '@shelfsync/sync';
import type { Simulator } from '@shelfsync/testkit/simulators';
import { opened, withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { benchProducts } from '../rig/products.ts';
import { STANDARD_QUOTA } from '../rig/store.ts';

const BULK_JOB_MS = 120_000;
export const SHOPIFY_LIMIT = { bucket: 2_000, pointsPerSecond: 100 };

/** The calls of a full scan, and of an incremental run after it. */
export async function* calls(size: Size): AsyncIterable<Figure> {
  const count = scaled(10_000, size);
  const clock = skippingClock();
  const options = () => ({ products: benchProducts(count), clock });
  const stores = [
    ['BigCommerce', bigcommerce, 50, () => startBigCommerce(options())],
    [
      'Shopify',
      shopify,
      25,
      () => startShopify({ ...options(), bulk: { durationMs: BULK_JOB_MS } }),
    ],
  ] as const;

  for (const [platform, connector, most, start] of stores) {
    const store = await start();
    const [full = 0, idle = 0] = await callsOf(['full', 'incremental'], store, connector, clock);
    yield atMost(most, full, `Calls for a full scan of ${show(count)} ${platform} products`);
    yield atMost(4, idle, `Calls for an incremental run that finds nothing, ${platform}`);
  }
}

/** Scans that need far more than each store's standard limit allows at once. */
export async function* throttling(): AsyncIterable<Figure> {
  yield await throttlingOfBigCommerce(skippingClock());
  yield await throttlingOfShopify(skippingClock());
}

async function throttlingOfBigCommerce(clock: Clock): Promise<Figure> {
  const store = await startBigCommerce({ products: benchProducts(2_000), pageCap: 3, clock });
  const times = timesOfCalls(store, clock);
  await callsOf(['full'], store, bigcommerce, clock);
  // The work runs out during the last window, so only those before it count.
  const { calls, windowMs } = STANDARD_QUOTA;
  const windows = Math.floor(Number(times.at(-1)) / windowMs);
  const made = times.filter((time) => time < windows * windowMs).length;
  return unthrottled('BigCommerce', store, made / (windows * calls));
}

async function throttlingOfShopify(clock: Clock): Promise<Figure> {
  const store = await startShopify({ products: benchProducts(10_000), clock });
  const times = timesOfCalls(store, clock);
  await callsOf(['full'], store, shopify, clock, { bulk: 'never' });
  const { bucket, pointsPerSecond } = SHOPIFY_LIMIT;
  const allowed = bucket + (pointsPerSecond * Number(times.at(-1))) / 1000;
  return unthrottled('Shopify, paged', store, store.pointsSpent() / allowed);
}

/** Fills as calls arrive, with the milliseconds since the first. */
function timesOfCalls(store: Simulator, clock: Clock): readonly number[] {
  const times: number[] = [];
  let start: number | undefined;
  store.onCall(() => {
    start ??= clock.now();
    times.push(clock.now() - start);
    return undefined;
  });
  return times;
}

/** Syncs once in each mode, closes the store, and gives the calls that it received in each. */
function callsOf(
  modes: readonly ('full' | 'incremental')[],
  store: Simulator,
  connector: Connector,
  clock: Clock,
  moreSettings: object = {},
): Promise<number[]> {
  const { connector: _, baseUrl, ...keys } = store.connection;
  const settings = connector.settings.parse({ ...keys, ...moreSettings });
  const connection = createConnection({ name: 'bench', connector, settings, baseUrl });
  return withScratch('SQLite', ({ url }) =>
    opened(url, async (database) => {
      const counts: number[] = [];
      for (const mode of modes) {
        const before = store.calls.length;
        const run = await syncConnection(database, connection, { mode, clock });
        const seen = mode === 'full' ? store.catalogue.products.length : 0;
        assert.deepEqual([run.error, run.mode, run.counts.seen], [null, mode, seen]);
        counts.push(store.calls.length - before);
      }
      return counts;
    }),
  ).finally(() => store.close());
}

export function atMost(most: number, count: number, measure: string): Figure {
  return { measure, result: `**${count}**`, target: `At most ${most}`, isMet: count <= most };
}

export function unthrottled(platform: string, { calls }: Simulator, share: number): Figure {
  const throttled = calls.filter((call) => call.throttled).length;
  return {
    measure: `Throttled calls at the standard limit, ${platform}`,
    result: `**${throttled}** of ${calls.length}, using ${show(share * 100)}% of the allowance`,
    target: 'None, using 90%',
    isMet: throttled === 0 && share >= 0.9,
  };
}
