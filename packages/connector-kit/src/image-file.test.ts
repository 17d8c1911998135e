import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { checkImage } from './image-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'shelfsync-image-'));
afterAll(() => rmSync(folder, { recursive: true }));

const limits = {
  formats: ['PNG', 'JPEG', 'GIF', 'WEBP', 'BMP', 'HEIC', 'XBM', 'WBMP'],
  maxBytes: 2 ** 20,
};

function file(content) {
  const path = join(mkdtempSync(join(folder, 'case-')), 'photo.jpg');
  writeFileSync(path, content, 'latin1');
  return path;
}

test.each([
  ['image/png', '\x89PNG\r\n\x1a\n\0\0\0\rIHDR'],
  ['image/jpeg', '\xff\xd8\xff\xe0\0\x10JFIF'],
  ['image/gif', 'GIF89a\x01\0\x01\0'],
  ['image/webp', 'RIFF\n\r\0\0WEBPVP8 '],
  ['image/bmp', 'BM\x3a\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0'],
  ['image/heic', '\0\0\0\x18ftypheic'],
  ['image/x-xbitmap', '/* a dot */\n#define dot_width 1\n#define dot_height 1\n'],
  ['image/vnd.wap.wbmp', `\0\0\x81\x00\x02${'\xff'.repeat(32)}`],
])('tells %s by its content, whatever its name', async (type, content) => {
  const path = file(content);
  expect(await checkImage(path, limits)).toEqual({
    path,
    name: 'photo.jpg',
    type,
    bytes: content.length,
  });
});

test.each([
  ['', /is empty/],
  ['BMX bikes, a price list', /does not hold an image.*Use one of PNG, JPEG/],
  ['\0'.repeat(100), /does not hold an image/],
  ['II*\0\x08\0\0\0', /is in TIFF format/],
])('refuses %j', async (content, message) => {
  await expect(checkImage(file(content), limits)).rejects.toThrow(message);
});

test('takes a file at the size limit, and refuses one byte more', async () => {
  const gif = 'GIF89a'.padEnd(limits.maxBytes);
  expect((await checkImage(file(gif), limits)).bytes).toBe(limits.maxBytes);
  await expect(checkImage(file(`${gif} `), limits)).rejects.toThrow(/1\.1 MB.*at most 1 MB/);
});

test('names a missing file, and a folder', async () => {
  await expect(checkImage(join(folder, 'gone.png'), limits)).rejects.toMatchObject({
    code: 'IMAGE_FILE',
    message: expect.stringMatching(/gone\.png does not exist/),
  });
  await expect(checkImage(folder, limits)).rejects.toThrow(/is not a file/);
});
