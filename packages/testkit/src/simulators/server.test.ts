import { expect, onTestFinished, test } from 'vitest';
import { createCatalogue } from './catalogue.ts';
import { jsonReply, serveStore } from './server.ts';

async function start(own = {}) {
  const store = {
    catalogue: createCatalogue(),
    connection: { connector: 'any' },
    answer: () => jsonReply(200, { answered: true }),
    throttle: () => ({ status: 429 }),
    ...own,
  };
  const simulator = await serveStore(store, { clock: { now: () => Date.UTC(2030, 0, 1) } });
  onTestFinished(() => simulator.close());
  return simulator;
}

test("logs each call, and dates its reply by the store's clock", async () => {
  const store = await start();
  const response = await fetch(`${store.url}/a?b=c`, { method: 'POST', body: 'sent' });
  expect(response.headers.get('date')).toBe('Tue, 01 Jan 2030 00:00:00 GMT');
  expect(store.calls).toMatchObject([
    { method: 'POST', url: '/a?b=c', body: Buffer.from('sent'), status: 200, throttled: false },
  ]);
});

test('fails the calls that a fault picks, as many times as asked', async () => {
  const store = await start();
  store.fail('throttle', { times: 2, when: (call) => call.url === '/b' });
  for (const path of ['/a', '/b', '/b', '/b']) await fetch(store.url + path);
  expect(store.calls.map(({ status }) => status)).toEqual([200, 429, 429, 200]);
});

test('resets a connection, and cuts a body', async () => {
  const store = await start();
  store.fail('reset');
  store.fail('cut');
  await expect(fetch(store.url)).rejects.toThrow();
  await expect(fetch(store.url).then((response) => response.text())).rejects.toThrow();
  expect(store.calls.map(({ status }) => status)).toEqual([undefined, 200]);
});

test('a hook answers until it is undone, and what else it returns is no fault', async () => {
  const store = await start();
  store.onCall(() => store.catalogue.add());
  const undo = store.onCall(() => ({ status: 503 }));
  expect((await fetch(store.url)).status).toBe(503);
  undo();
  expect((await fetch(store.url)).status).toBe(200);
});

test('streams a body from its other origin, with the same faults', async () => {
  async function* lines(origin) {
    yield origin;
    yield '/file';
  }
  const store = await start({
    otherOrigin: true,
    answer: (_call, _origin, other) => ({ status: 200, body: lines(other) }),
  });
  const link = await (await fetch(store.url)).text();
  expect(new URL(link).origin).not.toBe(store.url);
  expect(await (await fetch(link)).text()).toBe(link);
  store.fail('cut');
  await expect(fetch(link).then((response) => response.text())).rejects.toThrow();
});
