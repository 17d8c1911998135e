import { product, toyStore } from '@shelfsync/commerce/test/toy-store';
import { openDatabase } from '@shelfsync/database';
import { DIALECTS, POSTGRES_URL, testDatabase } from '@shelfsync/database/test/databases';
import { Printer } from '@shelfsync/output';
import { raw, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { healthRoutes } from './health.ts';
import { createLog } from './log.ts';
import { Metrics } from './metrics.ts';
import { Notifier } from './notify/notifier.ts';
import { Outages } from './outages.ts';
import { Runner } from './runner.ts';
import { watchDatabase } from './watch-database.ts';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

async function setUp(dialect, { limits = { lockWaitMs: 200 }, setting, graceMs = 0 } = {}) {
  const place = await testDatabase(dialect);
  const [other, hook] = [await place.open(), await serve(raw('ok'))];
  const url = setting ? place.url + encodeURIComponent(` -c ${setting}`) : place.url;
  const database = await openDatabase(url, limits);
  const stop = new AbortController();
  onTestFinished(() => stop.abort() ?? database.close());

  const web = toyStore(other, 'web', [product('1', 'A')]);
  const shared = { database, log: createLog(new Printer()), signal: stop.signal };
  const notifier = new Notifier({ ...shared, url: hook.url });
  const outages = new Outages({ database, notifier, graceMs });
  const metrics = new Metrics(database, ['web'], outages);
  const runner = new Runner({
    ...shared,
    notifier,
    outages,
    metrics,
    connections: new Map([['web', web.connection()]]),
    schedules: new Map([['web', { cron: '* * * * * *', timezone: 'UTC' }]]),
  });
  const app = healthRoutes({ database, scheduler: {}, metrics, outages, phase: () => 'running' });
  const get = async (path) => (await app.request(path)).text();

  return {
    ...place,
    web,
    sync: () => runner.process(runner.requestJob('web')),
    watch: () => void watchDatabase({ ...shared, outages, runner, intervalMs: 50 }),
    runs: () => place.sql('select status, error from shelfsync_run order by id'),
    /** Resolves to what ends the lock. */
    lock: () => new Promise((locked) => void other.transaction(() => new Promise(locked))),
    async signs() {
      await notifier.idle();
      return {
        ready: JSON.parse(await get('/readyz')).status,
        failures: Number(/^shelfsync_consecutive_failures.* (\d+)/m.exec(await get('/metrics'))[1]),
        notices: hook.requests.map(({ body }) => JSON.parse(String(body)).text),
      };
    },
  };
}

const LOCKED = expect.stringContaining('is locked');
const RECOVERED = 'shelfsync: web has recovered.';

describe.each(DIALECTS)('a worker whose %s database is locked', (dialect) => {
  it('says so once, and afterwards adds a run with the cause', async () => {
    const { sync, lock, signs, runs } = await setUp(dialect);
    const unlock = await lock();
    expect([await sync(), await sync()]).toEqual(['again', 'again']);
    expect(await signs()).toEqual({ ready: 'database locked', failures: 2, notices: [LOCKED] });

    unlock();
    await eventually(async () => expect(await sync()).toBe('done'));
    expect(await signs()).toEqual({ ready: 'ok', failures: 0, notices: [LOCKED, RECOVERED] });
    expect(await runs()).toEqual([
      { status: 'interrupted', error: LOCKED },
      { status: 'succeeded', error: null },
    ]);
  });

  it('gives the run that was cut off its cause, and sees another process recover', async () => {
    const { web, sync, lock, signs, runs, watch } = await setUp(dialect);
    let unlock = null;
    web.onPage = async () => {
      unlock ??= await lock();
    };
    await sync();
    expect(await signs()).toEqual({ ready: 'database locked', failures: 1, notices: [LOCKED] });

    unlock();
    await web.sync();
    watch();
    await eventually(async () =>
      expect(await signs()).toEqual({ ready: 'ok', failures: 0, notices: [LOCKED, RECOVERED] }),
    );
    expect(await runs()).toMatchObject([{ error: LOCKED }, { status: 'succeeded' }]);
  });
});

describe.runIf(POSTGRES_URL)('a worker on PostgreSQL', () => {
  const setting = 'default_transaction_read_only=on';

  it('says that it is read-only, although no job reaches it', async () => {
    const { watch, signs } = await setUp('postgres', { setting });
    watch();
    await eventually(async () => {
      const { failures, ...others } = await signs();
      expect(failures).toBeGreaterThan(0);
      expect(others).toEqual({
        ready: 'database not writable',
        notices: [expect.stringContaining('is read-only')],
      });
    });
  });

  it('takes a short outage for a restart', async () => {
    const { sync, signs } = await setUp('postgres', { setting, graceMs: 600_000 });
    expect(await sync()).toBe('again');
    expect(await signs()).toEqual({ ready: 'ok', failures: 0, notices: [] });
  });

  it('counts a statement timeout as a failed run', async () => {
    const { web, sql, sync, signs, runs } = await setUp('postgres', {
      limits: {},
      setting: 'statement_timeout=1500',
    });
    await web.sync();
    await sql(`create function slow() returns trigger language plpgsql
      as 'begin perform pg_sleep(60); return new; end';
      create trigger slow before insert on item for each row execute function slow()`);
    web.products.push(product('2', 'B', [], { updated: '2999-01-01T00:00:00Z' }));
    await sync();
    const cause = expect.stringContaining('statement timeout');
    expect(await signs()).toEqual({ ready: 'database timing out', failures: 1, notices: [cause] });
    expect((await runs())[1]).toEqual({ status: 'failed', error: cause });

    await sql('drop trigger slow on item');
    await sync();
    expect(await signs()).toEqual({ ready: 'ok', failures: 0, notices: [cause, RECOVERED] });
  });
});
