import { readdirSync, readFileSync } from 'node:fs';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from './command.ts';

const TOKEN = 'archive-token-1';
const PDF = Buffer.from([0x25, 0x50, 0x44, 0x46, 0, 255, 13, 10]);
const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const manual = read('docs/api-functions.md');
const block = (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];
const { parts } = JSON.parse(read('examples/rest-catalogue/parts.json'));

/** A project in which the example catalogue can be synced, beside one more connection. */
async function withArchive(archive, more = {}) {
  const supplier = await serve((response, { query }) =>
    json({ parts: query.has('after') ? [] : parts })(response),
  );
  const config = parse(read('examples/rest-catalogue/shelfsync.config.yaml'));
  return project({
    'shelfsync.config.yaml': {
      ...config,
      ...more,
      connections: { ...config.connections, archive },
    },
    'parts.mapping.yaml': read('examples/rest-catalogue/parts.mapping.yaml'),
    '.env': `PARTS_URL=${supplier.url}\nPARTS_KEY=parts-key\nARCHIVE_TOKEN=${TOKEN}`,
    'sheet.pdf': PDF,
  });
}

async function setUp(functions, replies, more?) {
  const server = await serve(...replies);
  const archive = {
    connector: 'rest',
    baseUrl: server.url,
    auth: { type: 'bearer', token: TOKEN },
    functions,
  };
  return { ...server, ...(await withArchive(archive, more)) };
}

test("the manual's dry run prints what the manual shows", async () => {
  const { run } = await withArchive(parse(block('yaml')).connections.archive);
  await run('sync', 'supplier');
  const [command, ...shown] = block('console').split('\n');
  expect(await run(...command.split(' ').slice(2))).toMatchObject({
    code: 0,
    stdout: shown.join('\n'),
  });
});

test('a file goes out with values from stored rows, a param and a plugin', async () => {
  const variables = [
    {
      sequence: 10,
      scope: 'contentHeader',
      name: 'Content-Disposition',
      value: 'attachment; filename="document.pdf"',
    },
    {
      sequence: 20,
      scope: 'contentHeader',
      name: 'X-Item',
      row: { table: 27, field: 1 },
      ifNull: 'omit',
    },
    {
      sequence: 30,
      scope: 'query',
      name: 'finish',
      template: '{item_variant.description} at {unit_price}',
    },
    {
      sequence: 40,
      scope: 'header',
      name: 'X-Signature',
      param: 'note',
      processor: 'sign',
      options: { key: 'key' },
    },
  ];
  const { run, write, requests } = await setUp(
    { upload: { method: 'POST', path: '/documents', variables } },
    [json({ id: 7 }, 201)],
    { plugins: ['./sign.mjs'] },
  );
  write('sign.mjs', read('examples/plugins/processors.mjs'));
  expect((await run('sync')).code).toBe(0);

  const upload = [
    'call',
    'archive',
    'upload',
    '--file',
    'sheet.pdf',
    '--param',
    'note=The quick brown fox jumps over the lazy dog',
  ];
  const result = await run(
    ...upload,
    '--row',
    '27:hinge-75',
    '--row',
    'item_variant:HINGE-75,BRASS',
    '--json',
  );
  expect(result.json).toMatchObject({ status: 201, body: { id: 7 } });
  expect(requests[0]).toMatchObject({
    url: '/documents?finish=Polished%20brass%20at%204.2',
    body: PDF,
  });
  expect(requests[0].lines).toEqual(
    expect.arrayContaining([
      'Content-Disposition: attachment; filename="document.pdf"',
      'X-Item: HINGE-75',
      'X-Signature: f7bc83f430538424b13298e6aa6fb143ef4d59a14946175997479dbc2d1a3cd8',
    ]),
  );

  expect(await run(...upload, '--row', 'item:NONE')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('item has no row'),
  });
  expect(await run(...upload, '--row', '5401:HINGE-75')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('item_no,code'),
  });
  expect(requests).toHaveLength(1);
});

test('a list takes its paging parameters, and a static number keeps its spelling', async () => {
  const { run, write, url } = await setUp({}, []);
  write(
    'other.yaml',
    `connections:
      shop:
        connector: rest
        baseUrl: ${url}
        functions:
          list: { path: /l, paging: { type: page }, variables: [{ scope: query, name: v, value: 2.10 }] }`,
  );
  const { json } = await run(
    'call',
    'shop',
    'list',
    '--param',
    'page=3',
    '--dry-run',
    '--json',
    '-c',
    'other.yaml',
  );
  expect(json.request.url).toBe(`${url}/l?v=2.10&page=3`);
});

describe('the response', () => {
  const functions = { get: { path: '/files/a%20b.bin' } };

  test('is printed as UTF-8, with every digit and without the token', async () => {
    const body = Buffer.from(`{"n":9007199254740993,"s":"é ${TOKEN}"}`, 'latin1');
    const { run } = await setUp(functions, [
      raw(body, 200, { 'Content-Type': 'application/json; charset=iso-8859-1' }),
    ]);
    expect((await run('call', 'archive', 'get')).stdout).toBe('{"n":9007199254740993,"s":"é ***"}');
  });

  test('stays bytes, with a warning, when its charset does not fit', async () => {
    const { run } = await setUp(functions, [
      raw(Buffer.from([0xe9]), 200, { 'Content-Type': 'text/plain' }),
    ]);
    const { json, stderr } = await run('call', 'archive', 'get', '--json');
    expect(json).toMatchObject({ body: '6Q==', encoding: 'base64' });
    expect(stderr).toContain('charset does not fit');
  });

  test('is saved in a folder under a safe name, and replaces nothing', async () => {
    const named = (name) => raw(PDF, 200, { 'Content-Disposition': name });
    const replies = [
      named('attachment; filename="../../a.pdf"'),
      named("attachment; filename*=utf-8''a.pdf; filename=b.pdf"),
      raw(PDF),
    ];
    const { run, path } = await setUp(functions, replies);
    for (const _ of replies) await run('call', 'archive', 'get', '--output', 'out/');
    expect(readdirSync(path('out')).sort()).toEqual(['a b.bin', 'a-2.pdf', 'a.pdf']);
    expect(readFileSync(path('out/a.pdf'))).toEqual(PDF);
  });

  test('is not saved when the call fails', async () => {
    const { run, folder } = await setUp(functions, [json({ message: `${TOKEN} expired` }, 401)]);
    const { code, stderr } = await run('call', 'archive', 'get', '--output', 'a.bin');
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/401 Unauthorized: \*\*\* expired\. Check auth\.token\.\n$/),
    ]);
    expect(readdirSync(folder)).not.toContain('a.bin');
  });
});

test.each([
  [['sned'], 'Did you mean send?'],
  [['send', '--param', 'noet=a'], 'Did you mean note?'],
  [['send', '--param', 'note=a\nb'], 'header variable X-Note holds a line break'],
  [['send', '--row', 'item:A'], 'run "shelfsync sync" first'],
  [['send', '--output', 'sheet.pdf/a'], 'Nothing was sent'],
])('%j is bad usage, and sends nothing', async (args, reason) => {
  const send = {
    method: 'POST',
    path: '/',
    variables: [{ scope: 'header', name: 'X-Note', param: 'note' }],
  };
  const { run, requests } = await setUp({ send }, []);
  expect(await run('call', 'archive', ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(reason),
  });
  expect(requests).toEqual([]);
});

test('without a function it lists them, and a list is called as a sync calls it', async () => {
  const paging = { type: 'offset', param: 'skip', size: 20, sizeParam: 'take' };
  const { run } = await setUp(
    {
      plain: { path: '/plain?key=k3y', paging },
      posted: {
        method: 'POST',
        path: '/posted',
        paging,
        variables: [{ scope: 'body', name: 'at', param: 'skip' }],
      },
      graph: { graphql: 'query ($skip: Int, $take: Int) { a }', paging },
    },
    [],
  );
  const sent = async (...args) =>
    (await run('call', 'archive', ...args, '--dry-run', '--json')).json.request;

  expect((await run('call', 'archive', '--json')).json.functions).toEqual([
    { name: 'plain', method: 'GET', path: '/plain', params: ['take', 'skip'] },
    { name: 'posted', method: 'POST', path: '/posted', params: ['skip', 'take'] },
    { name: 'graph', method: 'POST', path: '', params: ['skip', 'take'] },
  ]);
  expect((await sent('plain')).url).toMatch(/&take=20&skip=0$/);
  expect((await sent('posted', '--param', 'skip=40')).body).toBe('{"at":40}');
  expect(JSON.parse((await sent('graph', '--param', 'skip=40')).body).variables).toEqual({
    skip: 40,
    take: 20,
  });
});
