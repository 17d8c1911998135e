import { scanLenient } from '../content-type/lenient.ts';
import type { ContentType } from '../content-type/strict.ts';
import { BodyError, show } from '../errors.ts';
import { Fault, splitUnquoted } from '../grammar.ts';
import { parseJson } from './json.ts';
import { canonicalCharset, decodeText, type TextOptions } from './text.ts';
import { decodeMarkup, parseXml } from './xml.ts';

export type DocumentFormat = 'json' | 'xml';

export interface DecodedDocument {
  readonly format: DocumentFormat;
  readonly value: unknown;
  readonly text: string;
}

export type DecodedBody = { readonly contentType: ContentType | undefined } & (
  | { readonly kind: 'empty' }
  | ({ readonly kind: 'document' } & DecodedDocument)
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'binary'; readonly bytes: Uint8Array }
);

/** A response's Content-Type: absent, one line, or every line if it was sent more than once. */
export type ContentTypeLines = string | readonly string[] | null | undefined;

const TEXT_TYPE =
  /^text\/|^application\/(x-)?(www-form-urlencoded|ndjson|jsonl|jsonlines|yaml|javascript|graphql)$/;

/** Decodes a response by its media type, charset and byte-order mark. */
export function decodeBody(bytes: Uint8Array, lines?: ContentTypeLines): DecodedBody {
  if (bytes.length === 0) return { kind: 'empty', contentType: readTypes(lines)[0] };
  const contentType = responseContentType(lines);
  if (contentType === undefined) return decodeUnlabelled(bytes);

  const { charset } = contentType.parameters;
  const format = documentFormat(contentType.type);
  if (format !== undefined) {
    const text = (format === 'xml' ? decodeMarkup : decodeText)(bytes, { charset });
    if (isBlank(text)) return { kind: 'empty', contentType };
    return { kind: 'document', contentType, ...parseAs(format, text) };
  }
  if (TEXT_TYPE.test(contentType.type)) {
    return { kind: 'text', contentType, text: decodeText(bytes, { charset }) };
  }
  return { kind: 'binary', contentType, bytes };
}

/** Decodes a saved file or a mislabelled body as JSON or XML, whichever it begins like. */
export function decodeDocument(bytes: Uint8Array, options: TextOptions = {}): DecodedDocument {
  const text = decodeMarkup(bytes, options);
  if (isBlank(text)) {
    throw new BodyError('ERR_BODY_NOT_A_DOCUMENT', 'the document is empty. Expected JSON or XML.');
  }
  if (/^\s*<(!doctype\s+)?html[\s>]/i.test(text)) {
    throw new BodyError(
      'ERR_BODY_NOT_A_DOCUMENT',
      'this is an HTML page, not JSON or XML. It may be an error or sign-in page.',
    );
  }
  return parseAs(/^\s*</.test(text) ? 'xml' : 'json', text);
}

/** Reads a response's Content-Type leniently. Repeats must agree in type and in charset. */
export function responseContentType(lines: ContentTypeLines): ContentType | undefined {
  const [first, ...repeats] = readTypes(lines);
  if (first === undefined) return undefined;
  for (const repeat of repeats) {
    if (conflict(first, repeat)) {
      throw new BodyError(
        'ERR_BODY_CONFLICTING_TYPES',
        `the response has conflicting Content-Type headers, ${describe(first)} and ` +
          `${describe(repeat)}. The server, or a proxy before it, must send only one.`,
      );
    }
    const { charset } = repeat.parameters;
    if (charset) first.parameters.charset ||= charset;
  }
  return first;
}

export function documentFormat(mediaType: string): DocumentFormat | undefined {
  if (/(\/|\/x-|\+)json$/.test(mediaType)) return 'json';
  return /[/+]xml$/.test(mediaType) ? 'xml' : undefined;
}

function readTypes(lines: ContentTypeLines): ContentType[] {
  return [lines ?? []]
    .flat()
    .flatMap((line) => splitUnquoted(line, ','))
    .map(scanLenient)
    .filter((result): result is ContentType => !(result instanceof Fault) && result.type !== '*/*');
}

function conflict(one: ContentType, other: ContentType): boolean {
  if (one.type !== other.type) return true;
  const [a, b] = [one.parameters.charset, other.parameters.charset];
  return Boolean(a && b && canonicalCharset(a) !== canonicalCharset(b));
}

function describe({ type, parameters: { charset } }: ContentType): string {
  return show(charset ? `${type}; charset=${charset}` : type);
}

/** Without a type, tries to read the body as a document, then as text, and else leaves it binary. */
function decodeUnlabelled(bytes: Uint8Array): DecodedBody {
  const contentType = undefined;
  const text = unless(['ERR_BODY_INVALID_BYTES', 'ERR_BODY_UNKNOWN_CHARSET'], () =>
    decodeMarkup(bytes),
  );
  if (text === undefined || text.includes('\0')) return { kind: 'binary', contentType, bytes };
  const document = /^\s*[<[{]/.test(text)
    ? unless(['ERR_BODY_INVALID_JSON', 'ERR_BODY_INVALID_XML', 'ERR_BODY_NOT_A_DOCUMENT'], () =>
        decodeDocument(bytes),
      )
    : undefined;
  return document
    ? { kind: 'document', contentType, ...document }
    : { kind: 'text', contentType, text };
}

function unless<T>(codes: readonly BodyError['code'][], attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof BodyError && codes.includes(error.code)) return undefined;
    throw error;
  }
}

function parseAs(format: DocumentFormat, text: string): DecodedDocument {
  return { format, text, value: format === 'json' ? parseJson(text) : parseXml(text) };
}

function isBlank(text: string): boolean {
  return !/\S/.test(text);
}
