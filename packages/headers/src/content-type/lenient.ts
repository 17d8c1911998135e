import {
  closingQuote,
  emptyParameters,
  Fault,
  findUnquotable,
  type HeaderParameters,
  isToken,
  splitUnquoted,
  unescapeQuoted,
} from '../grammar.ts';
import { type ContentType, endOfMediaType } from './strict.ts';

const WHITE_SPACE = ' \t\r\n';

/** https://mimesniff.spec.whatwg.org/#parse-a-mime-type */
export function scanLenient(header: string): ContentType | Fault {
  const text = trimEnd(header);
  const start = skipWhiteSpace(text, 0);
  const typeEnd = endOfMediaType(text, start);
  if (typeof typeEnd !== 'number') return typeEnd;

  const next = skipWhiteSpace(text, typeEnd);
  if (next < text.length && text[next] !== ';') {
    return new Fault('ERR_HEADER_INVALID_TYPE', next, '";" or the end');
  }
  return { type: text.slice(start, typeEnd).toLowerCase(), parameters: scanParameters(text, next) };
}

function scanParameters(text: string, start: number): HeaderParameters {
  const parameters = emptyParameters();
  let at = start;
  while (at < text.length) {
    const nameStart = skipWhiteSpace(text, at + 1);
    at = skipUntil(text, nameStart, ';=');
    if (text[at] !== '=') continue;
    const name = text.slice(nameStart, at);

    const valueStart = at + 1;
    const quoted = text[valueStart] === '"';
    const close = quoted ? closingQuote(text, valueStart) : valueStart;
    at = skipUntil(text, close, ';');
    const value = quoted
      ? unescapeQuoted(text.slice(valueStart + 1, close))
      : trimEnd(text.slice(valueStart, at));

    if ((quoted || value !== '') && isToken(name) && findUnquotable(value) < 0) {
      parameters[name.toLowerCase()] ??= value;
    }
  }
  return parameters;
}

/** https://fetch.spec.whatwg.org/#concept-header-extract-mime-type */
export function scanAsBrowser(text: string): ContentType | Fault {
  let chosen: ContentType | undefined;
  let charset: string | undefined;
  for (const member of splitUnquoted(text, ',')) {
    const next = scanLenient(member);
    if (next instanceof Fault || next.type === '*/*') continue;
    if (next.type !== chosen?.type) charset = next.parameters.charset;
    else if (charset !== undefined) next.parameters.charset ??= charset;
    chosen = next;
  }
  return chosen ?? new Fault('ERR_HEADER_INVALID_TYPE', 0, 'a media type');
}

function skipWhiteSpace(text: string, start: number): number {
  let at = start;
  while (at < text.length && WHITE_SPACE.includes(text.charAt(at))) at++;
  return at;
}

function skipUntil(text: string, start: number, stops: string): number {
  let at = start;
  while (at < text.length && !stops.includes(text.charAt(at))) at++;
  return at;
}

// Not `String.trimEnd`, which also takes form feeds and no-break spaces.
function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && WHITE_SPACE.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
