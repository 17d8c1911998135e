import { product, toyStore } from '@shelfsync/commerce/test/toy-store';
import { addCues, cueTable, listChanges, listRuns, webhookStatus } from '@shelfsync/database';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { Hono } from 'hono';
import { pino } from 'pino';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { listen } from '../listen.ts';
import { Metrics } from '../metrics.ts';
import { Outages } from '../outages.ts';
import { Runner } from '../runner.ts';
import { assembleWebhooks } from './index.ts';

const WEBHOOKS = {
  verify: ({ headers }, secret) => headers['x-secret'] === secret,
  cues: ({ body }) => JSON.parse(Buffer.from(body).toString()),
  isPing: ({ body }) => Buffer.from(body).toString() === 'ping',
};
const cues = (...ids) => JSON.stringify([{ stream: 'products', ids: ids.map(String) }]);

async function setUp(dialect = 'sqlite', { count = 4, isSynced = true } = {}) {
  const { open, rows } = await testDatabase(dialect);
  const database = await open();
  const products = Array.from({ length: count }, (_, at) => product(at + 1, `P${at + 1}`));
  const web = Object.assign(toyStore(database, 'web', products), {
    canReadByIds: true,
    pageSize: 100,
  });
  if (isSynced) await web.sync();
  web.reads.length = 0;

  let skippedMs = 0;
  const realNow = performance.now.bind(performance);
  const now = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + skippedMs);
  onTestFinished(() => now.mockRestore());

  async function startWorker() {
    const toy = web.connection();
    const connection = {
      ...toy,
      connector: { ...toy.connector, webhooks: WEBHOOKS },
      webhooks: { secrets: ['new', 'old'] },
    };
    const stop = new AbortController();
    const outages = new Outages({ database });
    const metrics = new Metrics(database, ['web'], outages, ['web']);
    const shared = { database, metrics, log: pino({ level: 'silent' }), signal: stop.signal };
    const runner = new Runner({
      ...shared,
      outages,
      connections: new Map([['web', connection]]),
      destinations: new Map([['erp', {}]]),
      schedules: new Map(),
    });
    runner.request = vi.fn(async () => {});
    const { route, processor } = assembleWebhooks({
      ...shared,
      connections: [connection],
      runner,
      concurrency: 2,
    });
    const { url, close } = await listen(new Hono().route('/', route), '127.0.0.1', 0);
    const kill = () => Promise.all([stop.abort(), close(), processor.idle()]);
    onTestFinished(kill);
    return {
      metrics,
      runner,
      kill,
      idle: () => processor.idle(),
      async post(body, secret = 'new', name = 'web') {
        const request = { method: 'POST', body, headers: { 'x-secret': secret }, duplex: 'half' };
        return (await fetch(`${url}/webhooks/${name}`, request)).status;
      },
      /** Lets every backoff run out, and does the work that is then due. */
      async later() {
        skippedMs += 60_000;
        await processor.poll();
        await processor.idle();
      },
    };
  }

  return {
    database,
    web,
    startWorker,
    worker: await startWorker(),
    prices: async () => (await rows('item')).map((it) => it.unit_price),
    status: () => webhookStatus(database, 'web'),
    enqueue: (ids) =>
      database.transaction((it) =>
        addCues(
          it,
          ids.map((id) => ({ connection: 'web', stream: 'products', id: String(id) })),
          new Date().toISOString(),
        ),
      ),
  };
}

const range = (count) => Array.from({ length: count }, (_, at) => at + 1);

describe('the webhook route', () => {
  it('makes no call and no write for what it refuses or ignores', async () => {
    const { database, web, worker } = await setUp();
    const transaction = vi.spyOn(database, 'transaction');
    const large = Buffer.alloc(5 * 1024 * 1024 + 1);
    expect({
      wrong: await worker.post(cues(1), 'wrong'),
      unknown: await worker.post(cues(1), 'new', 'other'),
      ping: await worker.post('ping', ''),
      topic: await worker.post('[]'),
      stream: await worker.post('[{"stream":"orders"}]'),
      unstorable: await worker.post(cues('', 'a\0', '9'.repeat(256))),
      malformed: await worker.post('{'),
      large: await worker.post(large),
      chunked: await worker.post(new Blob([large]).stream()),
    }).toEqual({
      wrong: 401,
      unknown: 404,
      ping: 200,
      topic: 200,
      stream: 200,
      unstorable: 200,
      malformed: 400,
      large: 413,
      chunked: 413,
    });
    await worker.later();
    expect([transaction.mock.calls, web.reads]).toEqual([[], []]);
    expect(await worker.metrics.render()).toContain(
      'shelfsync_webhook_deliveries_total{connection="web",outcome="unverified"} 1',
    );
  });

  it('answers 503 if the backlog is full, or the delivery cannot be stored', async () => {
    const { database, worker, status } = await setUp();
    const transaction = database.transaction.bind(database);
    vi.spyOn(database, 'transaction')
      .mockRejectedValueOnce(new Error('locked'))
      .mockImplementationOnce((work) =>
        transaction((it) => work(Object.assign(it, { count: async () => 100_000 }))),
      );
    expect([await worker.post(cues(1)), await worker.post(cues(1))]).toEqual([503, 503]);
    expect(await status()).toMatchObject({ backlog: 0, lastDeliveryAt: null });
    expect(await worker.post(cues(1))).toBe(200);
  });
});

describe.each(DIALECTS)('the backlog on %s', (dialect) => {
  it('reads what a delivery names, feeds its changes on, and lists no run', async () => {
    const { database, web, worker, prices, status } = await setUp(dialect);
    for (const it of web.products) it.price = 11;
    expect([await worker.post(cues(1)), await worker.post(cues(3), 'old')]).toEqual([200, 200]);
    await worker.idle();
    expect(await prices()).toEqual([11, 10, 11, 10]);
    expect(await status()).toMatchObject({
      backlog: 0,
      lagSeconds: 0,
      lastDeliveryAt: expect.any(String),
    });
    expect(worker.runner.request).toHaveBeenCalledWith('erp');
    expect(await listRuns(database)).toHaveLength(1);
    const { changes } = await listChanges(database, {});
    expect(changes.slice(-2)).toMatchObject([{ key: { no: 'P1' } }, { key: { no: 'P3' } }]);
  });

  it('merges all that comes during a read, and reads that record again too', async () => {
    const { web, worker, prices } = await setUp(dialect);
    web.afterIds = async () => {
      web.afterIds = async () => {};
      web.products[0].price = 12;
      await Promise.all(range(12).map((at) => worker.post(cues((at % 3) + 1))));
    };
    await worker.post(cues(1));
    await worker.idle();
    expect(web.reads.map(({ ids }) => ids.toSorted())).toEqual([['1'], ['1', '2', '3']]);
    expect(await prices()).toEqual([12, 10, 10, 10]);
  });

  it('keeps a delivery while the store is down, for any worker to take', async () => {
    const { web, worker, startWorker, prices, status } = await setUp(dialect);
    web.products[0].price = 11;
    web.afterIds = () => Promise.reject(new Error('The store is down.'));
    await worker.post(cues(1));
    await worker.idle();
    expect(web.reads.length).toBeLessThan(4);
    expect(await status()).toMatchObject({ backlog: 1, error: 'The store is down.' });
    expect(await worker.metrics.render()).toContain(
      'shelfsync_webhook_backlog{connection="web"} 1',
    );
    await worker.kill();

    web.afterIds = async () => {};
    await (await startWorker()).later();
    expect([await prices(), (await status()).backlog]).toEqual([[11, 10, 10, 10], 0]);
  });

  it('isolates an id that always fails, and drops it once a later scan has ended', async () => {
    const { database, web, worker, enqueue, prices } = await setUp(dialect, { count: 8 });
    for (const it of web.products) it.price = 11;
    web.afterIds = async (ids) => {
      if (ids.includes('3')) throw new Error('Bad id.');
    };
    await enqueue(range(8));
    for (const _ of range(6)) await worker.later();
    expect(await prices()).toEqual([11, 11, 10, 11, 11, 11, 11, 11]);
    expect(await database.find(cueTable)).toMatchObject([{ id: '3', error: 'Bad id.' }]);

    await web.sync();
    await worker.later();
    expect([await prices(), await database.count(cueTable)]).toEqual([Array(8).fill(11), 0]);
  });

  it('does not get around the guard against mass deletion by splitting a batch', async () => {
    const { web, worker, enqueue, status } = await setUp(dialect, { count: 22 });
    web.products = [];
    await enqueue(range(22));
    for (const _ of range(2)) await worker.later();
    expect(await status()).toMatchObject({
      backlog: 22,
      error: expect.stringContaining('--allow-mass-delete'),
    });
  });

  it('syncs the stream once for cues without ids, and again if that fails', async () => {
    const { database, web, worker, prices, status } = await setUp(dialect);
    Object.assign(web, { scanCalls: 1, onPage: () => Promise.reject(new Error('down')) });
    web.products[1].price = 11;
    for (const _ of range(3)) await worker.post('[{"stream":"products"}]');
    await worker.later();
    expect(await status()).toMatchObject({ backlog: 1, error: 'down' });
    web.onPage = async () => {};
    for (const _ of range(2)) await worker.later();
    expect([await prices(), (await status()).backlog]).toEqual([[10, 11, 10, 10], 0]);
    expect((await listRuns(database)).map((run) => run.status)).toEqual([
      'succeeded',
      'failed',
      'succeeded',
    ]);
  });

  it('begins with a sync if the stream has had none', async () => {
    const { worker, enqueue, prices, status } = await setUp(dialect, { isSynced: false });
    await enqueue([1]);
    for (const _ of range(4)) await worker.later();
    expect([await prices(), (await status()).backlog]).toEqual([[10, 10, 10, 10], 0]);
  });

  it('moves with a renamed connection, and is merged with that of the new name', async () => {
    const { database, web, enqueue } = await setUp(dialect);
    await enqueue([1, 2]);
    const early = [{ connection: 'shop', stream: 'products', id: '1' }];
    await database.transaction((it) => addCues(it, early, new Date().toISOString()));
    const shop = Object.assign(toyStore(database, 'shop', web.products), { id: 'web' });
    shop.options.renamedFrom = 'web';
    expect((await shop.sync()).error).toBeNull();
    expect(await database.find(cueTable)).toMatchObject([
      early[0],
      { connection: 'shop', id: '2' },
    ]);
  });
});
