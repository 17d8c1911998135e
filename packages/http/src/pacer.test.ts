import { virtualTime } from '@shelfsync/test-support/virtual-time';
import { describe, expect, test } from 'vitest';
import { createClient } from './index.ts';

const list = { name: 'list', path: '/items' };
const WINDOW_MS = 30_000;

function setUp(answer, { busyMs, ...options } = {}) {
  const time = virtualTime();
  const server = time.serve((url, wait) => answer({ url, wait, inFlight: server.inFlight }));
  const client = createClient(
    { baseUrl: 'http://127.0.0.1', allowance: ({ document }) => document },
    { clock: { ...time.clock, busyMs }, transport: server.transport, parallelCalls: 8, ...options },
  );
  /** One call alone, as every run begins, and then the rest at once. */
  async function callAll(count) {
    await client.call(list);
    await Promise.all(Array.from({ length: count - 1 }, () => client.call(list)));
  }
  return { ...time, server, client, makeCalls: (count) => time.run(callAll(count)) };
}

const after =
  (ms) =>
  async ({ wait }) => {
    await wait(ms);
    return {};
  };
const mostInFlight = (calls) => Math.max(...calls.map(({ inFlight }) => inFlight));

describe('calls in flight', () => {
  test.each([
    [8, 8],
    [1, 1],
    [undefined, 40],
  ])('with parallelCalls %s are at most %i', async (parallelCalls, most) => {
    const { server, makeCalls } = setUp(after(1000), { parallelCalls });
    await makeCalls(41);
    expect(mostInFlight(server.calls)).toBe(most);
    expect(Date.now()).toBe(1000 + 40_000 / most);
  });

  test('halve once for a round that is throttled, wait together, and then recover', async () => {
    const { server, client, makeCalls } = setUp(async ({ wait }) => {
      await wait(1000);
      return Date.now() === 2000 ? { status: 429, headers: { 'retry-after': '5' } } : {};
    });
    await makeCalls(60);
    const next = server.calls.filter(({ at }) => at > 1000 && at < 7900);
    expect(next).toHaveLength(4);
    expect(next[0].at).toBeGreaterThan(6900);
    expect(client.concurrency).toBe(8);
  });

  test('fall while more of them make the API slower', async () => {
    const { server, makeCalls } = setUp(({ wait, inFlight }) => after(1000 * inFlight)({ wait }));
    await makeCalls(100);
    expect(mostInFlight(server.calls.slice(40))).toBeLessThanOrEqual(4);
  });

  test('do not fall when it is our own work that delays the answers', async () => {
    const { server, makeCalls } = setUp(({ wait, inFlight }) => after(1000 * inFlight)({ wait }), {
      busyMs: () => 0.9 * Date.now(),
    });
    await makeCalls(100);
    expect(mostInFlight(server.calls.slice(40))).toBe(8);
  });

  test('return to the limit when the API is slow however few there are', async () => {
    const { client, makeCalls } = setUp((call) => after(Date.now() === 0 ? 100 : 2000)(call));
    await makeCalls(100);
    expect(client.concurrency).toBe(8);
  });

  test('do not fall for a slow answer now and then', async () => {
    const limits = [];
    const { client, makeCalls } = setUp((call) =>
      after(limits.push(client.concurrency) % 10 ? 1000 : 5000)(call),
    );
    await makeCalls(100);
    expect(Math.min(...limits)).toBe(8);
  });

  test('a call that is cancelled while it waits for its turn ends at once, and loses no turn', async () => {
    const { server, client, run } = setUp(after(1000), { parallelCalls: 1 });
    const controller = new AbortController();
    const cancellable = client.withSignal(controller.signal);
    const ends = [client, cancellable, client, cancellable].map((caller) =>
      caller.call(list).then(Date.now, () => `cancelled at ${Date.now()}`),
    );
    setTimeout(() => controller.abort(), 10);
    expect(await run(Promise.all(ends))).toEqual([
      1000,
      'cancelled at 10',
      2000,
      'cancelled at 10',
    ]);
    expect(server.calls).toHaveLength(2);
  });
});

describe('a quota for each window', () => {
  /** `others` gives what other apps have used of a window by some time into it. */
  function withQuota(capacity, others = (_window, _ms) => 0) {
    const own = [];
    let [count, throttled] = [0, 0];
    const rig = setUp(async ({ wait }) => {
      await wait((++count * 389) % 700);
      const [window, ms] = [Math.floor(Date.now() / WINDOW_MS), Date.now() % WINDOW_MS];
      own[window] = (own[window] ?? 0) + 1;
      const remaining = capacity - own[window] - others(window, ms);
      await wait(600 + ((count * 211) % 300));
      if (remaining < 0) throttled++;
      const body = { remaining, capacity, resetMs: WINDOW_MS - ms, windowMs: WINDOW_MS };
      return { status: remaining < 0 ? 429 : 200, body };
    });
    return async (calls) => {
      await rig.makeCalls(calls);
      expect(throttled).toBe(0);
      return own.slice(0, -1);
    };
  }

  test.each([150, 20, 3])('of %i is used up by a client that has it to itself', async (quota) => {
    expect(await withQuota(quota)(3 * quota + 1)).toEqual([quota, quota, quota]);
  });

  test('that calls never use up is not taken for a shared one', async () => {
    const used = await withQuota(220)(900);
    expect(Math.min(...used)).toBeGreaterThan(220 * 0.8);
  });

  test('is partly left to an app that goes on calling after we have', async () => {
    // At first its few calls cannot be told from ours that are in flight.
    const [, ...used] = await withQuota(100, (_, ms) => Math.floor(ms / 1500))(400);
    expect(Math.max(...used)).toBeLessThanOrEqual(80);
    expect(Math.min(...used)).toBeGreaterThan(65);
  });

  test('is not all left to an app that takes nearly all', async () => {
    expect(await withQuota(100, () => 95)(13)).toEqual([4, 4, 4]);
  });

  test('is not left to what may have been our own last run', async () => {
    const used = await withQuota(100, (window) => (window === 0 ? 3 : 0))(300);
    expect(used).toEqual([94, 100, 100]);
  });
});
