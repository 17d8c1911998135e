import { Buffer, isAscii } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { BodyError, positionAt, show } from '../errors.ts';
import { checkSize } from './limits.ts';

export interface TextOptions {
  /** A WHATWG encoding label. The default is UTF-8, and a byte-order mark overrules it. */
  readonly charset?: string | undefined;
}

// UTF-32 is listed to be refused by name: its little-endian mark begins with that of UTF-16.
const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAMPLE_BYTES = 512;

/** Bytes as text, without a byte-order mark. Bytes that do not fit are an error, never U+FFFD. */
export function decodeText(bytes: Uint8Array, { charset }: TextOptions = {}): string {
  checkSize(bytes.length);
  const decoder = decoderFor(chooseEncoding(bytes, charset?.trim() || undefined));
  try {
    return decodeWith(decoder, bytes);
  } catch {
    throw invalidBytes(bytes, decoder.encoding);
  }
}

function chooseEncoding(bytes: Uint8Array, charset: string | undefined): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];
  if (charset !== undefined && charset.toLowerCase() !== 'utf-16') return charset;
  return evidentUtf16(bytes) ?? charset ?? 'utf-8';
}

/** Text in other encodings has no zero bytes; in UTF-16, each ASCII character has one on one side. */
function evidentUtf16(bytes: Uint8Array): string | undefined {
  let littleEndian = 0;
  let bigEndian = 0;
  const end = Math.min(bytes.length, SAMPLE_BYTES);
  for (let at = 0; at + 1 < end; at += 2) {
    if (bytes[at] === 0 && bytes[at + 1] === 0) return undefined;
    if (bytes[at + 1] === 0) littleEndian++;
    if (bytes[at] === 0) bigEndian++;
  }
  if (bytes[1] === 0 && littleEndian > bigEndian) return 'utf-16le';
  if (bytes[0] === 0 && bigEndian > littleEndian) return 'utf-16be';
  return undefined;
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw new BodyError(
      'ERR_BODY_UNKNOWN_CHARSET',
      `the charset ${show(label)} is not supported. Use UTF-8, UTF-16 or a charset that browsers know.`,
    );
  }
}

function decodeWith(decoder: TextDecoder, bytes: Uint8Array): string {
  if (decoder.encoding === 'utf-8' && isAscii(bytes)) {
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  }
  // Unless it streams, Node 20 reads windows-1252 as Latin-1, so that "€" becomes a control
  // character, and takes several times as long over UTF-8.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function invalidBytes(bytes: Uint8Array, encoding: string): BodyError {
  const damaged = decodeWith(new TextDecoder(encoding), bytes);
  return new BodyError(
    'ERR_BODY_INVALID_BYTES',
    `the text is not valid ${encoding.toUpperCase()}. If it is in another encoding, ` +
      'such as Windows-1252, save it as UTF-8 or declare its charset.',
    positionAt(damaged, Math.max(damaged.indexOf('\ufffd'), 0)),
  );
}

/** One name for all the labels of an encoding, such as `latin1` and `ISO-8859-1`. */
export function canonicalCharset(label: string): string {
  return decoderFor(label).encoding;
}
