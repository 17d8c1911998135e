import { setTimeout } from 'node:timers/promises';
import { createClient, skippingClock } from '@shelfsync/http';
import { json, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, test } from 'vitest';
import { rest } from './index.ts';

const mapping = 'a.yaml';
const paging = { type: 'page' };

async function setUp(written, ...replies) {
  const server = await serve(...replies);
  const waits = [];
  const settings = rest.settings.parse({ baseUrl: server.url, ...written });
  const client = createClient(rest.api(settings), {
    clock: skippingClock({ now: () => 0 }),
    onWait: ({ ms }) => waits.push(ms),
  });
  const urls = () => server.requests.splice(0).map(({ url }) => url);
  return { context: { settings, client, warn() {} }, urls, waits };
}

/** Reads every stream in turn, as a sync does. */
async function* readAll(method, context, ...args) {
  for (const stream of Object.values(rest.streams(context.settings)))
    yield* stream[method](context, ...args);
}

async function collect(pages) {
  const found = [];
  for await (const page of pages) found.push(page);
  return found;
}

const onePage = (response, { query }) =>
  json(query.get('page') === '2' || query.has('after') ? [] : [{ id: 1 }])(response);

test('each function with a mapping is a stream, which resumes at its own checkpoint', async () => {
  const functions = {
    a: { path: '/a', mapping },
    send: { path: '/send' },
    b: { path: '/b', mapping, paging },
  };
  const { context, urls } = await setUp({ functions }, onePage);
  const pages = await collect(readAll('scan', context));
  expect(pages.map((page) => page.mapping)).toEqual(['a', 'b', 'b']);
  expect(urls()).toEqual(['/a', '/b?page=1', '/b?page=2']);
  await collect(
    rest.streams(context.settings).b.scan({ ...context, checkpoint: pages[1].checkpoint }),
  );
  expect(urls()).toEqual(['/b?page=2']);
});

test('the time of a changes read goes out in the stated format, and a scan sends none', async () => {
  const functions = {
    a: { path: '/a', mapping, since: 'from' },
    b: { path: '/b', mapping, since: { param: 't', format: 'unix' } },
    c: {
      path: '/c',
      mapping,
      since: 't',
      variables: [{ scope: 'query', name: 'q', template: 'at>{t}' }],
    },
  };
  const { context, urls } = await setUp({ functions }, onePage);
  await collect(readAll('changes', context, '2026-01-01T00:00:00Z'));
  expect(urls()).toEqual([
    '/a?from=2026-01-01T00:00:00Z',
    '/b?t=1767225600',
    '/c?q=at%3E2026-01-01T00:00:00Z',
  ]);
  await collect(readAll('scan', context));
  expect(urls()).toEqual(['/a', '/b', '/c']);
});

test('only lists that can skip a record are read again before a deletion', async () => {
  const functions = {
    a: { path: '/a', mapping, paging: { type: 'lastId', param: 'after' } },
    b: { path: '/b', mapping, paging },
  };
  const { context, urls } = await setUp({ functions }, onePage);
  for (const stream of Object.values(rest.streams(context.settings))) {
    if (!stream.isScanExact) await collect(stream.readByIds(context, ['1']));
  }
  expect(urls()).toEqual(['/b?page=1', '/b?page=2']);
});

test('errors beside the data fail the read', async () => {
  const functions = { a: { path: '/a', mapping, records: '/data' } };
  const replies = [
    json({ data: [], errors: [] }),
    json({ data: [], errors: [{ message: 'Shard down' }] }),
  ];
  const { context } = await setUp({ functions, errors: '/errors' }, ...replies);
  expect(await collect(readAll('scan', context))).toHaveLength(1);
  await expect(collect(readAll('scan', context))).rejects.toThrow('Shard down');
});

test.each(['20', '1767225620', '1767225620000'])(
  'a rate limit that resets at %s is waited for',
  async (reset) => {
    const headers = {
      'X-RateLimit-Remaining': '0',
      'X-RateLimit-Reset': reset,
      Date: 'Thu, 01 Jan 2026 00:00:00 GMT',
    };
    const { context, waits } = await setUp(
      { functions: { a: { path: '/a', mapping, paging } } },
      json([{ id: 1 }], 200, headers),
      json([]),
    );
    await collect(readAll('scan', context));
    expect(waits).toEqual([20_010]);
  },
);

describe('describe', () => {
  test('calls nothing on a connection that is only for calls, unless it names a check', async () => {
    const functions = { send: { method: 'POST', path: '/send' }, ping: { path: '/ping' } };
    const silent = await setUp({ functions });
    await rest.describe(silent.context);
    expect(silent.urls()).toEqual([]);
    const checked = await setUp(
      { functions, check: 'ping', auth: { type: 'bearer', token: 'wrong' } },
      json({}, 401),
    );
    await expect(rest.describe(checked.context)).rejects.toThrow('Check auth.token.');
  });

  test('the store id follows what is read, and not the credentials', async () => {
    const { context } = await setUp({ functions: {} }, onePage);
    const idOf = async (fn, more?) => {
      const functions = { a: { path: '/a', mapping, ...fn } };
      const settings = rest.settings.parse({ ...context.settings, functions, ...more });
      return (await rest.describe({ ...context, settings })).id;
    };
    const different = [
      await idOf({}),
      await idOf({ path: '/b' }),
      await idOf({ query: { brand: 1 } }),
      await idOf({}, { headers: { 'X-Shop': 'b' } }),
    ];
    expect(new Set(different).size).toBe(4);
    const alike = {
      auth: { type: 'bearer', token: 'another' },
      headers: { 'X-Auth-Token': 'another' },
    };
    expect(await idOf({ paging }, alike)).toBe(different[0]);
    expect(await idOf({}, { storeId: 'mine' })).toBe('mine');
  });
});

test.each([
  [{ scope: 'query', name: 'a' }, 'needs a value'],
  [{ scope: 'query', name: 'a', row: { table: 27 }, value: '{no}' }, 'as a template'],
  [{ scope: 'path', name: 'id', param: 'id' }, 'add {id} to it'],
])('the variable %j is refused', (variable, reason) => {
  const functions = { a: { path: '/a', variables: [variable] } };
  const { error } = rest.settings.safeParse({ baseUrl: 'https://api.example', functions });
  expect(error.issues).toMatchObject([
    { path: ['functions', 'a', 'variables', 0], message: expect.stringContaining(reason) },
  ]);
});

test.each([
  ['scan', true],
  ['changes', false],
])('with parallelCalls, numbered pages of %s overlap: %s', async (method, overlaps) => {
  let [waiting, most] = [0, 0];
  const functions = {
    a: { path: '/a', mapping, paging: { ...paging, size: 1 }, since: { param: 'since' } },
  };
  const { context } = await setUp({ functions }, async (response, { query }) => {
    const id = Number(query.get('page'));
    most = Math.max(most, ++waiting);
    await setTimeout(10);
    waiting--;
    json(id <= 9 ? [{ id }] : [])(response);
  });
  const found = await collect(
    readAll(method, { ...context, parallelCalls: 4 }, '2030-01-01T00:00:00Z'),
  );
  expect(found.flatMap(({ records }) => records.map(({ id }) => id))).toEqual([
    1, 2, 3, 4, 5, 6, 7, 8, 9,
  ]);
  expect(most > 1).toBe(overlaps);
});
