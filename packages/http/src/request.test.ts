import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { parseContentDisposition } from '@shelfsync/headers';
import { json, raw, serve } from '@shelfsync/test-support/loopback';
import busboy from 'busboy';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { createClient, skippingClock } from './index.ts';

const folder = mkdtempSync(join(tmpdir(), 'shelfsync-request-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return { path: join(folder, name) };
}

const BINARY = Buffer.from([0, 255, 13, 10, 45, 45, 0xe9]);
const fields = [
  { no: 1, name: 'no' },
  { no: 18, name: 'unit_price' },
  { no: 1217, name: 'gtin' },
];
const item = (no) => ({
  table: { no: 27, name: 'item', fields },
  values: { no, unit_price: 12.5, gtin: null },
});

/** What a real server receives. */
async function send(fn, inputs = {}, { api = {}, ...options } = {}) {
  const { url, requests } = await serve();
  await createClient({ baseUrl: `${url}/v1/`, ...api }, options).call(
    { name: 'fn', path: '/x', ...fn },
    inputs,
  );
  return requests[0];
}

const post = (variables, inputs = { body: {} }, options?) =>
  send({ method: 'POST', variables }, inputs, options);
const content = (name, source) => ({ scope: 'contentHeader', name, ...source });
const linesOf = ({ lines }, pattern) => lines.filter((line) => pattern.test(line));

describe('the URL', () => {
  test('a path value cannot leave its segment', async () => {
    const variables = [{ scope: 'path', name: 'no', row: { table: 27, field: 1 } }];
    const { url } = await send(
      { path: 'a/{no}/{id}', variables },
      { params: { id: 'é?#' }, rows: [item('../B C')] },
    );
    expect(url).toBe('/v1/a/..%2FB%20C/%C3%A9%3F%23');
  });

  test.each(['', '.', '..', undefined])('%j is refused as a path value', async (id) => {
    await expect(send({ path: '/a/{id}' }, { params: { id } })).rejects.toMatchObject({
      code: 'INVALID_REQUEST',
    });
  });

  test('a query keeps colons and commas, and escapes the rest', async () => {
    const query = { 'id:in': [1, 2], at: '2026-01-02T03:04:05+01:00', q: 'a&b c', none: undefined };
    expect((await send({}, { query })).url).toBe(
      '/v1/x?id:in=1,2&at=2026-01-02T03:04:05%2B01:00&q=a%26b%20c',
    );
  });

  test('variables follow their sequence, may repeat a name, and replace a fixed parameter', async () => {
    const variables = [
      { sequence: 20, scope: 'query', name: 'tag', value: 'b' },
      { sequence: 10, scope: 'query', name: 'tag', value: 'a' },
      { scope: 'query', name: { template: 'f[{kind}]' }, param: 'size', value: 'M' },
    ];
    const { url } = await send(
      { path: '/x?tag=0&k=1', query: { tag: 'z' }, variables },
      { params: { kind: 'size' } },
    );
    expect(url).toBe('/v1/x?k=1&tag=a&f%5Bsize%5D=M&tag=b');
  });
});

describe('values', () => {
  const body = (name, source) => ({ scope: 'body', name, ...source });

  test('types are checked, and numbers keep every digit', async () => {
    const variables = [
      body('id', { param: 'id', type: 'integer' }),
      body('price.net', { param: 'net', type: 'decimal' }),
      body('price.label', { row: { table: 'item', field: 'unit_price' }, type: 'text' }),
      body('lines[0].on', { param: 'on', type: 'boolean' }),
      body('tags[]', { value: 'a' }),
      body('tags[]', { template: '{{{item.no}}}' }),
      body('a\\.b', { value: { c: 1 } }),
    ];
    const sent = await post(variables, {
      params: { id: '9007199254740993', net: '+01.10', on: 'TRUE' },
      rows: [item('A')],
    });
    expect(`${sent.body}`).toBe(
      '{"id":9007199254740993,"price":{"net":1.10,"label":"12.5"},"lines":[{"on":true}],"tags":["a","{A}"],"a.b":{"c":1}}',
    );
    expect(sent.headers['content-type']).toBe('application/json');
  });

  test.each([
    ['integer', '1.5'],
    ['decimal', '1,5'],
    ['boolean', 'maybe'],
  ])('a bad %s names its variable', async (type, value) => {
    await expect(post([body('n', { sequence: 30, type, value })])).rejects.toThrow(
      `fn: body variable n (sequence 30): "${value}" is not`,
    );
  });

  test('ifNull omits, empties or refuses', async () => {
    const gtin = (name, more) => body(name, { row: { table: 27, field: 1217 }, ...more });
    const inputs = { rows: [item('A')] };
    const sent = await post(
      [gtin('a'), gtin('b', { ifNull: 'empty' }), gtin('c', { ifNull: 'empty', type: 'integer' })],
      inputs,
    );
    expect(`${sent.body}`).toBe('{"b":"","c":null}');
    await expect(post([gtin('d', { ifNull: 'error' })], inputs)).rejects.toThrow(
      'item.gtin is null',
    );
  });

  test('a field that the table lacks is never taken for null', async () => {
    await expect(
      post([body('a', { row: { table: 27, field: 2 } })], { rows: [item('A')] }),
    ).rejects.toThrow('table item has no field 2');
  });

  test('a processor gets the value, its options, the params and the rows', async () => {
    const processors = {
      tag: async (value, { options, parameters, rows }) =>
        [value, options, parameters.b, rows.item.no].join(),
    };
    const variables = [body('t', { param: 'a', processor: 'tag', options: 'o' })];
    const sent = await post(
      variables,
      { params: { a: 1, b: 2 }, rows: [item('A')] },
      { processors },
    );
    expect(`${sent.body}`).toBe('{"t":"1,o,2,A"}');
    await expect(post(variables)).rejects.toThrow('no processor "tag"');
  });

  test('XML and forms escape what they hold', async () => {
    const variables = [body('item.@no', { value: 'A"1' }), body('item.name', { value: '<é & b>' })];
    const xml = await send({ method: 'PUT', body: 'xml', variables });
    expect(`${xml.body}`).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><item no="A&quot;1"><name>&lt;é &amp; b&gt;</name></item>',
    );
    const form = await send({ method: 'PUT', body: 'form', variables });
    expect(`${form.body}`).toBe('item.%40no=A%221&item.name=%3C%C3%A9+%26+b%3E');
    expect([xml, form].map(({ headers }) => headers['content-type'])).toEqual([
      'application/xml',
      'application/x-www-form-urlencoded',
    ]);
  });
});

describe('content headers', () => {
  test('each replaces any header of its name, in sequence order, and authorization comes last', async () => {
    const variables = [
      content('CONTENT-TYPE', { sequence: 20, value: 'application/vnd.b+json' }),
      content('content-type', { sequence: 10, value: 'application/vnd.a+json' }),
      content('content-language', { value: 'fr' }),
      content('authorization', { value: 'mine' }),
    ];
    const api = {
      headers: { 'Content-Language': 'en' },
      auth: { type: 'bearer', token: 'the-token' },
    };
    const sent = await post(variables, undefined, { api });
    expect(
      linesOf(sent, /^(content-[tl][ya]|auth)/i)
        .map((line) => line.toLowerCase())
        .sort(),
    ).toEqual([
      'authorization: bearer the-token',
      'content-language: fr',
      'content-type: application/vnd.b+json',
    ]);
  });

  test('an empty one is left out with its default, and an omitted one leaves the default', async () => {
    const empty = await post([
      content('Content-Type', { value: '' }),
      content('X-A', { param: 'a', ifNull: 'empty' }),
    ]);
    expect(linesOf(empty, /^(content-type|x-a)/i)).toEqual([]);
    const omitted = await post([content('Content-Type', { param: 'a' })]);
    expect(omitted.headers['content-type']).toBe('application/json');
  });

  test.each(['GET', 'POST', 'DELETE'])('a %s with no body has none', async (method) => {
    const variables = [
      content('Content-Disposition', { value: 'inline' }),
      content('X-Item', { value: 'A' }),
    ];
    const sent = await send(
      { method, variables },
      {},
      { api: { headers: { 'Content-Type': 'application/json' } } },
    );
    expect(linesOf(sent, /^(content-(type|disposition)|x-item)/i)).toEqual([]);
  });

  const invoice = [
    content('Content-Disposition', {
      sequence: 10,
      template: 'attachment; filename="invoice-{no}.pdf"',
    }),
  ];

  test('a file name is filled from a row', async () => {
    const sent = await post(invoice, { files: [file('a.pdf', BINARY)], rows: [item('12345')] });
    expect(linesOf(sent, /^content-/i).sort()).toEqual([
      'Content-Disposition: attachment; filename="invoice-12345.pdf"',
      'Content-Length: 7',
      'Content-Type: application/pdf',
    ]);
    expect(sent.body).toEqual(BINARY);
  });

  test('the file name reads back exactly, whatever the row holds', async () => {
    const { url, requests } = await serve();
    const client = createClient({ baseUrl: url });
    const unit = fc.oneof(
      fc.constantFrom('"', '\\', ';', ',', '%22', '=', '{no}', '!~0~!', '$&', '\t', '\0'),
      fc.string({ unit: 'grapheme', maxLength: 2 }),
    );
    const property = fc.asyncProperty(fc.string({ unit }), async (no) => {
      await client.call(
        { name: 'fn', method: 'PUT', path: '/', variables: invoice },
        { body: {}, rows: [item(no)] },
      );
      const { parameters } = parseContentDisposition(
        requests.at(-1).headers['content-disposition'],
      );
      expect({ ...parameters }).toEqual({ filename: `invoice-${no}.pdf` });
    });
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  test('a value stays inside its parameter in any other header', async () => {
    const sent = await post([content('X-Meta', { template: 'k; a="{no}"; b={no}' })], {
      body: {},
      rows: [item('1"; c=2')],
    });
    expect(sent.headers['x-meta']).toBe('k; a="1\\"; c=2"; b="1\\"; c=2"');
  });

  test.each(['a\r\nX-Evil: 1', 'a\n', '\ra'])(
    'the line break in %j is refused, naming the variable',
    async (no) => {
      await expect(post(invoice, { body: {}, rows: [item(no)] })).rejects.toThrow(
        'contentHeader variable Content-Disposition (sequence 10) holds a line break',
      );
      await expect(post([{ scope: 'header', name: 'X-A', value: no }])).rejects.toThrow(
        'header variable X-A holds a line break',
      );
    },
  );

  test.each([
    [content('X-A', { value: 'レ' }), 'U+30EC'],
    [content('X A', { value: 'a' }), 'cannot be the name of a header'],
    [content('Content-Length', { value: 1 }), 'the body has 10 bytes'],
    [
      content('Content-Type', { value: 'application/json; charset=iso-8859-1' }),
      'the body is UTF-8',
    ],
  ])('%j is refused, not altered', async (variable, reason) => {
    await expect(post([variable], { body: { a: 'é' } })).rejects.toThrow(reason);
  });
});

describe('multipart', () => {
  async function withBusboy({ headers, body }) {
    const parts = [];
    const parser = busboy({ headers, defParamCharset: 'utf8' })
      .on('field', (name, value) => parts.push([name, value]))
      .on('file', (name, stream, { filename, mimeType }) =>
        parts.push(buffer(stream).then((bytes) => [name, filename, mimeType, bytes])),
      );
    await once(parser.end(body), 'close');
    return Promise.all(parts);
  }

  async function withFormData({ headers, body }) {
    const form = await new Response(body, {
      headers: { 'content-type': headers['content-type'] },
    }).formData();
    return Promise.all(
      [...form].map(async ([name, value]) =>
        typeof value === 'string'
          ? [name, value]
          : [name, value.name, value.type, Buffer.from(await value.arrayBuffer())],
      ),
    );
  }

  test('busboy and formData read the parts in order, also on a retry', async () => {
    const { url, requests } = await serve(raw('', 429), json({}));
    const variables = [
      { sequence: 30, scope: 'body', name: 'note', value: 'é "q"' },
      { sequence: 20, scope: 'body', name: 'image', file: true },
    ];
    const files = [file('ф.png', BINARY), file('empty.txt', '')];
    await createClient({ baseUrl: url }, { clock: skippingClock() }).call(
      { name: 'fn', method: 'POST', path: '/', variables },
      { body: { key: 'k' }, files },
    );

    const expected = [
      ['key', 'k'],
      ['image', 'ф.png', 'image/png', BINARY],
      ['image', 'empty.txt', 'text/plain', Buffer.alloc(0)],
      ['note', 'é "q"'],
    ];
    const [first, second] = requests;
    expect(await withBusboy(second)).toEqual(expected);
    expect(await withFormData(second)).toEqual(expected);
    expect(second.body).toEqual(first.body);
    expect(`${second.body}`).toMatch(/filename="ф\.png"\r\n.*--\r\n$/s);
  });

  test('a hand-set type gains the boundary that the body uses', async () => {
    const sent = await post([content('content-type', { value: 'multipart/form-data' })], {
      body: { a: 1 },
    });
    expect(await withBusboy(sent)).toEqual([['a', '1']]);
  });

  test("a user's own boundary is used, unless the content holds it", async () => {
    const variables = [
      content('Content-Type', { value: 'multipart/related; boundary=mine' }),
      { scope: 'body', name: 'a', param: 'a', contentType: 'application/json' },
    ];
    const sent = await post(variables, { params: { a: '{}' } });
    expect(sent.headers['content-type']).toBe('multipart/related; boundary=mine');
    expect(`${sent.body}`).toBe(
      '--mine\r\nContent-Disposition: form-data; name="a"\r\nContent-Type: application/json\r\n\r\n{}\r\n--mine--\r\n',
    );
    await expect(post(variables, { params: { a: '\r\n--mine' } })).rejects.toThrow(/boundary/);
  });
});

test.each([
  [{ method: 'POST' }, { files: [{ path: join(folder, 'absent') }] }, 'does not exist'],
  [{ method: 'POST' }, { files: [{ path: folder }] }, 'not a regular file'],
  [{ method: 'POST', body: 'file' }, {}, 'none was given'],
  [{ method: 'POST', body: 'json' }, { files: [{ path: folder }] }, 'cannot carry a file'],
  [{}, { body: {} }, 'a GET request has no body'],
])('%j is refused before anything is sent: %#', async (fn, inputs, reason) => {
  await expect(send(fn, inputs)).rejects.toThrow(reason);
});

test('a file is sent as it is, even when it is labelled JSON and is not', async () => {
  expect(`${(await post([], { files: [file('a.json', ' {oops \n')] })).body}`).toBe(' {oops \n');
});
