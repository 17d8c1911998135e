import {
  codeAt,
  EQUALS,
  emptyParameters,
  endOfSpace,
  endOfToken,
  endOfValue,
  Fault,
  type HeaderParameters,
  parameterFault,
  SEMICOLON,
  SLASH,
  valueBetween,
} from '../grammar.ts';

export interface ContentType {
  /** `type/subtype`, in lower case. */
  type: string;
  parameters: HeaderParameters;
}

/** The index just past the `type/subtype` at `start`. */
export function endOfMediaType(text: string, start: number): number | Fault {
  const slash = endOfToken(text, start);
  if (slash === start) return new Fault('ERR_HEADER_INVALID_TYPE', start, 'a media type');
  if (codeAt(text, slash) !== SLASH) return new Fault('ERR_HEADER_INVALID_TYPE', slash, '"/"');
  const end = endOfToken(text, slash + 1);
  return end > slash + 1 ? end : new Fault('ERR_HEADER_INVALID_TYPE', end, 'a subtype');
}

/** RFC 9110 section 8.3.1. Of two parameters with one name, the first counts. */
export function scanStrict(text: string): ContentType | Fault {
  const start = endOfSpace(text, 0);
  const typeEnd = endOfMediaType(text, start);
  if (typeof typeEnd !== 'number') return typeEnd;

  let at = endOfSpace(text, typeEnd);
  if (at < text.length && codeAt(text, at) !== SEMICOLON) {
    return new Fault('ERR_HEADER_INVALID_TYPE', at, '";" or the end');
  }

  const parameters = emptyParameters();
  while (at < text.length) {
    if (codeAt(text, at) !== SEMICOLON) return parameterFault(at, '";" or the end');
    at = endOfSpace(text, at + 1);
    if (at === text.length || codeAt(text, at) === SEMICOLON) continue;

    const equals = endOfToken(text, at);
    if (equals === at) return parameterFault(at, 'a parameter name');
    if (codeAt(text, equals) !== EQUALS) return parameterFault(equals, '"="');
    const end = endOfValue(text, equals + 1);
    if (typeof end !== 'number') return end;

    parameters[text.slice(at, equals).toLowerCase()] ??= valueBetween(text, equals + 1, end);
    at = endOfSpace(text, end);
  }
  return { type: text.slice(start, typeEnd).toLowerCase(), parameters };
}
