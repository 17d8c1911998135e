import { brotliCompressSync, gzipSync } from 'node:zlib';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import nock from 'nock';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient, HttpError, skippingClock } from './index.ts';

// Importing nock patches http, and most of these tests are about real sockets.
nock.restore();

const list = { name: 'list', path: '/items' };
const create = { name: 'create', method: 'POST', path: '/items' };
const JSON_TYPE = { 'Content-Type': 'application/json' };
const HTML_TYPE = { 'Content-Type': 'text/html' };
const ok = json({ ok: true });

const reset = (response) => response.destroy();
const hang = () => {};
const cut = (response) =>
  response
    .writeHead(200, { ...JSON_TYPE, 'Content-Length': 99 })
    .write('{}', () => response.destroy());
const trickle = (response) => {
  response.writeHead(200, JSON_TYPE);
  const timer = setInterval(() => response.write(' '), 5);
  response.on('close', () => clearInterval(timer));
};

async function setUp(replies, api = {}, options = {}) {
  const server = await serve(...replies);
  const waits = [];
  const messages = [];
  const client = createClient(
    { baseUrl: server.url, ...api },
    {
      clock: skippingClock({ now: () => 1_000_000 }),
      onWait: (wait) => waits.push(wait),
      onMessage: (message) => messages.push(message),
      ...options,
    },
  );
  return { ...server, client, waits, messages };
}

const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe('reading a response', () => {
  test.each([
    ['a doubled type', { 'Content-Type': 'application/json, application/json' }],
    ['a type sent on two lines', { 'Content-Type': ['application/json', 'application/json'] }],
    ['a +json type', { 'Content-Type': 'application/problem+json' }],
    ['JSON labelled as HTML', HTML_TYPE],
    ['no type', {}],
  ])('%s is read as JSON', async (_, headers) => {
    const { client } = await setUp([raw('{"id":9007199254740993}', 200, headers)]);
    expect((await client.call(list)).document).toEqual({ id: '9007199254740993' });
  });

  test('conflicting types fail at once, and both are shown', async () => {
    const { client, requests } = await setUp([
      raw('{}', 200, { 'Content-Type': ['application/json', 'text/xml'] }),
    ]);
    await expect(client.call(list)).rejects.toThrow(/application\/json.*text\/xml/);
    expect(requests).toHaveLength(1);
  });

  test('byte E9 in ISO-8859-1 is é', async () => {
    const type = { 'Content-Type': 'application/json; charset=iso-8859-1' };
    const { client } = await setUp([raw(Buffer.from('["é"]', 'latin1'), 200, type)]);
    expect((await client.call(list)).document).toEqual(['é']);
  });

  test.each([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ])('%s is decompressed', async (encoding, compress) => {
    const { client } = await setUp([
      raw(compress('[1]'), 200, { ...JSON_TYPE, 'Content-Encoding': encoding }),
    ]);
    expect((await client.call(list)).document).toEqual([1]);
  });

  test('204 is a success without a document', async () => {
    const { client } = await setUp([raw('', 204, { 'Content-Encoding': 'gzip' })]);
    expect(await client.call(list)).toMatchObject({ status: 204, document: undefined });
  });

  test('the size cap holds after decompression', async () => {
    const bomb = raw(gzipSync(Buffer.alloc(3 * 2 ** 20)), 200, { 'Content-Encoding': 'gzip' });
    const { client, requests } = await setUp([bomb], {}, { maxBytes: 2 ** 20 });
    expect(await failure(client.call(list))).toMatchObject({ code: 'TOO_LARGE' });
    expect(requests).toHaveLength(1);
  });

  test('serverTime stays that of the first response', async () => {
    const at = (date) => json({}, 200, { date });
    const { client } = await setUp([
      at('Fri, 02 Jan 2026 03:04:05 GMT'),
      at('Sat, 03 Jan 2026 00:00:00 GMT'),
    ]);
    await client.call(list);
    await client.call(list);
    expect(client.serverTime).toBe(Date.parse('2026-01-02T03:04:05Z'));
  });

  test('a status that the function allows is an answer', async () => {
    const { client } = await setUp([json({ title: 'gone' }, 404)]);
    expect((await client.call({ ...list, allowStatus: [404] })).status).toBe(404);
  });

  test('an allowed status still fails when the API classifies the answer as fatal', async () => {
    const { url } = await serve(json({ title: 'no such route' }, 404));
    const client = createClient({ baseUrl: url, classify: () => ({ kind: 'fatal' }) });
    const call = client.call({ ...list, allowStatus: [404] });
    await expect(call).rejects.toMatchObject({ status: 404 });
  });
});

describe('faults', () => {
  const faults = [
    [
      'a 500 page',
      raw('<html><title>Oops</title></html>', 500, HTML_TYPE),
      /500 Internal Server Error: Oops\./,
    ],
    ['a 504', raw('', 504), /504 Gateway Timeout\./],
    ['a reset', reset, /connection was reset/],
    ['a cut body', cut, /cut short/],
    [
      'a cut gzip stream',
      raw(gzipSync('[1]').subarray(0, -4), 200, { 'Content-Encoding': 'gzip' }),
      /cut short/,
    ],
    ['truncated JSON', raw('{"data":[', 200, JSON_TYPE), /cannot be read/],
    ['an empty 200', raw('', 200, JSON_TYPE), /empty/],
    [
      'a sign-in page',
      raw('<!DOCTYPE html><title>Sign in</title>', 200, HTML_TYPE),
      /HTML page.*Sign in/,
    ],
    ['an HTML fragment', raw('<h1>Back soon</h1>', 200, HTML_TYPE), /HTML/],
  ];

  test.each(faults)('%s is retried', async (_, fault) => {
    const { client, messages } = await setUp([fault, ok]);
    expect((await client.call(list)).document).toEqual({ ok: true });
    expect(messages.map(({ attempt, error }) => [attempt, Boolean(error)])).toEqual([
      [1, true],
      [2, false],
    ]);
  });

  test.each(faults)('%s on every try ends in one line that names it', async (_, fault, cause) => {
    const { client, requests } = await setUp([fault], {}, { retry: { attempts: 3 } });
    const error = await failure(client.call(list));
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toMatch(cause);
    expect(error.message).toMatch(/^list: GET http:\S+\/items .* Gave up after 3 attempts\.$/);
    expect(error.cause).toBeUndefined();
    expect(requests).toHaveLength(3);
  });

  test.each([
    ['a hang', hang],
    ['a trickling body', trickle],
  ])('%s meets the deadline', async (_, fault) => {
    const { client, messages } = await setUp(
      [fault],
      {},
      { timeoutMs: 100, retry: { attempts: 2 } },
    );
    expect(await failure(client.call(list))).toMatchObject({ code: 'TIMEOUT' });
    expect(messages.map(({ error }) => error)).toEqual(Array(2).fill('timed out after 100ms'));
  });

  test('backoff doubles, with jitter, up to maxDelay', async () => {
    const { client, waits } = await setUp(
      [raw('', 503)],
      {},
      { retry: { attempts: 6, maxDelayMs: 2000 } },
    );
    await failure(client.call(list));
    const ceilings = [500, 1000, 2000, 2000, 2000];
    expect(waits.map(({ ms }, at) => ms >= ceilings[at] / 2 && ms <= ceilings[at])).toEqual(
      Array(5).fill(true),
    );
  });

  test.each([401, 402, 403, 423])('%i stops at once, with advice', async (status) => {
    const { client, requests } = await setUp([json({ errors: 'No entry' }, status)], {
      advice: { [status]: 'Change it.' },
    });
    const error = await failure(client.call(list));
    expect(error).toMatchObject({
      code: 'DENIED',
      status,
      message: expect.stringMatching(/No entry\. Change it\.$/),
    });
    expect(requests).toHaveLength(1);
  });

  test("a server's words cannot drive the terminal or fill it", async () => {
    const { client } = await setUp([json({ message: `a\n\u001b[2J${'b'.repeat(5000)}` }, 400)]);
    const { message } = await failure(client.call(list));
    expect(message).not.toMatch(/\p{Cc}/u);
    expect(message.length).toBeLessThan(400);
  });

  test('a connector classifies errors inside a 200', async () => {
    const replies = [
      { kind: 'throttled', waitMs: 700 },
      { kind: 'transient' },
      { kind: 'fatal', code: 'COST', message: 'Too dear' },
    ];
    const { client, waits } = await setUp(
      replies.map((verdict) => json(verdict)),
      { classify: ({ document }) => document },
    );
    expect(await failure(client.call(list))).toMatchObject({
      code: 'COST',
      message: expect.stringContaining('Too dear'),
    });
    expect(waits).toMatchObject([{ reason: 'throttled', ms: 700 }, { reason: 'retry' }]);
  });
});

describe('a call that may have taken effect', () => {
  test.each([
    ['a 502', raw('', 502)],
    ['a reset', reset],
    ['a cut body', cut],
  ])('is not sent again after %s', async (_, fault) => {
    const { client, requests } = await setUp([fault, ok]);
    const error = await failure(client.call(create, { body: { a: 1 } }));
    expect(error).toMatchObject({
      code: 'OUTCOME_UNKNOWN',
      message: expect.stringContaining('may have taken effect'),
    });
    expect(requests).toHaveLength(1);
  });

  test('is sent again after a 429, or when it is marked idempotent', async () => {
    const { client, requests } = await setUp([raw('', 429), ok, raw('', 502), ok]);
    await client.call(create, { body: { a: 1 } });
    await client.call({ ...create, idempotent: true }, { body: { a: 1 } });
    expect(requests.map(({ body }) => `${body}`)).toEqual(Array(4).fill('{"a":1}'));
  });

  test('is sent again when the connection was refused', async () => {
    const { client, close } = await setUp([], {}, { retry: { attempts: 2 } });
    await close();
    await expect(client.call(create)).rejects.toThrow(/refused\. Gave up after 2 attempts/);
  });

  test('is not sent again once a 303 has said that it was carried out', async () => {
    const { client, requests } = await setUp([
      raw('', 303, { Location: '/items/1' }),
      raw('', 429),
    ]);
    expect(await failure(client.call(create))).toMatchObject({ code: 'OUTCOME_UNKNOWN' });
    expect(requests.map(({ method }) => method)).toEqual(['POST', 'GET']);
  });
});

describe('throttling', () => {
  test.each([[{}], [{ 'Retry-After': '0' }], [{ 'Retry-After': 'soon' }]])(
    'a 429 with %o is never retried at once',
    async (headers) => {
      const { client, waits } = await setUp([raw('', 429, headers), ok]);
      await client.call(list);
      expect(waits[0].ms).toBeGreaterThanOrEqual(1000);
    },
  );

  test.each([
    [{ 'Retry-After': '90' }],
    [{ 'Retry-After': 'Fri, 02 Jan 2026 00:01:30 GMT', Date: 'Fri, 02 Jan 2026 00:00:00 GMT' }],
  ])('the stated wait %o is honoured beyond maxDelay', async (headers) => {
    const { client, waits } = await setUp(
      [raw('', 429, headers), ok],
      {},
      { retry: { maxDelayMs: 10 } },
    );
    await client.call(list);
    expect(waits).toEqual([{ reason: 'throttled', ms: 90_000 }]);
  });

  test('a wait of hours is reported instead', async () => {
    const { client } = await setUp([raw('', 429, { 'Retry-After': '7200' })]);
    await expect(client.call(list)).rejects.toThrow('asks for a wait of 2h');
  });

  test('it is bounded, at three throttles for each attempt', async () => {
    const { client, requests } = await setUp([raw('', 429)], {}, { retry: { attempts: 2 } });
    expect(await failure(client.call(list))).toMatchObject({ code: 'THROTTLED', status: 429 });
    expect(requests).toHaveLength(6);
  });
});

describe('pacing', () => {
  async function paced(limiter, lanes) {
    const clock = skippingClock({ now: () => 0 });
    const reply = (response) => {
      const { admitted, ...allowance } = limiter(clock.now());
      json(allowance, admitted ? 200 : 429)(response);
    };
    const { client, requests } = await setUp(
      [reply],
      { allowance: ({ document }) => document },
      { clock },
    );
    await client.call(list);
    await Promise.all(
      Array.from({ length: lanes }, async () => {
        for (let call = 0; call < 60 / lanes; call++) await client.call(list);
      }),
    );
    return { calls: requests.length, elapsedMs: clock.now() };
  }

  test('a bucket is never overdrawn, and never left idle', async () => {
    let [level, at] = [1000, 0];
    const { calls, elapsedMs } = await paced((now) => {
      [level, at] = [Math.min(1000, level + (now - at) / 10), now];
      const admitted = level >= 400;
      if (admitted) level -= 100;
      return {
        admitted,
        remaining: Math.floor(level),
        capacity: 1000,
        restorePerSecond: 100,
        cost: 400,
      };
    }, 1);
    expect(calls).toBe(61);
    expect(elapsedMs).toBeLessThan(54_000 * 1.02);
  });

  test.each([1, 4])('a window is used up but not exceeded, by %i callers', async (lanes) => {
    const used = [];
    const { calls, elapsedMs } = await paced((now) => {
      const window = Math.floor(now / 30_000);
      used[window] = (used[window] ?? 0) + 1;
      return {
        admitted: used[window] <= 25,
        remaining: 25 - used[window],
        resetMs: 30_000 - (now % 30_000),
      };
    }, lanes);
    expect(calls).toBe(61);
    expect(elapsedMs).toBeLessThan(61_000);
  });

  test('a fixed limit spreads calls evenly', async () => {
    const { client, waits } = await setUp([ok], { rateLimit: { calls: 4, perMs: 1000 } });
    await Promise.all([client.call(list), client.call(list), client.call(list)]);
    expect(waits).toEqual(Array(2).fill({ reason: 'pacing', ms: 250 }));
  });
});

describe('abort', () => {
  test('ends a call that hangs', async () => {
    const controller = new AbortController();
    const { client } = await setUp([() => controller.abort()], {}, { signal: controller.signal });
    expect(await failure(client.call(list))).toBe(controller.signal.reason);
  });

  test('ends a wait', async () => {
    const controller = new AbortController();
    const options = {
      signal: controller.signal,
      clock: undefined,
      onWait: () => setImmediate(() => controller.abort()),
    };
    const { client } = await setUp([raw('', 429, { 'Retry-After': '600' })], {}, options);
    expect(await failure(client.call(list))).toBe(controller.signal.reason);
  });
});

test('loopback is never called through a proxy', async () => {
  const proxy = await serve();
  vi.stubEnv('http_proxy', proxy.url).stubEnv('no_proxy', '').stubEnv('NO_PROXY', '');
  onTestFinished(() => vi.unstubAllEnvs());
  const { client, requests } = await setUp([ok]);
  await client.call(list);
  expect([requests.length, proxy.requests.length]).toEqual([1, 0]);
});

test('it works under nock, and does not retry what nock cannot match', async () => {
  nock.activate();
  nock.disableNetConnect();
  onTestFinished(() => {
    nock.enableNetConnect();
    nock.restore();
  });
  const { client, waits, url } = await setUp([]);
  nock(url)
    .post('/items', { a: 1 })
    .reply(429)
    .post('/items', { a: 1 })
    .reply(200, gzipSync('[1]'), { ...JSON_TYPE, 'Content-Encoding': 'gzip' });
  expect((await client.call(create, { body: { a: 1 } })).document).toEqual([1]);
  await expect(client.call(list)).rejects.toThrow('not among the recorded calls');
  nock.cleanAll();
  await expect(client.call(list)).rejects.toThrow(/recorded calls.*Disallowed net connect/);
  expect(waits).toHaveLength(1);
});
