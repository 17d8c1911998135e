import { hostname } from 'node:os';
import { Hono } from 'hono';
import { describe, expect, it } from 'vitest';
import { createGuards } from './guards.ts';

const TOKEN = 'open: sésame';

/** An app behind the guards, called in memory: nothing listens. */
function guarded(options) {
  const app = new Hono().use(createGuards({ host: '127.0.0.1', ...options }));
  app.get('/broken', () => Promise.reject(new Error('broken')));
  app.on(['GET', 'POST'], ['/', '/healthz', '/readyz', '/metrics'], (c) => c.text('in'));
  app.onError((_error, c) => c.text('failed', 500));
  const call = (path, headers = {}, method = 'GET') =>
    app.request(path, { method, headers: { Host: 'localhost:4680', ...headers } });
  return { call, status: async (...args) => (await call(...args)).status };
}

describe('the Host check', () => {
  it.each([
    ['localhost:4680', 200],
    ['LOCALHOST', 200],
    ['127.0.0.1:9000', 200],
    ['[::1]:4680', 200],
    ['other.example:4680', 403],
    ['localhost.other.example', 403],
    ['127.0.0.1.other.example', 403],
    ['192.0.2.7', 403],
    ['', 403],
  ])('on loopback answers "%s" with %i', async (Host, status) => {
    expect(await guarded().status('/healthz', { Host })).toBe(status);
  });

  it.each([
    ['192.0.2.7:8080', 200],
    [hostname(), 200],
    ['sync.example', 200],
    ['other.example', 403],
  ])('beyond loopback answers "%s" with %i', async (Host, status) => {
    const app = guarded({ host: '0.0.0.0', token: TOKEN, hosts: ['Sync.example'] });
    expect(await app.status('/healthz', { Host })).toBe(status);
  });
});

describe('the token', () => {
  const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;

  it.each([
    { host: '0.0.0.0' },
    { host: '::' },
    { host: '127.0.0.1.example' },
    { hosts: ['sync.example'] },
  ])('is needed for %o', (options) => {
    expect(() => guarded(options)).toThrow(/console\.token/);
  });

  it('guards everything but the health routes, on loopback too', async () => {
    const { status } = guarded({ token: TOKEN });
    const paths = ['/healthz', '/readyz', '/', '/metrics', '/none', '/healthz/x'];

    expect(await Promise.all(paths.map((path) => status(path)))).toEqual([
      200, 200, 401, 401, 401, 401,
    ]);
  });

  it.each([
    [`Bearer ${TOKEN}`, 200],
    [basic(`anyone:${TOKEN}`), 200],
    [basic(`:${TOKEN}`), 200],
    [`Bearer ${TOKEN}s`, 401],
    [basic(`${TOKEN}:`), 401],
    ['Bearer', 401],
    [TOKEN, 401],
  ])('answers "%s" with %i', async (Authorization, status) => {
    expect(await guarded({ token: TOKEN }).status('/', { Authorization })).toBe(status);
  });
});

describe('an action', () => {
  it.each([
    [{}, 200],
    [{ Origin: 'http://localhost:4680', 'Sec-Fetch-Site': 'same-origin' }, 200],
    [{ Origin: 'https://localhost:4680' }, 200],
    [{ Origin: 'http://localhost:4681' }, 403],
    [{ Origin: 'http://other.example' }, 403],
    [{ Origin: 'null' }, 403],
    [{ Origin: 'null', 'Sec-Fetch-Site': 'same-origin' }, 403],
    [{ 'Sec-Fetch-Site': 'same-site' }, 403],
    [{ 'Sec-Fetch-Site': 'cross-site' }, 403],
  ])('with %o is answered with %i', async (headers, status) => {
    expect(await guarded().status('/', headers, 'POST')).toBe(status);
  });
});

it('puts the policy and nosniff on every response, refusals and errors too', async () => {
  const { call } = guarded();
  const responses = await Promise.all([
    call('/'),
    call('/', { Host: 'other.example' }),
    call('/none'),
    call('/broken'),
    guarded({ token: TOKEN }).call('/'),
  ]);

  expect(responses.map(({ status }) => status)).toEqual([200, 403, 404, 500, 401]);
  for (const { headers } of responses) {
    expect(headers.get('Content-Security-Policy')).toMatch(/^default-src 'none'(?!.*unsafe)/);
    expect(headers.get('X-Content-Type-Options')).toBe('nosniff');
  }
});
