// What `nock.recorder.rec({ output_objects: true })` and nock.back save.

import { z } from 'zod';
import { requestBody } from './bodies.ts';
import { checked } from './checked.ts';
import { decompress, importedExchange, joinHeaders } from './imported.ts';
import type { Exchange, Recording } from './recording.ts';

const headerValue = z.union([z.string(), z.number(), z.array(z.string())]);
const headerRecord = z.record(z.string(), headerValue);

const definition = z.object({
  scope: z.string(),
  method: z.string().default('GET'),
  path: z.string(),
  body: z.json().optional(),
  status: z.coerce.number().int().min(200).max(599).default(200),
  response: z.json().default(''),
  responseIsBinary: z.boolean().optional(),
  /** nock 13 wrote names and values in turn, and nock 14 writes an object. */
  rawHeaders: z.union([z.array(z.string()), headerRecord]).optional(),
  headers: headerRecord.optional(),
});

type Definition = z.output<typeof definition>;

export function fromNockDefinitions(document: unknown): Recording {
  return { exchanges: checked(z.array(definition), document).map(toExchange) };
}

function toExchange(saved: Definition): Exchange {
  const { method, scope, path, status } = saved;
  const body = typeof saved.body === 'string' ? requestBody(saved.body) : saved.body;
  const headers = headersOf(saved);
  return importedExchange(
    { method, url: scope + path, body },
    { status, headers, body: bodyOf(saved, headers['content-encoding']) },
  );
}

function headersOf({ rawHeaders, headers }: Definition): Record<string, string> {
  const given = rawHeaders ?? headers ?? {};
  if (!Array.isArray(given)) {
    return joinHeaders(
      Object.entries(given).map(([name, value]) => [name, [value].flat().join(', ')]),
    );
  }
  return joinHeaders(
    given.flatMap((name, at) => (at % 2 ? [] : [[name, given[at + 1] ?? ''] as const])),
  );
}

function bodyOf({ response, responseIsBinary }: Definition, encoding: string | undefined): Buffer {
  // A compressed body is saved as a list of chunks in hex.
  if (encoding && Array.isArray(response) && response.every((chunk) => typeof chunk === 'string')) {
    const bytes = Buffer.from(response.join(''), 'hex');
    return encoding === 'identity' || bytes.length === 0 ? bytes : decompress(bytes, encoding);
  }
  if (typeof response !== 'string') return Buffer.from(JSON.stringify(response));
  return Buffer.from(response, responseIsBinary ? 'hex' : 'utf8');
}
