import {
  BodyError,
  type DecodedBody,
  type DecodedDocument,
  decodeBody,
  decodeDocument,
} from '@shelfsync/headers';
import { Failure } from './failure.ts';
import type { Json } from './function.ts';
import type { FinalResponse } from './redirects.ts';
import type { ApiRequest } from './request.ts';
import type { ApiResponse } from './response.ts';

export interface Decoded {
  readonly response: ApiResponse;
  /** What is wrong with the body. It matters only if the status says success. */
  readonly decodeError?: Failure;
}

/** A body that was cut short gives one of these, and so does a proxy's or a sign-in page. */
const TRANSIENT_BODY_ERRORS = new Set<BodyError['code']>([
  'ERR_BODY_INVALID_JSON',
  'ERR_BODY_INVALID_XML',
  'ERR_BODY_INVALID_BYTES',
  'ERR_BODY_NOT_A_DOCUMENT',
]);

/** Of a function that may answer with anything, these make the body binary. */
const NOT_TEXT = new Set<BodyError['code']>([
  'ERR_BODY_INVALID_BYTES',
  'ERR_BODY_UNKNOWN_CHARSET',
  'ERR_BODY_TOO_LARGE',
]);

type Undecoded = Omit<ApiResponse, 'document' | 'format' | 'text'>;

export function decodeResponse(
  request: ApiRequest,
  { status, url, headers }: FinalResponse,
  bytes: Buffer,
): Decoded {
  const undecoded = { status, url: url.href, headers, bytes };
  if (!request.decodeLazily || status !== 200) return decode(request, undecoded);
  return { response: new LazyResponse(request, undecoded) };
}

class LazyResponse implements ApiResponse {
  readonly status: number;
  readonly url: string;
  readonly headers: ApiResponse['headers'];
  readonly bytes: Buffer;
  readonly #request: ApiRequest;
  #decoded: ApiResponse | undefined;

  constructor(request: ApiRequest, { status, url, headers, bytes }: Undecoded) {
    this.status = status;
    this.url = url;
    this.headers = headers;
    this.bytes = bytes;
    this.#request = request;
  }

  get document(): ApiResponse['document'] {
    return this.#decode().document;
  }

  get format(): ApiResponse['format'] {
    return this.#decode().format;
  }

  get text(): ApiResponse['text'] {
    return this.#decode().text;
  }

  #decode(): ApiResponse {
    this.#decoded ??= decode(this.#request, this).response;
    return this.#decoded;
  }
}

function decode(request: ApiRequest, { status, url, headers, bytes }: Undecoded): Decoded {
  const bare = {
    status,
    url,
    headers,
    bytes,
    document: undefined,
    format: undefined,
    text: undefined,
  };
  try {
    const body = decodeBody(bytes, headers['content-type']);
    const { value, format, text } = documentOf(request, status, body, bytes) ?? {};
    const plain = 'text' in body ? body.text : undefined;
    return {
      response: { ...bare, document: value as Json | undefined, format, text: text ?? plain },
    };
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    if (request.expects === 'anything' && NOT_TEXT.has(error.code)) return { response: bare };
    const text = bytes.toString();
    const isPage = /^\s*<(!doctype\s+html|html|head|body)[\s>]/i.test(text);
    const what = isPage ? 'an HTML page instead of data' : 'a body that cannot be read';
    const decodeError = new Failure(`answered ${status} with ${what}`, {
      kind: TRANSIENT_BODY_ERRORS.has(error.code) ? 'transient' : 'fatal',
      code: 'BAD_RESPONSE',
      status,
      detail: isPage ? /<title>([^<]*)</i.exec(text)?.[1] : error.message,
    });
    return { response: { ...bare, text }, decodeError };
  }
}

function documentOf(
  request: ApiRequest,
  status: number,
  body: DecodedBody,
  bytes: Buffer,
): DecodedDocument | undefined {
  const isRequired = request.expects === 'document' && status < 300;
  if (body.kind === 'document' && body.contentType?.type !== 'application/xhtml+xml') {
    return body;
  }
  if (!isRequired || (body.kind === 'empty' && (status !== 200 || request.method === 'HEAD'))) {
    return undefined;
  }
  // Many servers label their JSON as text or HTML, so what counts is how the body reads.
  const decoded = decodeDocument(bytes, {
    charset: body.contentType?.parameters.charset,
  });
  if (decoded.format === 'xml' && body.contentType?.type.includes('html')) {
    throw new BodyError('ERR_BODY_NOT_A_DOCUMENT', 'it is HTML');
  }
  return decoded;
}
