// The simulated store and the sender share this process, so its own pauses count against the worker.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { type Database, listRuns, readTables, webhookStatus } from '@shelfsync/database';
import { VARIANT_EXTENSION } from '@shelfsync/tables';
import type { WebhookSimulator } from '@shelfsync/testkit/simulators';
import { type DatabaseName, opened, POSTGRES_URL, withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { benchProducts } from '../rig/products.ts';
import { withWorker } from '../rig/worker.ts';
import { atMost } from './calls.ts';

const SECRET = 'a secret for the benchmark';
const PER_SECOND = 500;
const POLL_MS = 100;
const PATIENCE_MS = 120_000;
const NEW_PRICE = 987.65;
/** Each scan begins within a second of the last one's end. */
const ALWAYS_SCANNING = { schedule: '* * * * * *', fullEvery: '1ms' };
const ONE_SCAN = { schedule: '0 0 1 1 *' };

interface Site {
  readonly store: WebhookSimulator;
  readonly database: Database;
}

export async function* webhooks(size: Size): AsyncIterable<Figure> {
  yield await withSite('SQLite', 600, ONE_SCAN, burst);
  const names: DatabaseName[] = POSTGRES_URL ? ['SQLite', 'PostgreSQL'] : ['SQLite'];
  for (const name of names) {
    const count = scaled(60 * PER_SECOND, size);
    yield* await withSite(name, count, ALWAYS_SCANNING, (site) => underLoad(name, site));
  }
}

async function burst({ store, database }: Site): Promise<Figure> {
  await firstSync(database);
  for (const { id } of [...store.catalogue.products]) store.catalogue.update(id, { title: 'New' });
  const deliveries = store.webhooks.take();
  const before = store.calls.length;
  const answers = await paced([...deliveries, ...deliveries], (it) => store.webhooks.send(it));
  assert.deepEqual(new Set(answers), new Set([200]));
  await until(async () => (await webhookStatus(database, 'bench')).backlog === 0);
  const measure = `Calls for 1,200 deliveries of 600 products, at ${PER_SECOND} a second`;
  return atMost(15, store.calls.length - before, measure);
}

/** Each delivery tells of a new price for one variant, which moves no timestamp. */
async function underLoad(name: DatabaseName, site: Site): Promise<Figure[]> {
  const { store, database } = site;
  await firstSync(database);
  const unread = new Set<string>();
  store.onCall(({ url }) => {
    const ids = new URL(url, 'http://store').searchParams.get('id:in') ?? '';
    for (const id of ids.split(',')) unread.delete(id);
    return undefined;
  });

  const sentAt = new Map<string, number>();
  const products = store.catalogue.products.toReversed();
  const sending = paced(products, async ({ id, variants: [variant] }) => {
    assert(variant);
    store.catalogue.updateVariant(variant.id, { price: String(NEW_PRICE) });
    const [delivery] = store.webhooks.take();
    assert(delivery);
    const startMs = performance.now();
    unread.add(id);
    sentAt.set(variant.id, startMs);
    return (await store.webhooks.send(delivery)) === 200 ? performance.now() - startMs : Infinity;
  });
  const [answersMs, rowsMs] = await Promise.all([
    sending,
    timesToRows(site, sentAt, products.length),
  ]);
  await until(async () => (await webhookStatus(database, 'bench')).backlog === 0);

  const slowestMs = answersMs.reduce((a, b) => Math.max(a, b));
  const p95Ms = Number(rowsMs.sort((a, b) => a - b)[Math.floor(0.95 * rowsMs.length)]);
  const load = `${PER_SECOND} deliveries a second for ${show(products.length / PER_SECOND)} s during full scans`;
  return [
    {
      measure: `Slowest answer to ${load}, ${name}`,
      // A scan would also bring the price, so a delivery is lost unless its product was read by id.
      result: `**${show(slowestMs)} ms**, ${unread.size} lost`,
      target: 'Under 1 s, none lost',
      isMet: slowestMs < 1000 && unread.size === 0,
    },
    {
      measure: `From delivery to row under that load, 95th percentile, ${name}`,
      result: `**${show(p95Ms / 1000, 2)} s**`,
      target: 'Under 2 s',
      isMet: p95Ms < 2000,
    },
  ];
}

/** Watches the rows of the variants in `sentAt` until `count` of them have the new price. */
async function timesToRows(
  { database }: Site,
  sentAt: Map<string, number>,
  count: number,
): Promise<number[]> {
  const table = (await readTables(database)).get(VARIANT_EXTENSION);
  assert(table);
  const timesMs: number[] = [];
  await until(
    async () => {
      const keys = [...sentAt.keys()].map((id) => ({ connection: 'bench', external_id: id }));
      for (const row of await database.select(table, table.key, keys, {
        where: { price: NEW_PRICE },
      })) {
        timesMs.push(performance.now() - Number(sentAt.get(String(row.external_id))));
        sentAt.delete(String(row.external_id));
      }
      return timesMs.length === count;
    },
    PATIENCE_MS + (1000 * count) / PER_SECOND,
  );
  return timesMs;
}

/** Starts each send on time, whether or not the earlier ones have been answered. */
async function paced<T, R>(all: readonly T[], send: (one: T) => Promise<R>): Promise<R[]> {
  const startMs = performance.now();
  const sent: Promise<R>[] = [];
  for (const one of all) {
    const earlyMs = startMs + (1000 * sent.length) / PER_SECOND - performance.now();
    if (earlyMs > 0) await setTimeout(earlyMs);
    sent.push(send(one));
  }
  return Promise.all(sent);
}

function firstSync(database: Database): Promise<void> {
  return until(async () => (await listRuns(database)).some(({ status }) => status === 'succeeded'));
}

async function until(isDone: () => Promise<boolean>, limitMs = PATIENCE_MS): Promise<void> {
  const deadline = performance.now() + limitMs;
  while (!(await isDone())) {
    assert(performance.now() < deadline, 'The worker did not get there in time.');
    await setTimeout(POLL_MS);
  }
}

async function withSite<T>(
  name: DatabaseName,
  products: number,
  keys: object,
  use: (site: Site) => Promise<T>,
): Promise<T> {
  const store = await startBigCommerce({ products: benchProducts(products), rateLimit: false });
  const connection = { ...store.connection, ...keys, webhooks: { secret: SECRET } };
  return withScratch(name, (scratch) =>
    withWorker(scratch, connection, (url) => {
      store.webhooks.subscribe({ topic: '*', url, secret: SECRET });
      store.webhooks.hold();
      return opened(scratch.url, (database) => use({ store, database }));
    }),
  ).finally(() => store.close());
}
