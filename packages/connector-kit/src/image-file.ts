import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';

/** Each format is told by the start of a file, read as Latin-1. A file's name proves nothing. */
const FORMATS = {
  PNG: { type: 'image/png', matches: (head) => head.startsWith('\x89PNG\r\n\x1a\n') },
  JPEG: { type: 'image/jpeg', matches: (head) => head.startsWith('\xff\xd8\xff') },
  GIF: { type: 'image/gif', matches: (head) => /^GIF8[79]a/.test(head) },
  WEBP: { type: 'image/webp', matches: (head) => /^RIFF.{4}WEBP/s.test(head) },
  BMP: { type: 'image/bmp', matches: (head) => /^BM.{13}\0{3}/s.test(head) },
  TIFF: { type: 'image/tiff', matches: (head) => /^(II\*\0|MM\0\*)/.test(head) },
  AVIF: { type: 'image/avif', matches: (head) => /^.{4}ftypavi[fs]/s.test(head) },
  HEIC: { type: 'image/heic', matches: (head) => /^.{4}ftyp(hei[cx]|mif1)/s.test(head) },
  XBM: { type: 'image/x-xbitmap', matches: (head) => /^#define\s+\S*width\s+\d/m.test(head) },
  WBMP: { type: 'image/vnd.wap.wbmp', matches: isWbmp },
} satisfies Record<string, { type: string; matches(head: string, bytes: number): boolean }>;

export type ImageFormat = keyof typeof FORMATS;

/** What a store takes. */
export interface ImageLimits {
  readonly formats: readonly ImageFormat[];
  readonly maxBytes: number;
}

export interface ImageFile {
  readonly path: string;
  readonly name: string;
  /** The media type of its content. */
  readonly type: string;
  readonly bytes: number;
}

export class ImageFileError extends Error {
  override readonly name = 'ImageFileError';
  readonly code = 'IMAGE_FILE';
}

const HEAD_BYTES = 512;

/** Finds a file's type and size, or throws an `ImageFileError` if the store would not take it. */
export async function checkImage(path: string, limits: ImageLimits): Promise<ImageFile> {
  const { head, bytes } = await readHead(path);
  if (bytes === 0) throw new ImageFileError(`${path} is empty.`);

  const formats = Object.keys(FORMATS) as ImageFormat[];
  const format = formats.find((name) => FORMATS[name].matches(head, bytes));
  if (!format || !limits.formats.includes(format)) {
    const problem = format
      ? `is in ${format} format, which the store does not take`
      : 'does not hold an image of a type that the store takes';
    throw new ImageFileError(`${path} ${problem}. Use one of ${limits.formats.join(', ')}.`);
  }
  if (bytes > limits.maxBytes) {
    throw new ImageFileError(
      `${path} is too large: ${megabytes(bytes)}, and the store takes at most ` +
        `${megabytes(limits.maxBytes)}. Scale it down or compress it.`,
    );
  }
  return { path, name: basename(path), type: FORMATS[format].type, bytes };
}

async function readHead(path: string): Promise<{ head: string; bytes: number }> {
  try {
    // Asked before opening, because opening a pipe would wait for its writer.
    const stats = await stat(path);
    if (!stats.isFile()) throw new ImageFileError(`${path} is not a file. Name each image.`);
    const file = await open(path);
    const read = file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    const { buffer, bytesRead } = await read.finally(() => file.close());
    return { head: buffer.toString('latin1', 0, bytesRead), bytes: stats.size };
  } catch (cause) {
    if (cause instanceof ImageFileError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new ImageFileError(`${path} ${problem}.`, { cause });
  }
}

/** WBMP has no signature: two zeros, a width and a height, and then exactly one bit a pixel. */
function isWbmp(head: string, bytes: number): boolean {
  const header = /^\0\0([\x80-\xff]*.)([\x80-\xff]*.)/s.exec(head);
  if (!header) return false;
  const pixelBytes = Math.ceil(base128(header[1]) / 8) * base128(header[2]);
  return pixelBytes > 0 && bytes === header[0].length + pixelBytes;
}

function base128(digits = ''): number {
  return [...digits].reduce((value, digit) => value * 128 + (digit.charCodeAt(0) & 0x7f), 0);
}

/** Rounded up, so that a file just over a limit does not seem to meet it. */
function megabytes(bytes: number): string {
  return `${Math.ceil((bytes / 2 ** 20) * 10) / 10} MB`;
}
