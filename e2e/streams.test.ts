import { recordNode } from '@shelfsync/commerce/test/toy-store';
import { json, serve } from '@shelfsync/test-support/loopback';
import { expect, test } from 'vitest';
import { project } from './command.ts';

const items = (source) => ({
  mappings: [
    ...recordNode(10, source, 'item', [['no', 'sku']]),
    ...recordNode(20, source, 'item_extension', [['external_id', 'id']]),
  ],
});
const read = (path, more = {}) => ({
  path,
  records: '/data',
  mapping: items('/data/row'),
  ...more,
});

async function setUp(lists) {
  const server = await serve((response, { url }) => {
    const list = lists[url.split('?')[0]];
    json({ data: list }, list ? 200 : 500)(response);
  });
  const folder = project();
  const configure = (functions, more = {}) =>
    folder.write('shelfsync.config.yaml', {
      connections: {
        api: { connector: 'rest', baseUrl: server.url, retry: { attempts: 1 }, functions, ...more },
      },
    });
  return { ...folder, configure };
}

test('a rest connection syncs on when it gains a function or a field, but not another shop', async () => {
  const { run, configure } = await setUp({
    '/a': [{ id: 1, sku: 'A' }],
    '/b': [{ id: 2, sku: 'B' }],
  });
  const a = (query) => read('/a', { query: { shop: 1, fields: 'id,sku', ...query } });
  configure({ a: a() });
  expect((await run('sync')).code).toBe(0);

  configure({ a: a({ fields: 'id,price,sku', expand: 'brand' }), b: read('/b') });
  expect((await run('sync', '--json')).json.runs).toMatchObject([
    {
      status: 'succeeded',
      counts: { created: 1, unchanged: 1, deleted: 0 },
      streams: [{ name: 'a' }, { name: 'b' }],
    },
  ]);

  configure({ a: a({ shop: 2 }), b: read('/b') });
  expect(await run('sync')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('another store'),
  });
});

test('each function is a stream that fails, runs and is scheduled by itself', async () => {
  const lists = { '/a': [{ id: 1, sku: 'A' }], '/b': [{ id: 2, sku: 'B' }] };
  const { run, configure } = await setUp(lists);
  configure({ a: read('/a'), b: read('/b') }, { streams: { b: { schedule: '0 0 1 1 *' } } });
  await run('sync');
  Object.assign(lists, { '/a': undefined, '/b': [] });
  const { code, json: report } = await run('sync', '--json');
  expect([code, report.runs[0].streams]).toMatchObject([
    1,
    [{ status: 'failed' }, { status: 'succeeded', counts: { deleted: 1 } }],
  ]);

  expect((await run('sync', '--stream', 'b')).code).toBe(0);
  expect((await run('status', '--json')).json.connections).toMatchObject([
    {
      failures: 1,
      records: 1,
      streams: [
        { name: 'a', failures: 1, nextRunAt: null },
        { name: 'b', failures: 0, nextRunAt: expect.stringMatching(/-01-01T/) },
      ],
    },
  ]);
  expect(await run('sync', '--stream', 'c')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a, b'),
  });
  configure({ a: read('/a') }, { streams: { orders: true } });
  expect(await run('sync')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('streams.orders: is not a stream'),
  });
});
