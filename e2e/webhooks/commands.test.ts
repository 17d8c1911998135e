import { startWooCommerce } from '@shelfsync/connector-woocommerce/simulator';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../command.ts';
import { eventually, store } from '../workers.ts';

const SECRET = 'a-secret-for-webhooks';
const webhooks = { secret: SECRET };
const URL_FLAG = ['--url', 'https://hooks.example.com/'];

function folderWith(connections: object) {
  return project({ 'shelfsync.config.json': { database: 'file:test.db', connections } });
}

test('a worker restores what was registered and syncs, until it is removed', async () => {
  const outlet = await store('outlet');
  const folder = folderWith({ outlet: outlet.on(undefined, { webhooks }), plain: outlet.on() });
  const url = 'https://hooks.example.com/webhooks/outlet';

  const registered = await folder.run('webhooks', 'register', ...URL_FLAG, '--json');
  expect(registered.json).toMatchObject({ ok: true, connections: [{ name: 'outlet', url }] });
  const [dropped, disabled, ...others] = outlet.webhooks.subscriptions;
  outlet.webhooks.unsubscribe(dropped.id);
  disabled.isActive = false;

  const listed = await folder.run('webhooks', 'list', 'outlet');
  expect(listed.stdout).toMatch(
    /store\/product\/updated +disabled.*store\/product\/created +missing/s,
  );

  const worker = folder.start(['worker', '--port', '0']);
  await worker.printed(/restored webhooks/);
  expect(outlet.webhooks.subscriptions.filter(({ isActive }) => isActive)).toHaveLength(
    others.length + 2,
  );
  await eventually(() => expect(outlet.calls.some((it) => it.url.includes('sort=id'))).toBe(true));
  worker.child.kill('SIGTERM');
  const stopped = await worker.result;

  const removed = await folder.run('webhooks', 'remove');
  expect([stopped.code, removed.code, outlet.webhooks.subscriptions]).toEqual([0, 0, []]);
  for (const { stdout, stderr } of [registered, listed, stopped, removed]) {
    expect(stdout + stderr).not.toContain(SECRET);
  }
});

test('a store that refuses fails the command, and the others are still registered', async () => {
  const outlet = await store('outlet');
  const blog = await startWooCommerce({ mistake: 'readOnlyKey' });
  onTestFinished(() => blog.close());
  const folder = folderWith({
    blog: { ...blog.connection, webhooks },
    outlet: outlet.on(undefined, { webhooks }),
  });
  const { code, json } = await folder.run('webhooks', 'register', ...URL_FLAG, '--json');
  expect([code, json.connections]).toMatchObject([1, [{ code: 'DENIED' }, { ok: true }]]);
});

test.each([
  [['outlet'], 'Give --url'],
  [['outlet', '--url', 'http://hooks.example.com'], 'must be an https address'],
  [['plain', ...URL_FLAG], 'plain has no secret for webhooks'],
])('register %j is a usage error', async (args, message) => {
  const outlet = await store('outlet');
  const folder = folderWith({ outlet: outlet.on(undefined, { webhooks }), plain: outlet.on() });
  const { code, stderr } = await folder.run('webhooks', 'register', ...args);
  expect([code, stderr, outlet.calls]).toEqual([2, expect.stringContaining(message), []]);
});
