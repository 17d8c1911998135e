// What HAR files and nock's recordings have in common.

import { brotliDecompressSync, unzipSync } from 'node:zlib';
import {
  type Exchange,
  type RecordedRequest,
  type RecordedResponse,
  RecordingError,
  TOKEN_FUNCTION,
} from './recording.ts';

/** Headers about the original transfer, which would be wrong in a replay. */
const STALE_HEADER = /^(:|(content-(length|encoding)|transfer-encoding|connection|date)$)/;

export function joinHeaders(pairs: Iterable<readonly [string, string]>): Record<string, string> {
  const headers = new Map<string, string>();
  for (const [given, lines] of pairs) {
    const name = given.toLowerCase();
    // Browsers save a repeated header as one value of several lines.
    const value = lines.replace(/\r?\n/g, ', ');
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}

export function decompress(bytes: Buffer, encoding: string): Buffer {
  try {
    return encoding === 'br' ? brotliDecompressSync(bytes) : unzipSync(bytes);
  } catch {
    throw new RecordingError(
      'RECORDING_INVALID',
      `a body is not the ${encoding} data that its header says.`,
    );
  }
}

/** A body that was saved as text has lost its charset, so its header must now say UTF-8. */
export function asText(
  text: string,
  headers: Record<string, string>,
): Omit<RecordedResponse, 'status'> {
  const type = headers['content-type']?.replace(/;\s*charset=[^;,]*/gi, '');
  const body = Buffer.from(text);
  if (type === undefined) return { headers, body };
  return { headers: { ...headers, 'content-type': `${type}; charset=utf-8` }, body };
}

export function importedExchange(request: RecordedRequest, response: RecordedResponse): Exchange {
  const headers = Object.entries(response.headers).filter(([name]) => !STALE_HEADER.test(name));
  const isTokenRequest = /grant_type\W+client_credentials/.test(JSON.stringify(request.body) ?? '');
  return {
    function: isTokenRequest ? TOKEN_FUNCTION : undefined,
    request,
    response: { ...response, headers: Object.fromEntries(headers) },
  };
}
