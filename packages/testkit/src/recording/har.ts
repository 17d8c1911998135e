// http://www.softwareishard.com/blog/har-12-spec/

import { z } from 'zod';
import { requestBody } from './bodies.ts';
import { checked } from './checked.ts';
import { asText, decompress, importedExchange, joinHeaders } from './imported.ts';
import {
  type Exchange,
  type RecordedResponse,
  type Recording,
  RecordingError,
} from './recording.ts';

const pairs = z.array(z.object({ name: z.string(), value: z.string().default('') })).default([]);

const entry = z.object({
  startedDateTime: z.string().default(''),
  _resourceType: z.string().nullish(),
  request: z.object({
    method: z.string(),
    url: z.string(),
    postData: z.object({ text: z.string().optional(), params: pairs }).nullish(),
  }),
  response: z.object({
    status: z.number(),
    headers: pairs,
    content: z
      .object({
        size: z.number().optional(),
        mimeType: z.string().nullish(),
        text: z.string().nullish(),
        encoding: z.string().nullish(),
      })
      .default({}),
  }),
});

type Entry = z.output<typeof entry>;

const har = z.object({ log: z.object({ entries: z.array(entry) }) });

const PAGE_ASSET = /^(text\/css|(text|application)\/(x-)?javascript|image\/|font\/)/i;
const ASSET_TYPES = new Set(['stylesheet', 'script', 'image', 'font', 'media', 'manifest', 'ping']);
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

export function fromHar(document: unknown): Recording {
  const entries = checked(har, document).log.entries.filter(isApiCall);
  // The format does not promise any order, and repeated requests depend on it.
  entries.sort((a, b) => Date.parse(a.startedDateTime) - Date.parse(b.startedDateTime) || 0);
  return { exchanges: entries.map(toExchange) };
}

/** Not a preflight, a part of a web page, or a request that the browser gave up. */
function isApiCall({ request, response, _resourceType }: Entry): boolean {
  if (!/^https?:/.test(request.url) || request.url.endsWith('/favicon.ico')) return false;
  if (request.method === 'OPTIONS' || response.status < 200) return false;
  return !ASSET_TYPES.has(_resourceType ?? '') && !PAGE_ASSET.test(response.content.mimeType ?? '');
}

function toExchange(entry: Entry): Exchange {
  const { method, url, postData } = entry.request;
  const form = postData?.params.map(({ name, value }): [string, string] => [name, value]);
  const body = requestBody(postData?.text || new URLSearchParams(form).toString());
  // For a 304, the browser saved its cached body. A sync has no cache, and would get a 200.
  const status = entry.response.status === 304 ? 200 : entry.response.status;
  return importedExchange({ method, url, body }, { status, ...contentOf(entry) });
}

function contentOf({ request, response }: Entry): Omit<RecordedResponse, 'status'> {
  const { size = 0, mimeType, text, encoding } = response.content;
  const headers = joinHeaders(response.headers.map(({ name, value }) => [name, value]));
  if (mimeType) headers['content-type'] ??= mimeType;

  if (!text && size > 0 && response.status < 300 && !mimeType?.includes('html')) {
    throw new RecordingError(
      'RECORDING_INVALID',
      `the response of ${request.url.split('?')[0]} was left out. Save the HAR file with content.`,
    );
  }
  if (encoding !== 'base64') return asText(text ?? '', headers);
  // The format asks for decompressed bodies, but some proxies save them as they came.
  const bytes = Buffer.from(text ?? '', 'base64');
  const isCompressed = headers['content-encoding'] === 'gzip' && bytes.indexOf(GZIP_MAGIC) === 0;
  return { headers, body: isCompressed ? decompress(bytes, 'gzip') : bytes };
}
