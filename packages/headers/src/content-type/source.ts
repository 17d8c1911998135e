import { HeaderError } from '../errors.ts';

/** The header's text or lines, or a request or response of Node, fetch, Express or axios. */
export type ContentTypeSource =
  | string
  | readonly string[]
  | { readonly headers: object }
  | { getHeader(name: string): unknown }
  | { get(name: string): unknown };

const NAME = 'content-type';

/** The Content-Type of a source, with repeated lines joined by commas as RFC 9110 joins them. */
export function headerOf(source: unknown): string | undefined {
  const value = isObject(source) && !Array.isArray(source) ? lookUp(source) : source;
  if (typeof value === 'string') return value;
  const isLines = Array.isArray(value) && value.every((line) => typeof line === 'string');
  return isLines && value.length > 0 ? value.join(', ') : undefined;
}

export function missingHeader(): HeaderError {
  return new HeaderError(
    'ERR_HEADER_MISSING',
    'There is no Content-Type to read. Pass its text, or a request or response that has one.',
  );
}

function lookUp(message: Record<string, unknown>): unknown {
  // Node's `headers` keeps only the first of repeated Content-Type lines.
  const lines = isObject(message.headersDistinct) ? message.headersDistinct[NAME] : undefined;
  if (Array.isArray(lines) && lines.length > 1) return lines;
  if (typeof message.getHeader === 'function') return message.getHeader(NAME);

  const headers = isObject(message.headers) ? message.headers : message;
  if (typeof headers.get === 'function') return headers.get(NAME);
  return Object.entries(headers)
    .filter(([name]) => name.toLowerCase() === NAME)
    .flatMap(([, value]) => value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
