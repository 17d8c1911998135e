import { HeaderError } from '../errors.ts';
import {
  checkOption,
  closingQuote,
  emptyParameters,
  endOfSpace,
  endOfToken,
  endOfValue,
  Fault,
  type HeaderParameters,
  isToken,
  MODES,
  type Mode,
  parameterFault,
  splitUnquoted,
  unescapeQuoted,
  valueBetween,
} from '../grammar.ts';
import { decodeExtended, octetsAsUtf8 } from './extended-value.ts';

export interface ContentDisposition {
  /** In lower case: `attachment`, `inline`, `form-data` or another token. */
  type: string;
  /** As the sender wrote it, which may be a path. Save it only under its `safeFilename`. */
  filename: string | undefined;
  /** A parameter such as `filename*` is decoded, and replaces the plain `filename`. */
  parameters: HeaderParameters;
}

export interface ContentDispositionOptions {
  /** `strict`, the default, is RFC 6266. `lenient` takes what it can from any text. */
  readonly mode?: Mode | undefined;
}

interface Scanned {
  readonly type: string;
  /** By name as written, with or without a star. The values are decoded. */
  readonly values: ReadonlyMap<string, string>;
}

const SECOND_HEADER = /^\s*(attachment|inline|form-data)\s*(;|$)/i;

export function parseContentDisposition(
  text: string,
  { mode }: ContentDispositionOptions = {},
): ContentDisposition {
  checkOption('mode', mode, MODES);
  if (typeof text !== 'string') {
    throw new HeaderError('ERR_HEADER_MISSING', 'There is no Content-Disposition text to read.');
  }
  const scanned = mode === 'lenient' ? scanLenient(text) : scanStrict(text);
  if (scanned instanceof Fault) throw scanned.toError('Content-Disposition', text);

  const parameters = emptyParameters();
  for (const [name, value] of scanned.values) {
    if (name.endsWith('*')) parameters[name.slice(0, -1)] = value;
    else parameters[name] ??= value;
  }
  return { type: scanned.type.toLowerCase(), filename: parameters.filename, parameters };
}

function scanStrict(text: string): Scanned | Fault {
  const start = endOfSpace(text, 0);
  const typeEnd = endOfToken(text, start);
  if (typeEnd === start) return new Fault('ERR_HEADER_INVALID_TYPE', start, 'a disposition type');

  const values = new Map<string, string>();
  let at = endOfSpace(text, typeEnd);
  while (at < text.length) {
    if (text[at] === ',' && SECOND_HEADER.test(text.slice(at + 1))) {
      return new Fault('ERR_HEADER_DUPLICATE', at, 'the end, not a second header,');
    }
    if (text[at] !== ';') {
      const code = values.size === 0 ? 'ERR_HEADER_INVALID_TYPE' : 'ERR_HEADER_INVALID_PARAMETER';
      return new Fault(code, at, '";" or the end');
    }
    const end = scanParameter(text, endOfSpace(text, at + 1), values);
    if (end instanceof Fault) return end;
    at = endOfSpace(text, end);
  }
  return { type: text.slice(start, typeEnd), values };
}

/** Adds the parameter at `start` to the values, and gives the index just past it. */
function scanParameter(text: string, start: number, values: Map<string, string>): number | Fault {
  const nameEnd = endOfToken(text, start);
  const name = text.slice(start, nameEnd).toLowerCase();
  if (name === '') return parameterFault(start, 'a parameter name');
  if (values.has(name)) return parameterFault(start, 'a parameter that was not given before');

  // RFC 6266 uses the grammar of RFC 2616, which allows spaces around the "=".
  const equals = endOfSpace(text, nameEnd);
  if (text[equals] !== '=') return parameterFault(equals, '"="');
  const valueStart = endOfSpace(text, equals + 1);
  const end = endOfValue(text, valueStart);
  if (end instanceof Fault) return end;

  const value = name.endsWith('*')
    ? decodeExtended(text.slice(valueStart, end), 'strict')
    : valueBetween(text, valueStart, end);
  if (value === undefined) return parameterFault(valueStart, "UTF-8'' and percent-encoded UTF-8");
  values.set(name, value);
  return end;
}

function scanLenient(text: string): Scanned {
  const pieces = splitUnquoted(firstHeader(text), ';');
  const values = new Map<string, string>();
  for (const piece of pieces) {
    const equals = piece.indexOf('=');
    const name = piece.slice(0, Math.max(equals, 0)).trim().toLowerCase();
    if (!isToken(name) || values.has(name)) continue;
    const written = lenientValue(piece.slice(equals + 1));
    // Many servers put raw UTF-8 in the plain parameter.
    const value = name.endsWith('*')
      ? decodeExtended(written, 'lenient') || undefined
      : (octetsAsUtf8(written) ?? written);
    if (value !== undefined) values.set(name, value);
  }
  // RFC 6266 section 4.2: what is not known to be inline is an attachment.
  const type = pieces[0]?.trim() ?? '';
  return { type: isToken(type) ? type : 'attachment', values };
}

/** Node joins repeated lines with a comma, but an unquoted file name may hold one too. */
function firstHeader(text: string): string {
  const members = splitUnquoted(text, ',');
  const second = members.findIndex((member, index) => index > 0 && SECOND_HEADER.test(member));
  return second < 0 ? text : members.slice(0, second).join(',');
}

function lenientValue(written: string): string {
  // Not `trim`, which would take the byte A0 from the end of a UTF-8 "à".
  let end = written.length;
  while (end > 0 && written.charAt(end - 1) <= ' ') end--;
  const value = written.slice(endOfSpace(written, 0), end);
  return value.startsWith('"') ? unescapeQuoted(value.slice(1, closingQuote(value, 0))) : value;
}
