// RFC 8187: a parameter value in any language, written as charset'language'percent-encoded-bytes.

import { decodeText } from '../decoding/text.ts';
import { BodyError } from '../errors.ts';
import { type Mode, parameterFault } from '../grammar.ts';

const STRICT = /^(utf-8|iso-8859-1)'[a-z0-9-]*'([\w!#$&+.^`|~%-]*)$/i;
const LENIENT = /^([^']*)'[^']*'([^\u0100-\uffff]*)$/;
const BAD_PERCENT = /%(?![0-9a-f]{2})/i;
const LONE_SURROGATE = /\p{Cs}/u;

/** Undefined if the value is malformed, or its bytes do not fit its charset. */
export function decodeExtended(value: string, mode: Mode): string | undefined {
  const [, charset, encoded] = (mode === 'strict' ? STRICT : LENIENT).exec(value) ?? [];
  if (charset === undefined || encoded === undefined || BAD_PERCENT.test(encoded)) return undefined;
  const octets = encoded.replace(/%(..)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  if (/^(utf-?8)?$/i.test(charset)) return octetsAsUtf8(octets);
  try {
    return decodeText(Buffer.from(octets, 'latin1'), { charset });
  } catch (error) {
    if (error instanceof BodyError) return undefined;
    throw error;
  }
}

export function encodeExtended(text: string): string {
  checkWellFormed(text);
  const encoded = encodeURIComponent(text).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `UTF-8''${encoded}`;
}

export function checkWellFormed(name: string): void {
  const at = name.search(LONE_SURROGATE);
  if (at >= 0) throw parameterFault(at, 'a whole character').toError('The name', name);
}

/** Reads text that holds one byte in each character, as Node gives headers, if it is UTF-8. */
export function octetsAsUtf8(octets: string): string | undefined {
  const text = Buffer.from(octets, 'latin1').toString();
  return Buffer.from(text).toString('latin1') === octets ? text : undefined;
}
