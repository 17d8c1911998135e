import { POSTGRES_URL } from '@shelfsync/database/test/databases';
import { json, serve } from '@shelfsync/test-support/loopback';
import { tcpProxy } from '@shelfsync/test-support/tcp-proxy';
import { describe, expect, it } from 'vitest';
import { EVERY_SECOND, eventually, FAR_OFF, LATER_PAGE, site, store } from './workers.ts';

const RESUMED = { status: 'succeeded', reason: expect.stringMatching(/resumed/) };

async function cluster() {
  const here = await site('postgres');
  const [{ schema }] = await here.sql('select current_schema() as schema');
  const schedulers = () =>
    here.sql(`select scheduler_id as id, pattern, tz from ${schema}_queue.scheduler order by 1`);
  return { ...here, schedulers, queue: `${schema}_queue` };
}

describe.runIf(POSTGRES_URL)('workers that share a PostgreSQL schema', () => {
  it('start together, and between them run each tick, first sync and notice once', async () => {
    const [here, hook] = [await cluster(), await serve(json({}))];
    const [web, rare, broken] = await Promise.all(['a', 'b', 'c'].map((name) => store(name)));
    broken.onCall(() => ({ status: 401 }));
    // BullMQ gives colons in an id a meaning of its own.
    const name = 'eu:west:1::web shop';
    here.configure(
      { [name]: web.on(EVERY_SECOND), rare: rare.on(FAR_OFF), broken: broken.on(EVERY_SECOND) },
      { notify: hook.url },
    );
    const workers = await Promise.all([1, 2, 3].map(() => here.startWorker()));
    await here.more(name, 4);
    await eventually(() => expect(hook.requests).not.toEqual([]));
    const results = await Promise.all(workers.map((worker) => worker.stop()));

    expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(await here.sql('select version from shelfsync_format')).toHaveLength(1);
    expect(await here.statuses('rare')).toEqual(['succeeded']);
    expect(hook.requests).toHaveLength(1);
    const seconds = (await here.runs(name)).map(({ startedAt }) => Math.floor(startedAt / 1000));
    expect(seconds).toEqual([...new Set(seconds)]);
  });

  it('follow a changed or removed schedule, and leave another schema alone', async () => {
    const [here, neighbour] = [await cluster(), await cluster()];
    const [a, b, c] = await Promise.all(['a', 'b', 'c'].map((name) => store(name)));
    here.configure({ a: a.on(FAR_OFF), b: b.on(EVERY_SECOND), c: c.on(EVERY_SECOND) });
    neighbour.configure({ c: c.on(FAR_OFF) });
    const [first] = await Promise.all([here.startWorker(), neighbour.startWorker()]);
    await here.more('b', 1);
    await first.stop();
    const before = await here.runs('b');

    here.configure({ a: a.on(EVERY_SECOND, { timezone: 'Asia/Tokyo' }), b: b.on() });
    await here.startWorker();
    await here.more('a', 3);
    expect(await here.schedulers()).toEqual([{ id: 'a', pattern: EVERY_SECOND, tz: 'Asia/Tokyo' }]);
    expect(await here.runs('b')).toEqual(before);
    expect(await neighbour.schedulers()).toMatchObject([{ id: 'c', pattern: FAR_OFF }]);
  });

  it('take over from a killed worker and a paused one, which then commits nothing', async () => {
    const here = await cluster();
    const stores = { a: await store('a', 260), b: await store('b', 260) };
    const holds = { a: stores.a.hold(LATER_PAGE), b: stores.b.hold(LATER_PAGE) };
    here.configure({ a: stores.a.on(FAR_OFF), b: stores.b.on(FAR_OFF) }, { concurrency: 1 });
    const [killed, paused] = await Promise.all([here.startWorker(), here.startWorker()]);
    await eventually(async () => expect(await here.sql('select no from item')).toHaveLength(500));
    const name = paused.logs().find(({ msg }) => msg === 'started').connection;
    const successor = await here.startWorker();

    const active = await here.sql(`select priority from ${here.queue}.job where state = 'active'`);
    expect(new Set(active.map(({ priority }) => priority))).toEqual(new Set([0]));

    // Only the two jobs that stall are left to resume the runs, and they have stalled often before.
    await here.sql(`update ${here.queue}.job set stalled_count = 1000 where state = 'active'`);
    await here.sql(`delete from ${here.queue}.dedup_next`);
    killed.child.kill('SIGKILL');
    paused.child.kill('SIGSTOP');
    const { id } = stores[name].catalogue.products.at(-1);
    stores[name].catalogue.update(id, { title: 'Stale' });
    holds[name].release();
    await eventually(() => expect(stores[name].calls.every((call) => call.status)).toBe(true));
    stores[name].catalogue.update(id, { title: 'Current' });

    for (const connection of ['a', 'b']) {
      await eventually(async () => expect((await here.runs(connection))[1]).toMatchObject(RESUMED));
    }
    const rows = await here.rows('item');
    expect(rows).toHaveLength(520);
    expect(rows.map(({ description }) => description)).toContain('Current');

    paused.child.kill('SIGCONT');
    await paused.printed(/"runId":\d+,"status"/);
    await Promise.all([paused.stop(), successor.stop()]);
    expect(await here.rows('item')).toEqual(rows);
    expect(await here.statuses(name)).toEqual(['interrupted', 'succeeded']);
  });

  it('go on after a database restart, and exit 0 even while the database is silent', async () => {
    const [here, web, rare] = [await cluster(), await store('web'), await store('rare', 260)];
    const proxy = await tcpProxy(here.url);
    rare.hold(LATER_PAGE);
    here.configure({ web: web.on(EVERY_SECOND), rare: rare.on(FAR_OFF) }, { database: proxy.url });
    const worker = await here.startWorker();
    await eventually(async () => expect(await here.sql('select no from item')).toHaveLength(253));

    proxy.cut();
    await worker.printed(/waiting for the database|the queue met an error/);
    expect((await worker.get('/readyz')).status).toBe(503);
    expect((await worker.get('/healthz')).status).toBe(200);
    expect(await worker.metric('consecutive_failures{connection="web"}')).toBe(0);

    proxy.restore();
    await eventually(async () => expect((await here.runs('rare'))[1]).toMatchObject(RESUMED));
    await here.more('web', 2);
    expect((await worker.get('/readyz')).status).toBe(200);
    expect(await here.statuses('web')).not.toContain('failed');

    proxy.freeze();
    const ready = worker.get('/readyz');
    expect((await worker.stop()).code).toBe(0);
    expect((await ready).status).toBe(503);
  });

  it('refuse a database from a newer release, and add no queue to it', async () => {
    const here = await cluster();
    await here.open();
    await here.sql('insert into shelfsync_format values (999)');
    here.configure({});
    const { code, stderr } = await here.run('worker', '--port', '0');
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/newer release/) });
    expect(await here.sql(`select from pg_namespace where nspname = '${here.queue}'`)).toEqual([]);
  });
});
