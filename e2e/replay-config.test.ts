import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rest } from '@shelfsync/connector-rest';
import { json, serve } from '@shelfsync/test-support/loopback';
import { record } from '@shelfsync/testkit/test/recordings';
import nock from 'nock';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadConfig, sync } from '../entries/index.ts';
import { checkConformance, readRecording, replay } from '../entries/testkit.ts';
import { project } from './command.ts';

const recording = fileURLToPath(new URL('../fixtures/shopify/full', import.meta.url));
const settings = { shop: 'example.myshopify.com', accessToken: 'any-token' };
const OWN_MAPPING = {
  extends: 'shopify',
  mappings: [
    { sequence: 1, type: 'Element', table: 'item', field: 'description', source: 'handle' },
  ],
};
const descriptions = ({ rows }) => rows.item.map(({ description }) => description);

afterEach(() => {
  nock.cleanAll();
  vi.unstubAllEnvs();
});

describe("a user's own mapping on a built-in connector", () => {
  function setUp() {
    const web = {
      connector: 'shopify',
      ...settings,
      accessToken: `\${UNSET}`,
      mapping: 'own.json',
    };
    const other = { connector: 'bigcommerce' };
    return project({
      'own.json': OWN_MAPPING,
      'a.json': { database: `\${UNSET}`, connections: { web, other } },
    });
  }

  test.each([
    ['name and path', (path) => ({ connector: 'shopify', settings, mapping: path('own.json') })],
    [
      'name and rows',
      () => ({ connector: 'shopify', settings, mappings: { default: OWN_MAPPING } }),
    ],
    ['config file', (path) => ({ config: path('a.json'), connection: 'web' })],
    [
      'config object',
      (path) => ({
        config: {
          connections: { web: { connector: 'shopify', ...settings, mapping: path('own.json') } },
        },
      }),
    ],
    [
      'loaded config',
      async (path) => ({
        config: await loadConfig({
          file: path('a.json'),
          connections: ['web'],
          env: { UNSET: 'a.db' },
        }),
        connection: 'web',
      }),
    ],
  ])('replays by %s', async (_, options) => {
    expect(descriptions(await replay({ ...(await options(setUp().path)), recording }))).toContain(
      'apron',
    );
  });

  test('is checked for conformance', async () => {
    const options = { config: setUp().path('a.json'), connection: 'web', recording };
    expect((await checkConformance(options)).passed).toHaveLength(6);
  });

  test.each([
    [() => ({ connector: 'shopfy', settings }), 'Did you mean shopify?'],
    [() => ({ connector: 'shopify', settings, mapping: 'absent.yaml' }), 'there is no such file'],
    [(path) => ({ config: path('a.json') }), 'connections as "connection": web, other'],
    [() => ({}), 'either a connector with its settings, or a config'],
  ])('says what is wrong with the options (%#)', async (options, message) => {
    await expect(replay({ ...options(setUp().path), recording })).rejects.toThrow(message);
  });
});

const list = (name, more) => ({
  path: `/${name}`,
  records: '/data',
  paging: { type: 'page' },
  mapping: {
    tables: [
      {
        no: name === 'a' ? 50200 : 50201,
        name,
        key: ['id'],
        fields: [{ no: 1, name: 'id', type: 'text' }],
      },
    ],
    mappings: [
      { sequence: 1, type: 'RecordNode', source: '/data', table: name },
      { sequence: 2, type: 'Element', source: 'id', table: name, field: 'id' },
    ],
  },
  ...more,
});

/** One record to a page. A read of changes finds the last record alone. */
const serveLists = (lists) =>
  serve((response, { url, query }) => {
    const ids = lists[url[1]].slice(query.has('from') ? -1 : 0);
    const id = ids[Number(query.get('page')) - 1];
    json({ data: id ? [{ id }] : [] })(response);
  });

describe("a test's own interceptor", () => {
  async function setUp() {
    const { url, close } = await serveLists({ a: ['1'] });
    const functions = { a: list('a') };
    const { folders } = await record({ connector: rest, settings: { baseUrl: url, functions } });
    await close();
    return {
      connector: 'rest',
      settings: { baseUrl: 'https://shop.example', functions },
      recording: folders[0],
    };
  }

  test('answers before the recording, which still has the answer for a retry', async () => {
    const options = await setUp();
    const scope = nock('https://shop.example').get('/a?page=2').reply(503);
    const { run, rows } = await replay(options);
    expect([scope.isDone(), run.calls, rows.a, nock.pendingMocks()]).toEqual([
      true,
      4,
      [{ id: '1' }],
      [],
    ]);
  });

  test('may replace an answer and add a call, also with a proxy set', async () => {
    const options = await setUp();
    vi.stubEnv('HTTPS_PROXY', (await serve()).url);
    nock('https://shop.example')
      .get('/a?page=2')
      .reply(200, { data: [{ id: '2' }] })
      .get('/a?page=3')
      .reply(200, { data: [] });
    expect((await replay(options)).rows.a).toEqual([{ id: '1' }, { id: '2' }]);
    expect(nock.pendingMocks()).toEqual([]);
  });

  test('is not needed to keep replays of one origin apart', async () => {
    const options = await setUp();
    const edited = await readRecording(options.recording);
    edited.exchanges[1].response.body = Buffer.from('{"data":[{"id":"9"}]}');
    const both = await Promise.all([replay(options), replay({ ...options, recording: edited })]);
    expect(both.map(({ rows }) => rows.a)).toEqual([[{ id: '1' }], [{ id: '9' }]]);
  });
});

describe('a recording of several streams', () => {
  test('replays each in the mode that it ran in', async () => {
    // A scan of a is too long to be preferred to reading its changes, and one of b is not.
    const lists = { a: [...'abcdefghijk'], b: ['1', '2'] };
    const { url } = await serveLists(lists);
    const since = { param: 'from', format: 'unix' };
    const settings = {
      baseUrl: url,
      functions: { a: list('a', { since }), b: list('b', { since }) },
    };
    const before = () => {
      lists.a.push('z');
      lists.b.shift();
    };
    const { folders, rows, runs } = await record({ connector: rest, settings }, {}, { before });
    const modes = (run) => run.streams.map(({ mode }) => mode);
    expect(modes(runs[1])).toEqual(['incremental', 'full']);

    const replayed = await replay({ connector: rest, settings, recording: folders });
    expect([modes(replayed.run), replayed.rows]).toEqual([['incremental', 'full'], rows]);
    expect(replayed.run.counts).toMatchObject({ created: 1, deleted: 1 });
  });

  test('of the last release may hold second reads that are no longer made', async () => {
    const lists = { a: ['1', '2'], b: ['1'] };
    const { url } = await serveLists(lists);
    const settings = { baseUrl: url, functions: { a: list('a'), b: list('b') } };
    const { folders, rows } = await record(
      { connector: rest, settings },
      {},
      { before: () => lists.a.pop() },
    );
    const { exchanges, streams: _, ...head } = await readRecording(join(folders[1], 'web'));
    const ofB = exchanges.filter((exchange) => exchange.function === 'b');
    const again = (revision, more) => {
      const old = {
        ...head,
        revision,
        exchanges: [...exchanges, ...more.map((exchange) => ({ ...exchange }))],
      };
      return replay({ connector: rest, settings, recording: [folders[0], old] });
    };

    expect((await again(1, ofB)).rows).toEqual(rows);
    await expect(again(2, ofB)).rejects.toMatchObject({ code: 'REPLAY_UNUSED' });
    await expect(again(1, ofB.slice(1))).rejects.toMatchObject({ code: 'REPLAY_UNUSED' });
  });
});

test('a program syncs a config object, which is checked as a file is', async () => {
  const { url } = await serveLists({ a: ['1'] });
  const web = {
    connector: 'rest',
    baseUrl: url,
    storeId: 7,
    check: undefined,
    functions: { a: list('a') },
  };
  const config = { database: `file:${project().path('a.db')}`, connections: { web } };

  expect(await sync(config)).toMatchObject([{ status: 'succeeded', counts: { created: 1 } }]);
  expect(await sync(await loadConfig(config))).toMatchObject([{ counts: { unchanged: 1 } }]);
  await expect(loadConfig({ config: { ...config, profil: 'x' } })).rejects.toThrow(
    'config: profil: is not a known key',
  );
});
