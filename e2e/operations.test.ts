import { DIALECTS, POSTGRES_URL, testDatabase } from '@shelfsync/database/test/databases';
import { raw, serve } from '@shelfsync/test-support/loopback';
import { pgBouncer } from '@shelfsync/test-support/pgbouncer';
import { PGBOUNCER } from '@shelfsync/test-support/programs';
import { describe, expect, it } from 'vitest';
import { EVERY_SECOND, FAR_OFF, site, store } from './workers.ts';

it('notifies from sync, and status --check fails while it is failing or overdue', async () => {
  const [here, web, hook] = [await site('sqlite'), await store('web'), await serve(raw('ok'))];
  const events = () => hook.requests.map(({ body }) => JSON.parse(String(body)).event);
  here.configure({ web: web.on(FAR_OFF) }, { notify: hook.url });
  const mend = web.onCall(() => ({ status: 401 }));
  await here.run('sync');
  expect((await here.run('status', '--check')).code).toBe(1);
  mend();
  await here.run('sync');
  expect(events()).toEqual(['failing', 'recovered']);
  expect((await here.run('status', '--check')).code).toBe(0);

  await here.sql("update shelfsync_run set finished_at = '2020-01-01T00:00:00.000Z'");
  const { code, json } = await here.run('status', '--check', '--json');
  expect({ code, ...json }).toMatchObject({ code: 1, ok: false, connections: [{ overdue: true }] });

  here.write('broken.db', 'sku,title\n'.repeat(200));
  here.configure({ web: web.on() }, { notify: hook.url, database: 'file:broken.db' });
  expect((await here.run('sync')).code).toBe(1);
  expect(events()).toEqual(['failing', 'recovered', 'failing']);
});

it.each(DIALECTS)('looks at the real %s database before a first sync', async (dialect) => {
  const [here, web] = [await site(dialect), await store('web')];
  here.configure({ web: web.on('*/15 * * * * *') });
  await here.sql('create table item (name text)');
  const [check, dryRun] = await Promise.all([here.run('check'), here.run('sync', '--dry-run')]);
  for (const { code, stderr } of [check, dryRun]) {
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/key column no/) });
  }
  expect(check.stdout).toMatch(/next at .*\n.*warning: .*15 s apart/);

  await here.sql('drop table item');
  const { json } = await here.run('sync', '--dry-run', '--json');
  expect(json.runs).toMatchObject([{ status: 'succeeded', counts: { created: 3 } }]);
});

it('copies the database, and the copy syncs on', async () => {
  const [here, web] = [await site('sqlite'), await store('web')];
  const target = await testDatabase(DIALECTS.at(-1));
  here.configure({ web: web.on() });
  await here.run('sync');
  const { code, json } = await here.run('database', 'copy', target.url, '--json');
  expect([code, json.tables]).toEqual([0, expect.arrayContaining([{ name: 'item', rows: 3 }])]);
  here.configure({ web: web.on() }, { database: target.url });
  const { runs } = (await here.run('sync', '--full', '--json')).json;
  expect(runs).toMatchObject([{ id: 2, counts: { unchanged: 3 } }]);
});

describe.runIf(POSTGRES_URL && PGBOUNCER)('a worker behind PgBouncer', () => {
  it('runs in session mode, and is refused in transaction mode', async () => {
    const [here, web] = [await site('postgres'), await store('web')];
    const through = async (pool_mode) => {
      const database = await pgBouncer(here.url, { pool_mode });
      here.configure({ web: web.on(EVERY_SECOND) }, { database });
    };
    await through('session');
    const worker = await here.startWorker();
    await here.more('web', 2);
    expect((await worker.get('/readyz')).status).toBe(200);
    expect((await worker.stop()).code).toBe(0);
    expect(worker.logs().filter(({ level }) => level !== 'info')).toEqual([]);

    await through('transaction');
    const { code, stderr } = await here.run('worker', '--port', '0');
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: expect.stringMatching(/transaction mode/),
    });
  });
});
