import { request } from 'node:http';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { expect, test } from 'vitest';
import { eventually, site, store } from '../workers.ts';

const SECRET = 'a-long-webhook-secret';

async function setUp(dialect: string, more = {}) {
  const [here, shop] = [await site(dialect), await store('web')];
  here.configure({ web: shop.on(undefined, { webhooks: { secret: SECRET } }) }, more);
  expect((await here.run('sync')).code).toBe(0);
  shop.webhooks.subscribe({ topic: '*', url: 'http://127.0.0.1', secret: SECRET });
  shop.webhooks.hold();
  shop.catalogue.update(shop.catalogue.products[0].id, { title: 'Renamed' });
  const [delivery] = shop.webhooks.take();
  return {
    here,
    shop,
    /** Not with fetch, which cannot set the Host. */
    deliver: (origin: string, headers = {}) =>
      new Promise((resolve, reject) => {
        const options = { method: 'POST', headers: { ...delivery.headers, ...headers } };
        request(`${origin}/webhooks/web`, options, (it) => resolve(it.resume().statusCode))
          .on('error', reject)
          .end(delivery.body);
      }),
    isRenamed: async () =>
      expect(await here.rows('item', { description: 'Renamed' })).toHaveLength(1),
  };
}

test.each(DIALECTS)('an answered delivery survives a kill, on %s', async (dialect) => {
  const { here, shop, deliver, isRenamed } = await setUp(dialect);
  const read = shop.hold(/id:in/);
  const first = await here.startWorker();
  expect(await deliver(first.url)).toBe(200);
  await read.reached;
  first.child.kill('SIGKILL');
  await first.result;
  read.release();
  expect((await here.run('status', '--json')).json.connections[0].webhooks).toMatchObject({
    backlog: 1,
    lastDeliveryAt: expect.any(String),
  });
  expect((await here.run('status')).stdout).toMatch(/last delivery +backlog +lag/i);

  const second = await here.startWorker();
  await eventually(async () =>
    expect(await second.metric('webhook_backlog{connection="web"}')).toBe(0),
  );
  await isRenamed();
  const listed = async (...flags: string[]) =>
    (await here.run('runs', '--json', ...flags)).json.runs.map(
      (run) => `${run.mode} ${run.status}`,
    );
  expect(await listed()).toEqual(['full succeeded']);
  expect(await listed('--refreshes')).toEqual(['refresh succeeded', 'refresh interrupted']);
  expect((await second.stop()).code).toBe(0);
});

test('--webhook-port serves the route alone, and the console keeps its guards', async () => {
  const { here, deliver, isRenamed } = await setUp('sqlite', { console: { token: 'a-token' } });
  const worker = await here.startWorker('--webhook-port', '0');
  const [, origin] = await worker.printed(/"webhookUrl":"([^"]+)"/);
  for (const path of ['/', '/healthz', '/metrics', '/api/changes', '/webhooks/web']) {
    expect((await fetch(`${origin}${path}`)).status).toBe(404);
  }
  expect((await worker.get('/webhooks/web')).status).toBe(401);
  expect((await fetch(`${worker.url}/sync?connection=web`, { method: 'POST' })).status).toBe(401);

  for (const url of [origin, worker.url]) {
    expect(await deliver(url, { 'x-shelfsync-secret': 'wrong' })).toBe(401);
    expect(await deliver(url, { host: 'hooks.example.com' })).toBe(200);
  }
  await eventually(isRenamed);
  const page = async (path: string) =>
    (await fetch(`${worker.url}${path}`, { headers: { authorization: 'Bearer a-token' } })).text();
  expect(await page('/')).toMatch(/Last delivery.*Backlog.*Lag/s);
  expect(await page('/runs')).not.toContain('href="/runs/2"');
  expect(await page('/runs?mode=refresh')).toContain('href="/runs/2"');
  expect((await worker.stop()).stderr).not.toContain(SECRET);
});
