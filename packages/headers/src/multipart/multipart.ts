import { PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type FormData from 'form-data';
import { formatContentType } from '../content-type/format.ts';
import { BodyError, show } from '../errors.ts';
import { checkOption } from '../grammar.ts';
import { checkedChunks, contentOf } from './content.ts';
import { type FilenameEncoding, type Part, partHeaders } from './part.ts';

export interface MultipartOptions {
  /** The default is random. One of your own is refused if a part contains it. */
  readonly boundary?: string | undefined;
  readonly filenames?: FilenameEncoding | undefined;
}

export interface MultipartBody {
  /** `multipart/form-data`, with the boundary that the body uses. */
  readonly contentType: string;
  readonly boundary: string;
  /** In bytes, for Content-Length. */
  readonly size: number;
  /** A fresh stream of the same bytes at each call. Destroying it closes the file being read. */
  open(): Readable;
}

/** RFC 2046 section 5.1.1. */
const BOUNDARY = /^[\w'()+,./:=? -]{0,69}[\w'()+,./:=?-]$/;

/** A multipart/form-data body, with its parts in the order given. */
export async function createMultipart(
  parts: readonly Part[],
  options: MultipartOptions = {},
): Promise<MultipartBody> {
  const { boundary = `shelfsync-${crypto.randomUUID()}`, filenames = 'utf-8' } = options;
  checkOption('filenames', filenames, ['utf-8', 'extended']);
  // No file holds a boundary that is still to be drawn, so only a given one costs an extra read.
  if (options.boundary !== undefined) await checkBoundary(boundary, parts);

  const { default: Form } = await import('form-data');
  const headed = await Promise.all(
    parts.map(async (part) => ({
      part,
      header: `--${boundary}\r\n${await partHeaders(part, filenames)}\r\n`,
      size: contentOf(part).size,
    })),
  );
  const closing = `--${boundary}--\r\n`;

  function open(): Readable {
    // Without parts, form-data would not write the closing boundary either.
    if (parts.length === 0) return Readable.from([closing], { objectMode: false });
    const form = new Form();
    form.setBoundary(boundary);
    const sources = headed.map(({ part, header }) => {
      const source = Readable.from(checkedChunks(part, boundary), { objectMode: false });
      form.append(part.name, source, { header });
      return source;
    });
    return asModernStream(form, sources);
  }

  return {
    contentType: formatContentType({ type: 'multipart/form-data', parameters: { boundary } }),
    boundary,
    size: headed.reduce(
      (sum, { header, size }) => sum + Buffer.byteLength(header) + size + '\r\n'.length,
      closing.length,
    ),
    open,
  };
}

async function checkBoundary(boundary: string, parts: readonly Part[]): Promise<void> {
  if (!BOUNDARY.test(boundary)) {
    throw new BodyError(
      'ERR_BODY_BOUNDARY',
      `${show(boundary)} is not a valid boundary. Use 1 to 70 letters, digits or '()+_,-./:=?`,
    );
  }
  for (const part of parts) await finished(Readable.from(checkedChunks(part, boundary)).resume());
}

/** form-data is a legacy stream: it cannot be iterated, and leaves its sources open when dropped. */
function asModernStream(form: FormData, sources: readonly Readable[]): Readable {
  const output = new PassThrough();
  form.on('error', (error) => output.destroy(error));
  output.on('close', () => {
    for (const source of sources) source.destroy();
  });
  return form.pipe(output);
}
