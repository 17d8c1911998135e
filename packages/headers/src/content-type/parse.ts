import { HeaderError, show } from '../errors.ts';
import {
  checkOption,
  codeAt,
  endOfSpace,
  Fault,
  MODES,
  type Mode,
  SEMICOLON,
  splitUnquoted,
} from '../grammar.ts';
import { scanStrictQuickly } from './fast-path.ts';
import { scanAsBrowser, scanLenient } from './lenient.ts';
import { type ContentTypeSource, headerOf, missingHeader } from './source.ts';
import { type ContentType, endOfMediaType } from './strict.ts';

export interface ContentTypeOptions {
  /** `strict`, the default, is RFC 9110. `lenient` is the WHATWG algorithm that browsers use. */
  readonly mode?: Mode | undefined;
  /** How to read a header that was sent more than once: refuse it, take the first, or as Fetch does. */
  readonly duplicates?: 'error' | 'first' | 'browser' | undefined;
}

const DUPLICATES = ['error', 'first', 'browser'];

/** Reads a Content-Type. Throws a `HeaderError`, which is a TypeError with a code and an offset. */
export function parseContentType(
  source: ContentTypeSource,
  options?: ContentTypeOptions,
): ContentType {
  const text = typeof source === 'string' ? source : headerOf(source);
  if (text === undefined) throw missingHeader();
  const result = options ? scan(text, options) : scanStrictQuickly(text);
  if (result instanceof Fault) throw explain(result, text);
  return result;
}

/** Whether `parseContentType` would accept the source. No source makes it throw. */
export function isValidContentType(source: unknown, options: ContentTypeOptions = {}): boolean {
  const text = headerOf(source);
  return text !== undefined && !(scan(text, options) instanceof Fault);
}

/** Only the `type/subtype`, in lower case. Whatever follows the first ";" is not looked at. */
export function parseMediaType(source: ContentTypeSource): string {
  const text = typeof source === 'string' ? source : headerOf(source);
  if (text === undefined) throw missingHeader();
  const start = endOfSpace(text, 0);
  const end = endOfMediaType(text, start);
  if (typeof end !== 'number') throw explain(end, text);
  const next = endOfSpace(text, end);
  if (next < text.length && codeAt(text, next) !== SEMICOLON) {
    throw explain(new Fault('ERR_HEADER_INVALID_TYPE', next, '";" or the end'), text);
  }
  return text.slice(start, end).toLowerCase();
}

function scan(text: string, { mode, duplicates }: ContentTypeOptions): ContentType | Fault {
  checkOption('mode', mode, MODES);
  checkOption('duplicates', duplicates, DUPLICATES);
  const scanOne = mode === 'lenient' ? scanLenient : scanStrictQuickly;
  if (duplicates === undefined || !text.includes(',')) return scanOne(text);
  if (duplicates === 'browser') return scanAsBrowser(text);

  const comma = findJoiningComma(text);
  if (comma < 0) return scanOne(text);
  if (duplicates === 'first') return scanOne(text.slice(0, comma));
  return new Fault('ERR_HEADER_DUPLICATE', comma, 'the end');
}

/** The first comma outside quotes that another media type follows, or -1. */
function findJoiningComma(text: string): number {
  let comma = -1;
  for (const member of splitUnquoted(text, ',')) {
    const isType = typeof endOfMediaType(member, endOfSpace(member, 0)) === 'number';
    if (comma >= 0 && isType) return comma;
    comma += member.length + 1;
  }
  return -1;
}

function explain(fault: Fault, text: string): HeaderError {
  if (text[fault.offset] !== ',' || findJoiningComma(text) !== fault.offset) {
    return fault.toError('Content-Type', text);
  }
  return new HeaderError(
    'ERR_HEADER_DUPLICATE',
    `Content-Type ${show(text)} holds a second type after the comma at offset ${fault.offset}, ` +
      "as when the header is sent twice. To read it anyway, set duplicates to 'first' or 'browser'.",
    fault.offset,
  );
}
