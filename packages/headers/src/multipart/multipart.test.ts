import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import busboy from 'busboy';
import { expect, it, onTestFinished } from 'vitest';
import { createMultipart } from '../index.ts';

const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

function streamed(...chunks) {
  const buffers = chunks.map((chunk) => Buffer.from(chunk));
  return { size: Buffer.concat(buffers).length, open: () => Readable.from(buffers) };
}

const file = (content, filename = 'a.bin') => ({ name: 'file', filename, content });

/** What a loopback server receives. */
async function send(body) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const headers = { 'content-type': body.contentType, 'content-length': body.size };
  const outgoing = request({
    host: '127.0.0.1',
    port: server.address().port,
    method: 'POST',
    headers,
    agent: false,
  });
  const answered = once(outgoing, 'response');
  const sent = pipeline(body.open(), outgoing);
  const [incoming, response] = await once(server, 'request');
  const bytes = await buffer(incoming);
  response.end();
  await sent;
  (await answered)[0].resume();
  return { headers: incoming.headers, bytes };
}

async function readWithBusboy({ headers, bytes }) {
  const parts = [];
  const parser = busboy({ headers, defParamCharset: 'utf8' });
  parser.on('field', (name, value) => parts.push([name, value]));
  parser.on('file', (name, stream, { filename, mimeType }) =>
    parts.push(buffer(stream).then((content) => [name, filename, mimeType, content])),
  );
  await once(parser.end(bytes), 'close');
  return Promise.all(parts);
}

async function readWithFormData({ headers, bytes }) {
  const form = await new Response(bytes, { headers }).formData();
  return Promise.all(
    [...form].map(async ([name, value]) =>
      typeof value === 'string'
        ? [name, value]
        : [name, value.name, value.type, Buffer.from(await value.arrayBuffer())],
    ),
  );
}

it('sends exactly these bytes', async () => {
  const parts = [
    { name: 'meta', value: '{}', type: 'application/json' },
    file(streamed('P', 'NG'), 'photos/ф.png'),
    { name: 'note', value: 'é' },
  ];
  const { headers, bytes } = await send(await createMultipart(parts, { boundary: 'my:edge' }));

  expect(headers['content-type']).toBe('multipart/form-data; boundary="my:edge"');
  expect(bytes.toString().split('\r\n')).toEqual([
    '--my:edge',
    'Content-Disposition: form-data; name="meta"',
    'Content-Type: application/json',
    '',
    '{}',
    '--my:edge',
    'Content-Disposition: form-data; name="file"; filename="ф.png"',
    'Content-Type: image/png',
    '',
    'PNG',
    '--my:edge',
    'Content-Disposition: form-data; name="note"',
    '',
    'é',
    '--my:edge--',
    '',
  ]);
});

it.each([readWithBusboy, readWithFormData])(
  'is read in order by reader %#, also on a retry',
  async (read) => {
    const large = Array.from({ length: 2000 }, () => everyByte);
    const body = await createMultipart([
      { name: 'blank', value: '' },
      file(streamed(...large), '写真.jpg'),
      { ...file(new Uint8Array(everyByte)), type: 'font/woff' },
      file(streamed(), 'empty'),
      { name: 'last', value: 'a\r\n--b' },
    ]);

    for (const received of [await send(body), await send(body)]) {
      const [blank, photo, ...rest] = await read(received);
      expect(photo.pop().equals(Buffer.concat(large))).toBe(true);
      expect([blank, photo, ...rest]).toEqual([
        ['blank', ''],
        ['file', '写真.jpg', 'image/jpeg'],
        ['file', 'a.bin', 'font/woff', everyByte],
        ['file', 'empty', 'application/octet-stream', Buffer.alloc(0)],
        ['last', 'a\r\n--b'],
      ]);
    }
  },
);

it('keeps quotes and line breaks inside their name', async () => {
  const received = await send(
    await createMultipart([{ ...file(everyByte, 'a"\r\nX: y.txt'), name: 'n"\\' }]),
  );
  expect(received.bytes.toString()).toContain('name="n%22%5C"; filename="a%22%0D%0AX: y.txt"\r\n');
  expect(await readWithBusboy(received)).toHaveLength(1);
  expect((await readWithFormData(received))[0][1]).toBe('a"\r\nX: y.txt');
});

it('writes filename* when asked to', async () => {
  const received = await send(
    await createMultipart([file(everyByte, 'ф.png')], { filenames: 'extended' }),
  );
  expect(received.bytes.toString()).toContain(`filename="_.png"; filename*=UTF-8''%D1%84.png\r\n`);
  expect((await readWithBusboy(received))[0][1]).toBe('ф.png');
});

it('closes a body that has no parts', async () => {
  expect((await send(await createMultipart([], { boundary: 'b' }))).bytes.toString()).toBe(
    '--b--\r\n',
  );
});

it.each(['', 'x'.repeat(71), 'space ', 'a\r\nb', 'é'])(
  'refuses the boundary %j',
  async (boundary) => {
    await expect(createMultipart([], { boundary })).rejects.toThrow(/not a valid boundary/);
  },
);

it.each([
  ['a field', { name: 'note', value: '--EDGE' }],
  ['bytes', file(Buffer.from('an EDGE'))],
  ['a stream, across chunks', file(streamed('long before E', 'D', 'GE'))],
])('refuses a boundary that occurs in %s', async (_, part) => {
  await expect(createMultipart([part], { boundary: 'EDGE' })).rejects.toMatchObject({
    code: 'ERR_BODY_BOUNDARY',
  });
});

it('refuses a part type that is not one', async () => {
  await expect(createMultipart([{ name: 'a', value: '', type: 'a/b\r\nX: y' }])).rejects.toThrow(
    TypeError,
  );
});

it.each([2, 4])('fails when a file of 3 bytes was announced as %i', async (size) => {
  const body = await createMultipart([file({ ...streamed('abc'), size })]);
  await expect(text(body.open())).rejects.toThrow(/"a.bin" does not have the . bytes/);
});

it('passes on the error of a file that cannot be read', async () => {
  const open = () =>
    new Readable({
      read() {
        this.destroy(new Error('gone'));
      },
    });
  const body = await createMultipart([{ name: 'a', value: 'b' }, file({ size: 1, open })]);
  await expect(text(body.open())).rejects.toThrow('gone');
});

it('reads one file at a time, as far as it is asked, and closes it when dropped', async () => {
  const opened = [];
  const endless = {
    size: 2 ** 40,
    open() {
      opened.push(
        new Readable({
          read() {
            this.push(everyByte);
          },
        }),
      );
      return opened.at(-1);
    },
  };
  const body = await createMultipart([file(endless), file(endless)]);
  let read = 0;
  for await (const chunk of body.open()) {
    read += chunk.length;
    if (read > 100_000) break;
  }
  await new Promise((resolve) => opened[0].on('close', resolve));
  expect(opened).toHaveLength(1);
});
