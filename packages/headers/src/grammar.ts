// The pieces of RFC 9110 section 5.6 that both headers are made of.

import { HeaderError, type HeaderErrorCode, show } from './errors.ts';

export type Mode = 'strict' | 'lenient';

/** Names are in lower case. Nothing is inherited, so `__proto__` is an ordinary name. */
export type HeaderParameters = Record<string, string>;

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
export const SLASH = 0x2f;
export const SEMICOLON = 0x3b;
export const EQUALS = 0x3d;
const BACKSLASH = 0x5c;

const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;
const UNQUOTABLE = /[^\t\x20-\x7e\x80-\xff]/;

const IN_TOKEN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(TOKEN.test(String.fromCharCode(code))),
);

// V8 keeps `Object.create(null)` as a hash table, which is several times slower to make and fill.
class Parameters {
  [name: string]: string;
}
Reflect.setPrototypeOf(Parameters.prototype, null);
Reflect.deleteProperty(Parameters.prototype, 'constructor');
Object.freeze(Parameters.prototype);

export function emptyParameters(): HeaderParameters {
  return new Parameters();
}

export function isToken(text: string): boolean {
  return TOKEN.test(text);
}

/** The index of the first character that a quoted string cannot hold, or -1. */
export function findUnquotable(text: string): number {
  return text.search(UNQUOTABLE);
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Like `charCodeAt`, but -1 past the end: one read out of bounds makes V8 slow down all of them. */
export function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : -1;
}

export function endOfToken(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code >= 128 || IN_TOKEN[code] === 0) break;
    at++;
  }
  return at;
}

export function endOfSpace(text: string, start: number): number {
  let at = start;
  while (codeAt(text, at) === SPACE || codeAt(text, at) === TAB) at++;
  return at;
}

/** The index of the quote that closes the one at `open`, or the text's length if none does. */
export function closingQuote(text: string, open: number): number {
  let at = open + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) {
    at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  }
  return Math.min(at, text.length);
}

export function unescapeQuoted(content: string): string {
  return content.includes('\\') ? content.replace(/\\(.)/gs, '$1') : content;
}

/** Splits at each separator that is outside quotes. The pieces keep their white space. */
export function splitUnquoted(text: string, separator: ',' | ';'): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') {
      at = closingQuote(text, at);
    } else if (text[at] === separator) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

/** Options come from plain JavaScript too, where a misspelt one must not silently become the default. */
export function checkOption(name: string, value: unknown, allowed: readonly string[]): void {
  if (value === undefined || allowed.includes(value as string)) return;
  throw new HeaderError(
    'ERR_HEADER_INVALID_OPTION',
    `The option ${name} cannot be ${show(String(value))}. Use one of: ${allowed.join(', ')}.`,
  );
}

export const MODES: readonly Mode[] = ['strict', 'lenient'];

/** Why a scan stopped. A plain value, because a validity check should not pay for a stack trace. */
export class Fault {
  readonly code: HeaderErrorCode;
  readonly offset: number;
  readonly expected: string;

  constructor(code: HeaderErrorCode, offset: number, expected: string) {
    this.code = code;
    this.offset = offset;
    this.expected = expected;
  }

  toError(header: string, text: string): HeaderError {
    const { code, offset, expected } = this;
    const found = offset < text.length ? show(text.charAt(offset)) : 'the end';
    return new HeaderError(
      code,
      `${header} ${show(text)}: expected ${expected} at offset ${offset}, but found ${found}.`,
      offset,
    );
  }
}

export function parameterFault(offset: number, expected: string): Fault {
  return new Fault('ERR_HEADER_INVALID_PARAMETER', offset, expected);
}

/** The index just past the token or quoted string at `start`. */
export function endOfValue(text: string, start: number): number | Fault {
  if (codeAt(text, start) !== QUOTE) {
    const end = endOfToken(text, start);
    return end > start ? end : parameterFault(start, 'a value');
  }
  const close = closingQuote(text, start);
  const unquotable = findUnquotable(text.slice(start, close));
  if (unquotable >= 0) return parameterFault(start + unquotable, 'printable Latin-1 text');
  return close < text.length ? close + 1 : parameterFault(close, 'a closing quote');
}

export function valueBetween(text: string, start: number, end: number): string {
  return text.charCodeAt(start) === QUOTE
    ? unescapeQuoted(text.slice(start + 1, end - 1))
    : text.slice(start, end);
}
