import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '@shelfsync/test-support/scratch-folder';
import { expect, test } from 'vitest';
import { openShop, PNG, sends } from './shop.ts';

async function setUp(options = {}, content = PNG) {
  const shop = await openShop({ products: [{ id: '1', images: [{}] }], ...options });
  const file = join(scratchFolder(), 'ф.png');
  writeFileSync(file, content);
  return { ...shop, file, images: () => shop.catalogue.get('1').images };
}

test('stages the file, adds it to the product, and waits until it is ready', async () => {
  const { store, upload, file, images } = await setUp({ processingMs: 5000 });
  const uploaded = await upload('1', file);
  expect(store.uploads).toEqual([{ name: 'ф.png', type: 'image/png', bytes: PNG }]);
  expect(uploaded.url).toMatch(/^https:/);
  expect(images()).toMatchObject([{}, uploaded]);
});

test('sends nothing for a file that is no image', async () => {
  const { store, upload, file } = await setUp({}, 'a price list');
  await expect(upload('1', file)).rejects.toMatchObject({ code: 'IMAGE_FILE' });
  expect(store.calls).toEqual([]);
});

test.each(['2', 'mug', 'gid://shopify/ProductVariant/1'])(
  'uploads nothing for product %s',
  async (id) => {
    const { store, upload, file } = await setUp();
    await expect(upload(id, file)).rejects.toMatchObject({ code: 'NO_SUCH_PRODUCT' });
    expect(store.uploads).toEqual([]);
  },
);

test('when the answer is lost, finds the image and does not add it again', async () => {
  const { store, upload, file, images } = await setUp();
  store.fail('cut', { when: sends('AttachImage') });
  const uploaded = await upload('1', file);
  expect(images()).toMatchObject([{}, uploaded]);
});

test('does not repeat a call whose outcome it cannot learn', async () => {
  const { store, upload, file } = await setUp();
  store.fail({ status: 504 }, { when: sends('AttachImage') });
  await expect(upload('1', file)).rejects.toMatchObject({ code: 'OUTCOME_UNKNOWN' });
  expect(store.calls.filter(sends('AttachImage'))).toHaveLength(1);
});

test('repeats a throttled call, and an upload to storage', async () => {
  const { store, upload, file, images } = await setUp();
  store.fail('throttle', { when: sends('AttachImage') });
  store.fail({ status: 503 }, { when: ({ url }) => url === '/' });
  await upload('1', file);
  expect(images()).toHaveLength(2);
});

test.each([
  [{ processingError: 'Too many pixels' }, /could not process it \(Too many pixels\)/],
  [{ processingMs: Number.POSITIVE_INFINITY }, /still processing/],
  [{ scopes: ['read_products'] }, /write_products/],
])('says why it fails in a store with %o', async (options, message) => {
  const { upload, file } = await setUp(options);
  await expect(upload('1', file)).rejects.toThrow(message);
});
