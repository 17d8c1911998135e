import { product, toyStore } from '@shelfsync/commerce/test/toy-store';
import { DIALECTS, testDatabase } from '@shelfsync/database/test/databases';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Notifier } from './notifier.ts';

async function setUp(dialect, ...replies) {
  const { open } = await testDatabase(dialect);
  const hook = await serve(...replies);
  const web = toyStore(await open(), 'web', [product('1', 'A')]);
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const log = { info: vi.fn(), warn: vi.fn() };
  const url = `${hook.url}/services/s3cret`;
  const notifier = async (choices = {}) =>
    new Notifier({ ...choices, url, database: await open(), log, signal: stop.signal });
  const sync = (error) => {
    web.onPage = async () => {
      if (error) throw new Error(error);
    };
    return web.sync();
  };
  const sent = () => hook.requests.map(({ body }) => JSON.parse(String(body)));
  return { web, hook, notifier, sync, sent, log, stop };
}

async function check(...notifiers) {
  for (const notifier of notifiers) notifier.check('web');
  await Promise.all(notifiers.map((notifier) => notifier.idle()));
}

describe.each(DIALECTS)('Notifier on %s', (dialect) => {
  it('sends each change once, whichever worker ran or checks', async () => {
    const { notifier, sync, sent } = await setUp(dialect, raw('ok'));
    const workers = [await notifier(), await notifier()];
    await sync();
    await check(...workers);
    await sync('Closed.');
    const failed = await sync('Still closed.');
    await check(...workers);
    await sync('Closed for good.');
    await check(await notifier());
    await sync();
    await sync();
    await check(...workers);
    await check(...workers);

    expect(sent()).toEqual([
      {
        event: 'failing',
        connection: 'web',
        runId: failed.id,
        at: expect.stringMatching(/Z$/),
        error: 'Still closed.',
        text: 'shelfsync: web is failing. Still closed.',
      },
      expect.objectContaining({ event: 'recovered', runId: 6, error: null }),
    ]);
  });

  it('sums up each run that changed a row once, from when it is asked to', async () => {
    const { web, notifier, sync, sent } = await setUp(dialect, raw('ok'));
    const workers = await Promise.all([1, 2].map(() => notifier({ notifyChanges: true })));
    await sync();
    await sync();
    await check(...workers);
    web.products[0].price = 11;
    await sync();
    await sync();
    web.products = [];
    await sync();
    await check(...workers);
    await check(...workers);

    expect(sent()).toMatchObject([
      {
        event: 'changes',
        runId: 3,
        text: 'shelfsync: run 3 of web changed rows. item: 1 updated.',
      },
      { runId: 5, counts: { deleted: 1 }, tables: { item: { deleted: 1 } } },
    ]);
  });

  it('sums up the refreshes since the last look in one notice', async () => {
    const { web, notifier, sync, sent } = await setUp(dialect, raw('ok'));
    const worker = await notifier({ notifyChanges: true });
    web.canReadByIds = true;
    await sync();
    await sync();
    for (const price of [11, 12]) {
      web.products[0].price = price;
      await web.refresh(web.products[0].id);
    }
    await check(worker);
    await check(worker);
    expect(sent()).toMatchObject([
      {
        runId: 4,
        refreshes: 2,
        text: 'shelfsync: 2 webhook runs of web changed rows. item: 2 updated.',
      },
    ]);
  });

  it('tells of each new reject once, and again if it returns after being mended', async () => {
    const { web, notifier, sync, sent } = await setUp(dialect, raw('ok'));
    const syncWith = async (...prices) => {
      web.products = prices.map((price, at) => product(String(at + 1), `P${at}`, [], { price }));
      await sync();
      await check(await notifier());
    };
    await syncWith('call us', 1);
    await syncWith('call us', 1);
    await syncWith('call us', 'ask');
    await syncWith(1, 'ask');
    await syncWith('call us', 'ask');

    expect(sent().map(({ runId, rejects }) => [runId, rejects.map(({ id }) => id)])).toEqual([
      [1, ['1']],
      [3, ['2']],
      [5, ['1']],
    ]);
    expect(sent()[1]).toMatchObject({
      event: 'rejects',
      connection: 'web',
      count: 1,
      open: 2,
      text: expect.stringMatching(/^shelfsync: web has 1 new reject\. .*"ask"/),
    });
  });
});

describe('Notifier', () => {
  it('tries again until the URL accepts it, and logs nothing of the URL', async () => {
    const refusal = raw('no hook at /services/s3cret', 404);
    const { notifier, sync, sent, log } = await setUp('sqlite', refusal, json({}));
    await sync('Closed.');
    await check(await notifier());
    expect(sent().map(({ event }) => event)).toEqual(['failing', 'failing']);
    expect(log.warn.mock.calls).toEqual([
      [{ connection: 'web', error: 'the URL answered 404' }, expect.stringMatching(/try again/)],
    ]);
  });

  it('holds up no sync and no stop while the URL hangs', async () => {
    const { hook, notifier, sync, log, stop } = await setUp('sqlite', () => {});
    await sync('Closed.');
    const checking = check(await notifier());
    await vi.waitFor(() => expect(hook.requests).toHaveLength(1), { timeout: 60_000 });
    expect(await sync()).toMatchObject({ status: 'succeeded' });
    stop.abort();
    await checking;
    expect(log.info).not.toHaveBeenCalled();
  });
});
