import { checkWellFormed, encodeExtended } from '../content-disposition/extended-value.ts';
import { asciiFallback } from '../content-disposition/format.ts';
import { baseName } from '../content-disposition/safe-filename.ts';
import { parseContentType } from '../content-type/parse.ts';

/** A file that is read when it is sent, and again on each retry. */
export interface StreamedContent {
  readonly size: number;
  /** Opens a fresh stream from the first byte, as `() => createReadStream(path)` does. */
  open(): AsyncIterable<Uint8Array>;
}

export interface FieldPart {
  readonly name: string;
  readonly value: string;
  /** Most fields need none. */
  readonly type?: string | undefined;
}

export interface FilePart {
  readonly name: string;
  /** Any folders before it are left out. */
  readonly filename: string;
  readonly content: Uint8Array | StreamedContent;
  /** The default follows from the file name's extension. */
  readonly type?: string | undefined;
}

export type Part = FieldPart | FilePart;

/**
 * `utf-8` is what browsers send. `extended` adds `filename*` to an ASCII name, which RFC 7578
 * forbids and Node 20's `formData()` refuses, but which some servers need.
 */
export type FilenameEncoding = 'utf-8' | 'extended';

/** The media type that a file name's extension stands for. */
export async function mediaTypeOfFile(filename: string): Promise<string> {
  const { lookup } = await import('mime-types');
  return (filename.includes('.') && lookup(filename)) || 'application/octet-stream';
}

/** The header lines of a part, each with its line break. */
export async function partHeaders(part: Part, encoding: FilenameEncoding): Promise<string> {
  let disposition = `form-data; name=${quoteAsBrowsers(part.name)}`;
  let { type } = part;
  if ('content' in part) {
    disposition += filenameParameters(baseName(part.filename), encoding);
    type ??= await mediaTypeOfFile(part.filename);
  }
  if (type === undefined) return `Content-Disposition: ${disposition}\r\n`;
  parseContentType(type);
  return `Content-Disposition: ${disposition}\r\nContent-Type: ${type}\r\n`;
}

function filenameParameters(filename: string, encoding: FilenameEncoding): string {
  const fallback = asciiFallback(filename).replaceAll('"', '_');
  if (encoding === 'utf-8' || fallback === filename)
    return `; filename=${quoteAsBrowsers(filename)}`;
  return `; filename="${fallback}"; filename*=${encodeExtended(filename)}`;
}

/** Parsers disagree on backslash escapes, so none is written, and none may touch the closing quote. */
function quoteAsBrowsers(name: string): string {
  checkWellFormed(name);
  return `"${name.replace(/["\p{Cc}]|\\$/gu, encodeURIComponent)}"`;
}
