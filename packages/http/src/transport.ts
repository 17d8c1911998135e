import { Agent as HttpAgent, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createRequire } from 'node:module';
import { addAbortSignal, pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { AxiosStatic } from 'axios';
import { HeaderList } from './header-list.ts';
import { isLoopback } from './origin.ts';
import { Tunnel } from './proxy.ts';
import type { ApiRequest } from './request.ts';

/** A response whose body is still to be read. */
export interface Incoming {
  readonly status: number;
  /** Names are in lower case, and the values of a repeated header are joined with commas. */
  readonly headers: Readonly<Record<string, string>>;
  /** Decompressed. It fails if the body is cut short, or when the signal aborts. */
  readonly body: Readable;
}

export interface Transport {
  (request: ApiRequest, signal: AbortSignal): Promise<Incoming>;
  /** Set by a transport that replays a recording. The client passes it on to the connector. */
  readonly replayedRevision?: number;
  readonly replayedFunctions?: ReadonlySet<string>;
}

const DECOMPRESSORS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** Sends one request exactly as it was built: axios adds, converts, follows and parses nothing. */
export async function transmit(
  request: ApiRequest,
  signal: AbortSignal,
  { isDirect = isLoopback(request.url) } = {},
): Promise<Incoming> {
  // As CommonJS, axios is one file and not sixty, and loads that much sooner.
  const axios: AxiosStatic = createRequire(import.meta.url)('axios');
  const { method, url, body, idempotent } = request;
  const hasType = new HeaderList(request.headers).get('Content-Type') !== undefined;
  const content = body?.open();
  const tunnel = url.protocol === 'https:' ? new Tunnel() : undefined;
  try {
    const response = await axios.request<IncomingMessage>({
      adapter: 'http',
      method,
      url: url.href,
      // Without the `false`, axios labels any POST as a form.
      headers: { ...request.headers, ...(!hasType && { 'Content-Type': false }) },
      data: content,
      transformRequest: [],
      transformResponse: [],
      responseType: 'stream',
      validateStatus: null,
      maxRedirects: 0,
      // axios would take a truncated gzip stream for a whole one.
      decompress: false,
      signal,
      // Only loopback is called over plain http, so a proxy sees nothing but tunnelled TLS.
      ...(isDirect && { proxy: false }),
      ...(tunnel && { transport: tunnel }),
      // A kept-alive socket may have been closed meanwhile, and this call could not be resent.
      ...(!idempotent && { httpAgent: new HttpAgent(), httpsAgent: new HttpsAgent() }),
    });
    tunnel?.check(response.data);
    const headers = joinHeaders(response.data.rawHeaders);
    const isEmpty =
      method === 'HEAD' || response.status === 204 || headers['content-length'] === '0';
    const stream = isEmpty ? response.data : decompress(response.data, headers['content-encoding']);
    return { status: response.status, headers, body: addAbortSignal(signal, stream) };
  } catch (error) {
    if (content && !Buffer.isBuffer(content)) content.destroy();
    throw tunnel?.explain(error) ?? error;
  }
}

/** Node keeps only the first of two Content-Type headers, which would hide a conflict. */
function joinHeaders(raw: readonly string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (let index = 0; index < raw.length; index += 2) {
    const [name = '', value = ''] = raw.slice(index, index + 2);
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value : `${earlier}, ${value}`);
  }
  return Object.fromEntries(headers);
}

function decompress(body: Readable, encoding = ''): Readable {
  const create = DECOMPRESSORS.get(encoding.toLowerCase());
  // An error on either side destroys both, and reaches whoever reads the result.
  return create ? pipeline(body, create(), () => {}) : body;
}
