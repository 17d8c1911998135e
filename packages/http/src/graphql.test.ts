import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, test } from 'vitest';
import { createClient, skippingClock, withParams } from './index.ts';

const QUERY = `# was: $old: Int
  query ($take: Int! = 5, $after: String, $ids: [ID!], $lang: Language!, $all: Boolean) {
    products(take: $take, after: $after, ids: $ids, lang: $lang, all: $all, note: "$fake: Int") { id }
  }`;
const list = { name: 'list', path: '', graphql: { query: QUERY, variables: { lang: 'en' } } };
const save = { name: 'save', path: '', graphql: 'mutation { save }' };
const failure = (code) => json({ data: {}, errors: [{ message: 'No', extensions: { code } }] });

async function setUp(auth, ...replies) {
  const { url, requests } = await serve(...replies);
  const [clock, messages] = [skippingClock(), []];
  const onMessage = (message) => messages.push({ ...message, ...message.bodies() });
  const client = createClient({ baseUrl: `${url}/api`, auth }, { clock, onMessage });
  return { client, requests, clock, messages };
}

describe('a GraphQL function', () => {
  test('sends the variables that it declares, in their types', async () => {
    const { client, requests } = await setUp(undefined, json({ data: {}, errors: [] }));
    await client.call(list, {
      params: { take: '20', ids: '["7"]', all: 'false', old: 1, fake: 1 },
    });
    expect(requests[0]).toMatchObject({ method: 'POST', url: '/api' });
    expect(JSON.parse(requests[0].body)).toEqual({
      query: QUERY,
      variables: { take: 20, ids: ['7'], lang: 'en', all: false },
    });
  });

  test('refuses a missing, mistyped or undeclared variable before it is sent', async () => {
    const { client, requests } = await setUp(undefined);
    await expect(client.call({ ...list, graphql: QUERY })).rejects.toThrow('"lang" was not given');
    await expect(client.call(list, { params: { take: 'x' } })).rejects.toThrow('not an integer');
    await expect(client.call(list, { params: { ids: '[' } })).rejects.toThrow('$ids is not JSON');
    expect(() => withParams(list, {}, { cursor: 'a' })).toThrow('does not declare $cursor');
    expect(requests).toEqual([]);
  });

  test.each([
    [list, 'THROTTLED', undefined],
    [list, 'INTERNAL_SERVER_ERROR', undefined],
    [list, 'FORBIDDEN', 'DENIED'],
    [list, undefined, 'REFUSED'],
    [save, 'INTERNAL_SERVER_ERROR', 'OUTCOME_UNKNOWN'],
  ])('reads the errors beside its data (%#)', async (fn, reported, code) => {
    const { client, requests } = await setUp(undefined, failure(reported), json({ data: {} }));
    expect((await client.call(fn).catch((error) => error)).code).toBe(code);
    expect(requests).toHaveLength(code ? 1 : 2);
  });
});

describe('a login', () => {
  const login = { type: 'login', path: '/login', username: 'me', password: 'pass/word-1' };
  const items = { name: 'items', path: '/items' };
  const TOKEN = 'issued-0123456789';

  test.each([
    [{}, json({ token: TOKEN, refreshToken: 'issued-again' }), `Authorization: Bearer ${TOKEN}`],
    [{ tokenPath: '/' }, json(TOKEN), `Authorization: Bearer ${TOKEN}`],
    [{ tokenPath: '/a/b', header: 'X-S' }, json({ a: { b: TOKEN } }), `X-S: ${TOKEN}`],
    [
      { tokenHeader: 'X-Out', prefix: 'Token ' },
      raw('', 200, { 'X-Out': TOKEN }),
      `Authorization: Token ${TOKEN}`,
    ],
    [
      { tokenHeader: 'Set-Cookie' },
      raw('ok', 200, { 'Set-Cookie': [`s=${TOKEN}; Expires=Wed, 1 Jan 2031 00:00:00 GMT`, 'b=2'] }),
      `Cookie: s=${TOKEN}; b=2`,
    ],
  ])('with %j signs the calls, and its secrets reach no message', async (keys, reply, line) => {
    const { client, requests, messages } = await setUp({ ...login, ...keys }, reply, json({}));
    await Promise.all([client.call(items), client.call(items)]);
    expect(requests.map(({ url }) => url)).toEqual(['/api/login', '/api/items', '/api/items']);
    expect(JSON.parse(requests[0].body)).toEqual({ username: 'me', password: 'pass/word-1' });
    expect(requests[2].lines).toContain(line);
    expect(JSON.stringify(messages)).not.toMatch(/issued|word-1/);
  });

  test('is made again before the token expires, and once when it is refused', async () => {
    const auth = {
      ...login,
      format: 'form',
      body: { pw: '{password}' },
      expiresIn: '/ttl',
      renewOn: [403],
    };
    const state = { issued: 0, validFrom: 0 };
    const { client, requests, clock } = await setUp(auth, (response, { url, headers }) => {
      if (url === '/api/login') return json({ token: `t-${++state.issued}`, ttl: 600 })(response);
      json({}, Number(headers.authorization.at(-1)) >= state.validFrom ? 200 : 403)(response);
    });
    await client.call(items);
    await clock.sleep(570_000);
    await client.call(items);
    state.validFrom = 3;
    await client.call(items);
    expect(state.issued).toBe(3);
    state.validFrom = 9;
    await expect(client.call(items)).rejects.toMatchObject({ code: 'DENIED' });
    expect(state.issued).toBe(4);
    expect(`${requests[0].body}`).toBe('pw=pass%2Fword-1');
  });

  test('is made again for a denied query, but a denied mutation is not repeated', async () => {
    const graphql = 'mutation ($password: String!) { login(password: $password) }';
    const [token, denied] = [json({ token: TOKEN }), failure('FORBIDDEN')];
    const { client, requests } = await setUp(
      { ...login, graphql },
      token,
      denied,
      token,
      json({}),
      denied,
    );
    await client.call(list);
    await expect(client.call(save)).rejects.toMatchObject({ code: 'DENIED' });
    expect(JSON.parse(requests[2].body).variables).toEqual({ password: 'pass/word-1' });
    expect(requests).toHaveLength(5);
  });

  test.each([
    [json({ message: 'Wrong pass/word-1' }, 401), 'Wrong ***. Check the username and password'],
    [json({ session: null }), 'holds no token at /token. Check the username and password'],
  ])('that gives no token says what to change (%#)', async (reply, message) => {
    const { client } = await setUp(login, reply);
    await expect(client.call(items)).rejects.toMatchObject({
      code: 'DENIED',
      message: expect.stringContaining(message),
    });
  });
});
