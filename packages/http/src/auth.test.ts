import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { describe, expect, test } from 'vitest';
import { createClient, skippingClock } from './index.ts';

const SECRET = 's3cr3t/+ key=';
const list = { name: 'list', path: '/items' };
const oauth2 = { type: 'oauth2', tokenUrl: '/token', clientId: 'app', clientSecret: SECRET };
const basic = Buffer.from(`me:${SECRET}`).toString('base64');

const STYLES = [
  [{ type: 'bearer', token: SECRET }, `Authorization: Bearer ${SECRET}`],
  [{ type: 'basic', username: 'me', password: SECRET }, `Authorization: Basic ${basic}`],
  [{ type: 'apiKey', name: 'X-Key', key: SECRET }, `X-Key: ${SECRET}`],
  [{ type: 'apiKey', in: 'query', name: 'k', key: SECRET }, '/items?k=s3cr3t%2F%2B%20key%3D'],
];

function connect(baseUrl, auth, options = {}) {
  const messages = [];
  const clock = skippingClock();
  const onMessage = (message) => messages.push({ ...message, ...message.bodies() });
  return {
    client: createClient({ baseUrl, auth }, { clock, onMessage, ...options }),
    clock,
    messages,
  };
}

const echo = (response, { url, lines, body }) =>
  json({ message: `${url} ${lines.join(' ')} ${body}` }, 400)(response);

describe.each(STYLES)('%j', (auth, sign) => {
  test('signs a request, also after a redirect within the origin', async () => {
    const { url, requests } = await serve(raw('', 302, { Location: '/items' }), json({}));
    await connect(url, auth).client.call(list);
    for (const request of requests) expect([request.url, ...request.lines]).toContain(sign);
    expect(requests).toHaveLength(2);
  });

  test('never follows a redirect to another origin, nor comes back from it', async () => {
    const other = await serve((response) =>
      raw('', 302, { Location: `${home.url}/back` })(response),
    );
    const home = await serve(
      (response, { url }) => raw('', 307, { Location: other.url + url })(response),
      json({}),
    );
    await connect(home.url, auth).client.call({ ...list, headers: { 'X-Own': SECRET } });
    expect(
      JSON.stringify([other.requests[0].url, other.requests[0].lines, home.requests[1].lines]),
    ).not.toMatch(/s3cr3t|authorization/i);
  });

  test('is masked where a server echoes it, and in a preview', async () => {
    const { url } = await serve(echo);
    const { client, messages } = connect(url, auth);
    const error = await client.call(list).catch((thrown) => thrown);
    const preview = await client.preview(list);
    expect(error.message).toContain('***');
    expect(JSON.stringify(preview)).toContain('***');
    expect(inspect([error, messages, preview], { depth: null })).not.toMatch(
      new RegExp(`s3cr3t|${basic.slice(0, 12)}`),
    );
  });
});

test('a variable is masked when it says so, or is a header named like a credential', async () => {
  const { url } = await serve();
  const variables = [
    { scope: 'header', name: 'Authorization', template: 'Token {a}' },
    { scope: 'query', name: 'pin', param: 'b', secret: true },
    { scope: 'query', name: 'page_token', param: 'c' },
  ];
  const { client } = connect(url);
  const preview = await client.preview(
    { ...list, variables },
    { params: { a: 'aaaa', b: 'bbbb', c: 'cccc' } },
  );
  expect(preview).toMatchObject({
    url: `${url}/items?pin=***&page_token=cccc`,
    headers: { Authorization: '***' },
  });
  expect(client.secrets.mask('aaaa')).toBe('***');
});

describe('OAuth 2', () => {
  async function setUp(auth = oauth2) {
    const state = { issued: 0, valid: (token) => token.endsWith(`issued-${state.issued}`) };
    const server = await serve((response, { url, headers }) => {
      if (url === '/token')
        return json({ access_token: `issued-${++state.issued}`, expires_in: 3600 })(response);
      const token = headers.authorization ?? headers['x-token'];
      return json({ message: `got ${token}` }, state.valid(token) ? 200 : 401)(response);
    });
    const paths = () => server.requests.map(({ url }) => url).join(' ');
    return {
      ...server,
      ...connect('https://store.example/api', auth, { origin: server.url }),
      state,
      paths,
    };
  }

  test('calls share one token, which is renewed before it expires', async () => {
    const { client, clock, paths, requests, messages } = await setUp({
      ...oauth2,
      header: 'X-Token',
    });
    await Promise.all([client.call(list), client.call(list)]);
    await clock.sleep(3_570_000);
    await client.call(list);
    expect(paths()).toBe('/token /api/items /api/items /token /api/items');
    expect(`${requests[0].body}`).toBe(
      'grant_type=client_credentials&client_id=app&client_secret=s3cr3t%2F%2B+key%3D',
    );
    expect(requests[4].lines).toContain('X-Token: issued-2');
    expect(messages.filter((message) => message.function === 'token')).toHaveLength(2);
    expect(JSON.stringify(messages)).not.toMatch(/issued|s3cr3t/);
  });

  test('a 401 renews the token once, also for a POST', async () => {
    const { client, state, paths } = await setUp();
    state.valid = (token) => token === 'Bearer issued-2';
    await client.call({ ...list, method: 'POST' });
    state.valid = () => false;
    await expect(client.call(list)).rejects.toMatchObject({ code: 'DENIED', status: 401 });
    expect(paths()).toBe('/token /api/items /token /api/items /api/items /token /api/items');
  });

  test("a token URL on the store's origin moves with it, and Basic is an option", async () => {
    const { client, requests } = await setUp({
      ...oauth2,
      tokenUrl: 'https://store.example/token',
      credentialsIn: 'header',
      scope: 'read',
    });
    await client.call(list);
    expect(`${requests[0].body}`).toBe('grant_type=client_credentials&scope=read');
    expect(atob(requests[0].headers.authorization.slice('Basic '.length))).toBe(
      'app:s3cr3t%2F%2B%20key%3D',
    );
  });

  test('a token request is retried, and a refused one says what to change', async () => {
    const { url, requests } = await serve(raw('', 503), echo);
    const error = await connect(url, oauth2)
      .client.call(list)
      .catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'DENIED',
      message: expect.stringMatching(/^token: .*Check clientId and clientSecret\.$/),
    });
    expect(error.message).not.toContain('s3cr3t');
    expect(requests).toHaveLength(2);
  });

  test('a token request does not take its secret along a redirect', async () => {
    const other = await serve();
    const { url } = await serve(raw('', 307, { Location: other.url }));
    await expect(connect(url, oauth2).client.call(list)).rejects.toMatchObject({
      code: 'UNSAFE_URL',
    });
    expect(other.requests).toEqual([]);
  });
});

describe('addresses', () => {
  test.each([
    'http://store.example',
    'http://127.0.0.1.example',
    'ftp://127.0.0.1',
    'https://a:b@store.example',
    'store',
  ])('%s is refused as a base URL', (url) => {
    expect(() => connect(url)).toThrow(expect.objectContaining({ code: 'UNSAFE_URL' }));
  });

  test('a POST is not turned into a GET, and a loop of redirects ends', async () => {
    const { url, requests } = await serve(raw('', 301, { Location: '/moved' }));
    const { client } = connect(url);
    await expect(client.call({ ...list, method: 'POST' })).rejects.toThrow(
      '/moved, where a POST is not sent on',
    );
    expect(requests).toHaveLength(1);
    await expect(client.call(list)).rejects.toThrow('redirected more than 5 times');
  });

  test('an anonymous upload reaches another origin with no credentials, and its signature is masked', async () => {
    const [home, other] = [await serve(), await serve(raw('', 201))];
    const { client, messages } = connect(home.url, STYLES[2][0]);
    const upload = { name: 'upload', method: 'POST', path: '', body: 'multipart', anonymous: true };
    await client.call(upload, {
      url: `${other.url}/bucket`,
      body: { 'x-goog-signature': 'abc123' },
    });
    expect(other.requests[0].headers).not.toHaveProperty('x-key');
    expect(`${other.requests[0].body}`).toContain('abc123');
    expect(messages[0].request).toBe('x-goog-signature: ***');
  });
});

describe('a download', () => {
  async function setUp(replies, options?) {
    const folder = scratchFolder();
    const server = await serve(...replies);
    const link = `${server.url}/f?Expires=1&X-Goog-Signature=abc123`;
    return {
      ...server,
      ...connect(server.url, STYLES[0][0], options),
      link,
      path: join(folder, 'file'),
    };
  }

  test('goes without credentials or a size cap, and starts again when it is cut or short', async () => {
    const cut = (response) => response.write('a longer start', () => response.destroy());
    const { client, link, path, requests, messages } = await setUp(
      [cut, raw('who'), raw('whole')],
      { maxBytes: 1 },
    );
    expect(await client.download(link, path, { bytes: 5 })).toBe(5);
    expect(readFileSync(path, 'utf8')).toBe('whole');
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(Array(3).fill(undefined));
    expect(messages[0].url).toMatch(/\?Expires=1&X-Goog-Signature=\*\*\*$/);
  });

  test('that falls silent times out, and leaves no file', async () => {
    const { client, link, path } = await setUp([(response) => response.write('a')], {
      timeoutMs: 100,
      retry: { attempts: 1 },
    });
    await expect(client.download(link, path)).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(existsSync(path)).toBe(false);
  });

  test('that cannot be written says so, and is not retried', async () => {
    const { client, link, path, requests } = await setUp([raw('whole')]);
    await expect(client.download(link, join(path, 'below'))).rejects.toMatchObject({
      code: 'CANNOT_SAVE',
    });
    expect(requests).toHaveLength(1);
  });
});
