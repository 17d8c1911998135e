import { createClient } from '@shelfsync/http';
import { virtualTime } from '@shelfsync/test-support/virtual-time';
import { expect, test } from 'vitest';
import { byIds } from './by-ids.ts';
import { inParallel } from './in-parallel.ts';

/** Each item is how long its call takes. The call of 100 ms is refused. */
function setUp(parallelCalls) {
  const { clock, run, serve } = virtualTime();
  const server = serve(async ({ searchParams }, wait) => {
    const ms = Number(searchParams.get('ms'));
    await wait(ms);
    return { status: ms === 100 ? 404 : 200, body: { ms } };
  });
  const options = { clock, transport: server.transport };
  const context = { client: createClient({ baseUrl: 'http://127.0.0.1' }, options), parallelCalls };
  const results = [];
  async function read(items, most) {
    const work = (ms, { client }) => client.call({ name: 'wait', path: '/' }, { query: { ms } });
    for await (const { document } of inParallel(context, items, work)) {
      if (results.push(document.ms) === most) break;
    }
  }
  return { context, run, server, results, read: (items, most?) => run(read(items, most)) };
}

test.each([
  [3, 50],
  [undefined, 100],
])('gives results in order, %s at a time', async (parallelCalls, ms) => {
  const { results, read } = setUp(parallelCalls);
  await read([30, 20, 10, 20, 20]);
  expect([results, Date.now()]).toEqual([[30, 20, 10, 20, 20], ms]);
});

test('throws a failure in its turn, and cancels the calls after it', async () => {
  const { server, results, read } = setUp(4);
  await expect(read([200, 100, 100, 9000])).rejects.toMatchObject({ status: 404 });
  expect([results, server.inFlight, Date.now()]).toEqual([[200], 0, 200]);
});

test('cancels its calls when the loop ends early', async () => {
  const { server, read } = setUp(3);
  await read([10, 9000, 9000, 9000], 1);
  expect([server.calls.length, server.inFlight, Date.now()]).toEqual([3, 0, 10]);
});

test('byIds overlaps the first pages of its batches, and keeps every page in order', async () => {
  const { context, run, results } = setUp(3);
  async function* read(batch, { client }) {
    for (const ms of batch) yield client.call({ name: 'wait', path: '/' }, { query: { ms } });
  }
  async function readAll() {
    for await (const { document } of byIds(['30', '1', '20', '2', '10'], 2, read, context)) {
      results.push(document.ms);
    }
  }
  await run(readAll());
  expect([results, Date.now()]).toEqual([[30, 1, 20, 2, 10], 33]);
});
