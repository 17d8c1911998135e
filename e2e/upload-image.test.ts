import { startBigCommerce } from '@shelfsync/connector-bigcommerce/simulator';
import { startShopify } from '@shelfsync/connector-shopify/simulator';
import { describe, expect, onTestFinished, test } from 'vitest';
import { project } from './command.ts';

const PNG = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\r\n--\xff', 'latin1');
const GIF = Buffer.from('GIF89a\x01\0\x01\0', 'latin1');

async function shop(start = startBigCommerce, options = {}) {
  const store = await start({ products: [{ id: '4711' }], ...options });
  onTestFinished(() => store.close());
  const user = project({
    'shelfsync.config.yaml': {
      database: 'file:shelfsync.db',
      connections: {
        shop: { ...store.connection, retry: { maxDelay: '10ms' } },
        docs: { connector: 'rest', baseUrl: store.url, functions: { list: { path: '/' } } },
      },
    },
    'a.png': PNG,
    'b.png': PNG,
    'c.gif': GIF,
  });
  const upload = (...files) => user.run('upload-image', 'shop', '4711', ...files);
  return { store, user, upload, images: () => store.catalogue.get('4711').images };
}

test.each([
  ['BigCommerce', startBigCommerce],
  ['Shopify', startShopify],
])('adds images to a %s product, in order', async (_, start) => {
  const { upload, images } = await shop(start);
  const { code, json } = await upload('a.png', 'c.gif', '--json');
  expect(code).toBe(0);
  expect(json.images).toEqual([
    { file: 'a.png', status: 'uploaded', id: images()[0].id, url: images()[0].url },
    { file: 'c.gif', status: 'uploaded', id: images()[1].id, url: images()[1].url },
  ]);
});

test('sends BigCommerce the bytes as image_file, with their own type and a raw UTF-8 name', async () => {
  const { store, user, upload } = await shop();
  user.write('ф.jpg', PNG);
  expect((await upload('ф.jpg')).stdout).toMatch(/^uploaded {2}ф\.jpg {2}image \d+ /);

  const [{ url, headers, body }] = store.calls;
  const boundary = /^multipart\/form-data; boundary=(.+)$/.exec(headers['content-type'])[1];
  const head = [
    `--${boundary}`,
    'Content-Disposition: form-data; name="image_file"; filename="ф.jpg"',
    'Content-Type: image/png\r\n\r\n',
  ];
  expect(url).toBe('/stores/abc123/v3/catalog/products/4711/images');
  expect(body).toEqual(
    Buffer.concat([Buffer.from(head.join('\r\n')), PNG, Buffer.from(`\r\n--${boundary}--\r\n`)]),
  );
});

test('names every unfit file, and sends none', async () => {
  const { store, user, upload } = await shop();
  user.write('notes.png', 'not an image');
  user.write('huge.png', Buffer.concat([PNG], 8 * 2 ** 20 + 1));
  const { code, stderr } = await upload('a.png', 'notes.png', 'huge.png', 'gone.png');
  expect(code).toBe(2);
  expect(stderr).toMatch(
    /notes\.png does not hold.*\nhuge\.png is too large.*\ngone\.png does not/,
  );
  expect(store.calls).toEqual([]);
});

test('sends a throttled upload again, whole', async () => {
  const { store, upload, images } = await shop();
  store.fail('throttle');
  expect((await upload('a.png')).code).toBe(0);
  expect(store.calls.map(({ body }) => body.includes(PNG))).toEqual([true, true]);
  expect(images()).toHaveLength(1);
});

test.each([['cut'], ['reset'], [{ status: 504 }], [{ status: 200, body: '{}' }]])(
  'after %j, which may have taken effect, it stops and says what became of each file',
  async (fault) => {
    const { store, upload } = await shop();
    store.fail(fault, { when: ({ body }) => body.includes('b.png') });
    const { code, json } = await upload('a.png', 'b.png', 'c.gif', '--json');
    expect(code).toBe(1);
    expect(json.images.map(({ status }) => status)).toEqual(['uploaded', 'unknown', 'skipped']);
    expect(json.error.code).toBe('OUTCOME_UNKNOWN');
    expect(store.calls).toHaveLength(2);
  },
);

test('an interrupted upload is of unknown outcome', async () => {
  const { store, user } = await shop();
  const { child, result } = user.start(['upload-image', 'shop', '4711', 'a.png', 'b.png']);
  store.onCall(() => child.kill('SIGINT') && 'hang');
  expect(await result).toMatchObject({ code: 1, stdout: 'unknown   a.png\nnot sent  b.png\n' });
});

describe('says what is wrong with', () => {
  test.each(['4712', '4711/../1'])('the product id %s', async (id) => {
    const { user } = await shop();
    expect(await user.run('upload-image', 'shop', id, 'a.png')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`no product "${id}"`),
    });
  });

  test('a token that may only read', async () => {
    const { upload } = await shop(startBigCommerce, { scopes: ['store_v2_products_read_only'] });
    expect((await upload('a.png')).stderr).toContain('Products: modify');
  });

  test('a connector that has no uploads', async () => {
    const { user } = await shop();
    expect(await user.run('upload-image', 'docs', '1', 'a.png')).toMatchObject({
      code: 2,
      stderr: 'error: docs: the rest connector cannot upload images.\n',
    });
  });
});
