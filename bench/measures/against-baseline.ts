import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { createConnection } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { ensureTables } from '@shelfsync/database';
import { build } from 'tsdown';
import {
  type DatabaseName,
  forbidWrites,
  opened,
  type Scratch,
  summariseRows,
  withScratch,
} from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { type Comparison, compare, inPairs } from '../rig/pairs.ts';
import { measureNodeMemory, type Timed } from '../rig/process.ts';
import { ROWS_PER_PRODUCT } from '../rig/products.ts';
import { timeSync } from '../rig/shelfsync.ts';
import { REAL_LATENCY_MS, type Store, withStore } from '../rig/store.ts';

const SOURCE = fileURLToPath(new URL('../baseline/sync.ts', import.meta.url));
const BUILT = fileURLToPath(new URL('../../node_modules/.cache/baseline', import.meta.url));

/** A first sync, and a second that finds nothing changed, by shelfsync and by the baseline. */
export async function* againstBaseline(name: DatabaseName, size: Size): AsyncIterable<Figure> {
  await buildBaseline();
  const products = scaled(20_000, size);
  const spec = { connector: 'bigcommerce', products, wholeProducts: true } as const;
  const pairs = await withStore(spec, async (store) => {
    await checkRows(name, store);
    const ours = async (scratch: Scratch) => ({
      first: await timeSync(scratch, store, 'created'),
      again: await timeSync(scratch, store, 'unchanged'),
    });
    const baseline = async (scratch: Scratch) => {
      await createTables(scratch);
      return {
        first: await timeBaseline(scratch, store),
        again: await timeBaseline(scratch, store),
      };
    };
    return inPairs(
      size.rounds,
      () => withScratch(name, ours),
      () => withScratch(name, baseline),
    );
  });

  yield figure(
    `First sync, ${name}`,
    `${show(products)} BigCommerce products, ${show(products * ROWS_PER_PRODUCT)} rows`,
    compare(pairs, ({ first }) => first.seconds),
    name === 'SQLite' ? 1.2 : 1.5,
  );
  yield figure(
    `Nothing changed, ${name}`,
    'a full sync that writes no item row',
    compare(pairs, ({ again }) => again.seconds),
    2.5,
  );
}

/** A first sync from a store that is as slow as a real one, and has the standard quota. */
export async function* withLatency(size: Size): AsyncIterable<Figure> {
  await buildBaseline();
  const products = scaled(20_000, size);
  const spec = { connector: 'bigcommerce', products, wholeProducts: true } as const;
  const pairs = await withStore(spec, async (store) => {
    await checkRows('SQLite', store);
    const slowed = (run: (scratch: Scratch) => Promise<Timed>) => () =>
      store.slowed(REAL_LATENCY_MS, () => withScratch('SQLite', run));
    const ours = slowed((scratch) => timeSync(scratch, store, 'created'));
    const baseline = slowed(async (scratch) => {
      await createTables(scratch);
      return timeBaseline(scratch, store);
    });
    // Most of this time is waiting, which varies little.
    return inPairs(1, ours, baseline);
  });

  const label = 'First sync at 1 s a call, SQLite';
  const detail = `${show(products)} BigCommerce products`;
  yield figure(
    label,
    detail,
    compare(pairs, ({ seconds }) => seconds),
    5,
  );
  for (const [{ calls, throttled }] of pairs) {
    yield {
      measure: 'Calls in that sync',
      result: `**${calls}**, ${throttled} throttled`,
      target: 'At most 100, none throttled',
      isMet: calls <= 100 && throttled === 0,
    };
  }
}

/** Built as shelfsync is, so that neither pays for TypeScript. */
async function buildBaseline(): Promise<void> {
  await build({ config: false, entry: SOURCE, outDir: BUILT, dts: false, logLevel: 'error' });
}

/** Both sides must give the same rows, and shelfsync must then write none of them again. */
async function checkRows(name: DatabaseName, store: Store): Promise<void> {
  const ours = await withScratch(name, async (scratch) => {
    await timeSync(scratch, store, 'created');
    await forbidWrites(scratch);
    await timeSync(scratch, store, 'unchanged');
    return summariseRows(scratch);
  });
  const theirs = await withScratch(name, async (scratch) => {
    await createTables(scratch);
    await timeBaseline(scratch, store);
    return summariseRows(scratch);
  });
  assert.deepEqual(ours, theirs, 'shelfsync and the baseline gave different rows.');
  const total = ours.reduce((sum, { rows }) => sum + rows, 0);
  assert.equal(total, store.products * ROWS_PER_PRODUCT);
}

/** The baseline is given shelfsync's tables, indexes and journal mode, outside its time. */
async function createTables({ url }: Scratch): Promise<void> {
  const settings = { storeHash: '', accessToken: '' };
  const { tables } = createConnection({ name: 'bench', connector: bigcommerce, settings });
  await opened(url, (database) => database.transaction((it) => ensureTables(it, tables)));
}

function timeBaseline({ url }: Scratch, { connection }: Store): Promise<Timed> {
  const { baseUrl, storeHash, accessToken = '' } = connection;
  return measureNodeMemory(`${BUILT}/sync.mjs`, url, `${baseUrl}/stores/${storeHash}`, accessToken);
}

function figure(label: string, detail: string, times: Comparison, least: number): Figure {
  const { one: ours, other: baseline, ratio } = times;
  return {
    measure: `${label}: ${detail}`,
    result: `**${show(ratio, 2)}x** the baseline's speed: ${show(ours, 1)} s against ${show(baseline, 1)} s`,
    target: `${least}x`,
    isMet: ratio >= least,
    bars: { label, ours, baseline },
  };
}
