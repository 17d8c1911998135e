import { DIALECTS } from '@shelfsync/database/test/databases';
import { json, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, it } from 'vitest';
import { EVERY_SECOND, eventually, FAR_OFF, LATER_PAGE, site, store } from './workers.ts';

describe.each(DIALECTS)('a worker on %s', (dialect) => {
  it('syncs on schedule, beside the other commands, and reports on it', async () => {
    const [web, idle, here] = [await store('web'), await store('idle'), await site(dialect)];
    web.catalogue.add({ sku: 'BAD', raw: { price: 'call us' } });
    web.fail('throttle');
    here.configure({ web: web.on(EVERY_SECOND), idle: idle.on() });
    const worker = await here.startWorker();

    expect(worker.url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]/);
    expect((await worker.get('/healthz')).status).toBe(200);
    expect((await worker.get('/readyz')).status).toBe(200);
    await here.more('web', 2, 'partial');
    expect(await worker.metric('records_total{connection="web",outcome="created"}')).toBe(3);
    expect(await worker.metric('throttle_waits_total{connection="web"}')).toBeGreaterThan(0);
    expect(await worker.metric('rejects_total{connection="web"}')).toBeGreaterThan(1);
    expect(await worker.metric('calls_total{connection="web"}')).toBeGreaterThan(5);
    expect(await worker.metric('open_rejects{connection="web"}')).toBe(1);
    expect(await worker.metric('runs_total{connection="idle",status="failed"}')).toBe(0);
    expect(await worker.metric('last_success_timestamp_seconds{connection="idle"}')).toBe(0);
    expect(idle.calls).toEqual([]);

    const [status, sync] = await Promise.all([
      here.run('status', '--json'),
      here.run('sync', 'idle'),
    ]);
    expect(status.json.connections[0].nextRunAt).toMatch(/Z$/);
    expect(sync.code).toBe(0);
    web.catalogue.add({ sku: 'LATE' });
    await eventually(async () => expect(await here.sql('select no from item')).toHaveLength(7));

    const { code, stdout, stderr } = await worker.stop();
    expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
    expect(stderr).not.toContain(web.connection.accessToken);
    const port = Number(new URL(worker.url).port);
    expect(worker.logs()).toContainEqual(expect.objectContaining({ url: worker.url, port }));
    expect(worker.logs()).toContainEqual(
      expect.objectContaining({ connection: 'web', runId: 1, status: 'partial', level: 'warn' }),
    );
  });

  it('runs once at start what is new or missed its ticks, and nothing else', async () => {
    const here = await site(dialect);
    const [fresh, stale, added] = await Promise.all(['a', 'b', 'c'].map((name) => store(name)));
    const synced = { fresh: fresh.on(FAR_OFF), stale: stale.on(FAR_OFF) };
    here.configure(synced);
    await here.run('sync');
    await here.sql(
      `update shelfsync_run set finished_at = '2020-01-01T00:00:00.000Z' where connection = 'stale'`,
    );

    const settings = { concurrency: 1, history: { keep: '36500d' } };
    here.configure({ ...synced, added: added.on(FAR_OFF) }, settings);
    const worker = await here.startWorker();
    await eventually(async () => expect(await here.statuses('added')).toEqual(['succeeded']));
    const lastSuccess = await worker.metric('last_success_timestamp_seconds{connection="fresh"}');
    expect(lastSuccess * 1000).toBeGreaterThanOrEqual((await here.runs('fresh'))[0].startedAt);
    await worker.stop();
    expect(await here.statuses('fresh')).toEqual(['succeeded']);
    expect(await here.statuses('stale')).toEqual(['succeeded', 'succeeded']);
  });

  it('runs no more than `concurrency` side by side, and lets no ticks pile up', async () => {
    const here = await site(dialect);
    const stores = await Promise.all(['a', 'b', 'c'].map((name) => store(name)));
    const [a, b] = [stores[0].hold(), stores[1].hold()];
    const connections = stores.map((it) => [it.connection.storeHash, it.on(EVERY_SECOND)]);
    here.configure(Object.fromEntries(connections), { concurrency: 2 });
    const worker = await here.startWorker();

    await Promise.all([a.reached, b.reached]);
    expect(await here.runs('c')).toEqual([]);
    b.release();
    await here.more('c', 3);
    expect(await here.statuses('a')).toEqual(['running']);
    a.release();
    await here.more('a', 3);
    await worker.stop();
    const seconds = (await here.runs('a')).map(({ startedAt }) => Math.floor(startedAt / 1000));
    expect(seconds).toEqual([...new Set(seconds)]);
  });

  it('backs off a failing connection, and notifies once as it fails and once as it recovers', async () => {
    const [web, broken, here] = [await store('web'), await store('broken'), await site(dialect)];
    const hook = await serve(json({}));
    const notices = () => hook.requests.map(({ body }) => JSON.parse(String(body)));
    broken.onCall(() => ({ status: 401 }));
    const connections = { broken: broken.on(EVERY_SECOND), web: web.on(EVERY_SECOND) };
    here.configure(connections, { notify: `${hook.url}/hook?key=s3cret` });

    const first = await here.startWorker();
    await first.printed(/notified: failing/);
    await eventually(async () => {
      expect(await first.metric('consecutive_failures{connection="broken"}')).toBeGreaterThan(2);
    });
    await first.stop();
    const [, second, third] = await here.runs('broken');
    expect(third.startedAt - second.startedAt).toBeGreaterThanOrEqual(1000);
    expect(await here.statuses('web')).toContain('succeeded');
    expect(notices()).toMatchObject([
      { event: 'failing', connection: 'broken', error: expect.stringMatching(/401/) },
    ]);

    broken.heal();
    const restarted = await here.startWorker();
    await restarted.printed(/notified: recovered/);
    await here.more('broken', 1);
    expect(notices().map(({ event }) => event)).toEqual(['failing', 'recovered']);
    expect(hook.requests[0].url).toBe('/hook?key=s3cret');
  });

  it('exits 0 on SIGTERM in a rate-limit wait, and resumes from the last commit', async () => {
    const [web, here] = [await store('web', 260), await site(dialect)];
    const wait = { status: 429, headers: { 'retry-after': '600' } };
    web.fail(wait, { when: ({ url }) => LATER_PAGE.test(url) });
    here.configure({ web: web.on(FAR_OFF) });
    const worker = await here.startWorker();
    await worker.printed(/waiting 10m/);
    await eventually(async () => expect(await here.sql('select no from item')).toHaveLength(250));

    expect((await worker.stop()).code).toBe(0);
    expect(worker.logs().at(-1).msg).toBe('stopped');
    expect(await here.statuses('web')).toEqual(['interrupted']);
    await here.startWorker();
    await eventually(async () => {
      expect((await here.runs('web'))[1]).toMatchObject({
        status: 'succeeded',
        reason: expect.stringMatching(/resumed/),
      });
    });
    expect(await here.sql('select no from item')).toHaveLength(260);
  });

  it('waits for a manual sync without failing, and finishes it if that is killed', async () => {
    const [web, other, here] = [await store('web'), await store('other'), await site(dialect)];
    here.configure({ web: web.on(FAR_OFF), other: other.on(EVERY_SECOND) });
    const { reached } = web.hold();
    const manual = here.start(['sync', 'web']);
    await reached;
    const worker = await here.startWorker();
    await here.more('other', 2);
    expect(await here.statuses('web')).toEqual(['running']);

    manual.child.kill('SIGKILL');
    await eventually(async () => {
      expect(await here.statuses('web')).toEqual(['interrupted', 'succeeded']);
    });
    expect(worker.logs().filter(({ level }) => level !== 'info')).toEqual([]);
  });
});

describe('the worker command', () => {
  it('serves with no connection at all, and says when its port is taken', async () => {
    const here = await site('sqlite');
    here.configure({});
    const worker = await here.startWorker();
    expect((await worker.get('/readyz')).status).toBe(200);

    const second = await here.run('worker', '--port', new URL(worker.url).port);
    expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/in use.*--port/) });
    expect((await here.run('worker', '--port', '65536')).code).toBe(2);
    expect((await here.run('worker', '--host', '')).code).toBe(2);
  });
});
