import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConnector, z } from '@shelfsync/connector-kit';
import { rest } from '@shelfsync/connector-rest';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { filesIn, record } from '@shelfsync/testkit/test/recordings';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readRecording, replay } from '../entries/testkit.ts';

const KEY = 'key/with+signs-0123';
const settings = { key: KEY };
const page = (name = 'Café') => ({ products: [{ id: 1, name }] });
const names = ({ rows }) => rows.item.map((item) => item.description);

const list = (client, limit = 50) =>
  client.call({ name: 'list', path: '/products', query: { limit } });

/** A connector whose scan is `read`, which gives the one page. */
function shop(read = list, extra = {}) {
  return defineConnector({
    name: 'shop',
    settings: z.object({ key: z.string() }),
    api: ({ key }) => ({
      baseUrl: 'https://shop.example/v1',
      auth: { type: 'apiKey', in: 'query', name: 'key', key },
    }),
    mapping: {
      mappings: [
        { sequence: 10, type: 'TableNode', source: '/products' },
        {
          sequence: 20,
          type: 'RecordNode',
          source: '/products/product',
          table: 27,
          parentSequence: 10,
        },
        { sequence: 21, type: 'Element', source: '/products/product/id', table: 27, field: 1 },
        { sequence: 22, type: 'Element', source: '/products/product/name', table: 27, field: 3 },
      ],
    },
    describe: async () => ({ id: 'shop' }),
    async *scan({ client }) {
      yield { document: (await read(client)).document };
    },
    ...extra,
  });
}

async function recorded(connector, ...replies) {
  const server = await serve(...replies);
  const { folders, runs } = await record({ connector, settings, baseUrl: server.url });
  await server.close();
  const recording = folders[0];
  return { recording, run: runs[0], files: filesIn(join(recording, 'web')) };
}

describe('a recording', () => {
  it('is an index and a file for each body, with every digit kept', async () => {
    const body = '{"products":[{"id":9007199254740993,"name":"a","price":1.10}]}';
    const headers = { 'Content-Type': 'application/json', 'X-Total': '1', 'X-Request-Id': 'r1' };
    const { files } = await recorded(shop(), raw(body, 200, headers));

    expect(JSON.parse(files['recording.json'])).toEqual({
      format: 'shelfsync-recording',
      version: 1,
      revision: 2,
      connector: 'shop',
      connection: 'web',
      mode: 'full',
      exchanges: [
        {
          function: 'list',
          request: { method: 'GET', url: '/v1/products?limit=50&key=***' },
          response: {
            status: 200,
            headers: { 'content-type': 'application/json', 'x-total': '1' },
            bodyFile: '001-list.json',
          },
        },
      ],
    });
    expect(files['001-list.json']).toContain('\n      "id": 9007199254740993,\n');
    expect(files['001-list.json']).toContain('"price": 1.10\n');
  });

  it('holds no secret, in any place or form', async () => {
    const [cookie, pin] = ['c00kie-0123456789', 'p1n-0123456789'];
    const echo = {
      ...page(),
      early: pin,
      url: `https://files.example/a?Expires=1777777&X-Amz-Signature=s1gnature&k=${encodeURIComponent(KEY)}`,
      base64: btoa(KEY),
      [KEY]: cookie,
    };
    const read = async (client) => {
      const first = await list(client);
      for (const name of ['json', 'xml', 'utf16']) {
        await client.call(
          { name, method: 'POST', path: '/more' },
          { body: { pin: 'p1n', note: KEY } },
        );
      }
      return first;
    };
    const connector = shop(read, { secrets: ['pin'] });
    const { recording, files } = await recorded(
      connector,
      json(echo, 200, { 'Set-Cookie': `id=${cookie}; Path=/`, 'X-Echo': KEY }),
      json({ pin: { text: pin, digits: 987654 } }),
      raw('<a><pin>p1n</pin></a>', 200, { 'Content-Type': 'text/xml' }),
      raw(Buffer.from(`\ufeff["${KEY}"]`, 'utf16le'), 200, { 'Content-Type': 'application/json' }),
    );

    const saved = Object.values(files).join().replaceAll('\0', '');
    expect(saved).not.toMatch(/signs|c00kie|p1n|987654|s1gnature|1777777/);
    expect(saved).not.toContain(btoa(KEY));
    expect(names(await replay({ connector, settings: { key: '1' }, recording }))).toEqual(['Café']);
  });

  it.each([
    ['compressed', gzipSync(JSON.stringify(page())), { 'Content-Encoding': 'gzip' }],
    [
      'Latin-1',
      Buffer.from(JSON.stringify(page()), 'latin1'),
      { 'Content-Type': 'application/json; charset=iso-8859-1' },
    ],
    ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(page())}`, 'utf16le'), {}],
    ['doubly labelled', JSON.stringify(page()), { 'Content-Type': ['text/json', 'text/json'] }],
  ])('keeps a %s body readable', async (_, body, headers) => {
    const { recording } = await recorded(shop(), raw(body, 200, headers));
    expect(names(await replay({ connector: shop(), settings, recording }))).toEqual(['Café']);
  });

  it('keeps every byte of a download, behind a redirect to another host', async () => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const files = await serve(raw(bytes));
    const path = join(scratchFolder(), 'download');
    const connector = shop(async (client) => {
      await client.download(`${client.baseUrl}/export`, path, { bytes: 256 });
      return list(client);
    });
    const { recording } = await recorded(
      connector,
      raw('', 302, { Location: `${files.url}/a?sig=1234` }),
      json(page()),
    );
    rmSync(path);

    await replay({ connector, settings, recording });
    expect(readFileSync(path)).toEqual(bytes);
    expect(files.requests).toHaveLength(1);
  });

  it('is the same whichever of two calls is sent first', async () => {
    const inOrder = (...limits) =>
      shop(async (client) => (await Promise.all(limits.map((limit) => list(client, limit))))[0]);
    const [one, other] = [
      await recorded(inOrder(9, 10), json(page())),
      await recorded(inOrder(10, 9), json(page())),
    ];
    expect(other.files).toEqual(one.files);
  });

  it('of a YAML connector is the same on another day, links and Unix times included', async () => {
    const products = {
      path: '/products',
      records: '/products',
      paging: { type: 'link' },
      since: { param: 'from', format: 'unix' },
      mapping: shop().mapping,
    };
    async function recordOn(date) {
      const server = await serve((response, { url, query }) => {
        const next = `<${server.url}${url}${url.includes('?') ? '&' : '?'}page=2>; rel="next"`;
        const body = query.has('page') ? { products: [{ id: 2, name: 'Last' }] } : page();
        json(body, 200, { Date: date, ...(!query.has('page') && { Link: next }) })(response);
      });
      const settings = { baseUrl: server.url, functions: { products } };
      return (await record({ connector: rest, settings }, {}, { mode: 'incremental' })).folders[1];
    }
    const recording = await recordOn('Sun, 01 Mar 2026 10:00:00 GMT');
    expect(filesIn(await recordOn('Mon, 02 Mar 2026 11:00:00 GMT'))).toEqual(filesIn(recording));

    const settings = { baseUrl: 'https://shop.example', functions: { products } };
    const replayed = await replay({ connector: rest, settings, recording });
    expect(replayed.run.mode).toBe('incremental');
    expect(names(replayed)).toEqual(['Café', 'Last']);
  });

  it('replaces an older one, and leaves other files alone', async () => {
    const { url } = await serve(json({}, 500), json(page()));
    const folder = scratchFolder();
    const before = () => writeFileSync(join(folder, 'web/README.md'), 'Simulated.');
    await record({ connector: shop(), settings, baseUrl: url }, { folder }, { folder, before });
    expect(Object.keys(filesIn(join(folder, 'web'))).sort()).toEqual([
      '001-list.json',
      'README.md',
      'recording.json',
    ]);
  });
});

describe('a replay', () => {
  const twice = shop(async (client) => (await list(client)) && list(client));

  it('answers repeats in order, and does not wait', async () => {
    const { recording } = await recorded(
      twice,
      json({}, 429, { 'Retry-After': '600' }),
      json(page('First')),
      json(page('Second')),
    );
    expect(names(await replay({ connector: twice, settings, recording }))).toEqual(['Second']);
  });

  it('shows how an unexpected request differs, without its secret', async () => {
    const { recording } = await recorded(shop(), json(page()));
    await expect(
      replay({ connector: shop((client) => list(client, 99)), settings, recording }),
    ).rejects.toThrow(
      'list: GET https://shop.example/v1/products?limit=99&key=*** is not in the recording: ' +
        'compared with the nearest, call 1 (list), query limit is "99", but was "50".',
    );
    await expect(replay({ connector: twice, settings, recording })).rejects.toThrow(
      'repeats call 1 (list) more often than was recorded',
    );
  });

  it('fails on an unexpected request whose error the connector swallows', async () => {
    const { recording } = await recorded(shop(), json(page()));
    const connector = shop((client) => list(client, 99).catch(() => list(client)));
    await expect(replay({ connector, settings, recording })).rejects.toMatchObject({
      code: 'REPLAY_UNEXPECTED_REQUEST',
    });
  });

  it('fails on an unused call, unless that is allowed', async () => {
    const { recording } = await recorded(twice, json(page()));
    const options = { connector: shop(), settings, recording };
    await expect(replay(options)).rejects.toThrow('never made: call 2 (list).');
    expect(names(await replay({ ...options, allowUnused: true }))).toEqual(['Café']);
  });

  it('fails as the recorded run did, or gives that run', async () => {
    const { recording } = await recorded(shop(), json({}, 401));
    const options = { connector: shop(), settings, recording };
    await expect(replay(options)).rejects.toThrow(/run failed: .* answered 401/);
    expect((await replay({ ...options, allowFailure: true })).run.errorCode).toBe('DENIED');
  });

  it("blocks a connector's own fetch, and then gives the network back", async () => {
    const { recording } = await recorded(shop(), json(page()));
    const server = await serve(json({}));
    const { request } = http;
    const connector = shop(async (client) => (await fetch(server.url)) && list(client));

    await expect(replay({ connector, settings, recording })).rejects.toThrow(
      /Disallowed net connect/,
    );
    expect(server.requests).toEqual([]);
    expect(http.request).toBe(request);
    expect((await fetch(server.url)).status).toBe(200);
  });

  it("leaves the test's own nock as it was", async () => {
    const { recording } = await recorded(shop(), json(page()));
    const { url } = await serve(json({}));
    const { default: nock } = await import('nock');
    if (!nock.isActive()) nock.activate();
    nock.disableNetConnect();
    onTestFinished(() => {
      nock.enableNetConnect();
      nock.restore();
    });

    expect(names(await replay({ connector: shop(), settings, recording }))).toEqual(['Café']);
    await expect(fetch(url)).rejects.toThrow(/Disallowed net connect/);
  });

  it('takes a recording that the test has edited', async () => {
    const recording = await readRecording((await recorded(shop(), json(page()))).recording);
    recording.exchanges[0].response.body = Buffer.from(JSON.stringify(page('Edited')));
    expect(names(await replay({ connector: shop(), settings, recording }))).toEqual(['Edited']);
  });

  it.each([
    [{ version: 2 }, /format version 2.*Update shelfsync/],
    [{ connector: 'other' }, /was made with other/],
    [
      { exchanges: [{ request: {} }] },
      /recording.json cannot be replayed: \/exchanges\/0\/request\/method/,
    ],
    [{ exchanges: [{ response: { status: 'ok' } }] }, /response\/status: .*expected number/],
    [{ format: 'other' }, /not a recording/],
  ])('refuses an index with %j', async (change, message) => {
    const { recording, files } = await recorded(shop(), json(page()));
    const index = { ...JSON.parse(files['recording.json']), ...change };
    writeFileSync(join(recording, 'web/recording.json'), JSON.stringify(index));
    await expect(replay({ connector: shop(), settings, recording })).rejects.toThrow(message);
  });

  it('says how to make a recording that is missing', async () => {
    await expect(readRecording(scratchFolder())).rejects.toThrow(
      /holds no recording.*sync --record/,
    );
  });
});

describe("another tool's file", () => {
  const text = JSON.stringify(page());
  const path = '/v1/products?key=their-own-key&limit=50';

  function replayFile(content) {
    const recording = join(scratchFolder(), 'saved');
    writeFileSync(recording, JSON.stringify(content));
    return replay({ connector: shop(), settings, recording });
  }

  const entry = (content, headers = {}, method = 'GET') => ({
    request: { method, url: `https://shop.example${path}` },
    response: {
      status: 200,
      headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
      content,
    },
  });

  it.each([
    [
      'text that was once compressed Latin-1',
      { text },
      {
        'Content-Encoding': 'br',
        'Content-Length': '7',
        'Content-Type': 'application/json; charset=latin1',
      },
    ],
    [
      'base64',
      { text: Buffer.from(text).toString('base64'), encoding: 'base64' },
      { ':status': '200', 'x-note': 'отчёт' },
    ],
    [
      'base64 still compressed',
      { text: gzipSync(text).toString('base64'), encoding: 'base64' },
      { 'content-encoding': 'gzip' },
    ],
  ])('in HAR replays %s, past what else a browser saved', async (_, content, headers) => {
    const entries = [
      entry({}, {}, 'OPTIONS'),
      entry({ mimeType: 'image/png', size: 9 }),
      entry(content, headers),
    ];
    expect(names(await replayFile({ log: { entries } }))).toEqual(['Café']);
  });

  it('in HAR is refused if it was saved without content', async () => {
    await expect(replayFile({ log: { entries: [entry({ size: 40 })] } })).rejects.toThrow(
      /Save the HAR file with content/,
    );
  });

  it.each([
    ['JSON', text, { 'Content-Type': 'application/json' }],
    ['gzip', gzipSync(text), { 'Content-Encoding': 'gzip' }],
    ['Latin-1', Buffer.from(text, 'latin1'), { 'Content-Type': 'text/json; charset=latin1' }],
  ])("from nock's recorder replays %s", async (_, body, headers) => {
    const { url } = await serve(raw(body, 200, headers));
    const { default: nock } = await import('nock');
    nock.restore();
    nock.recorder.rec({ output_objects: true, dont_print: true });
    await new Promise((resolve) =>
      http.get(url + path, (response) => response.resume().on('end', resolve)),
    );
    await expect.poll(() => nock.recorder.play()).toHaveLength(1);
    const definitions = nock.recorder.play();
    nock.restore();
    nock.recorder.clear();

    expect(names(await replayFile(definitions))).toEqual(['Café']);
  });
});
