import { documentFormat, responseContentType } from '@shelfsync/headers';
import { type ApiResponse, MASK, type RequestPreview, type Secrets } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { bold, printableJson, withCommas } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';

export function showRequest({ out }: Invocation, request: RequestPreview): Outcome {
  out.line(bold(`${request.method} ${request.url}`));
  for (const [name, value] of Object.entries(request.headers)) out.line(`${name}: ${value}`);
  if (request.body !== undefined) out.lines(`\n${request.body}`);
  return { json: { request } };
}

/** Prints the body, and gives it as `--json` shows it. */
export function showBody(
  { out, err, json }: Invocation,
  response: ApiResponse,
  secrets: Secrets,
): { body: Json; encoding?: 'base64' } {
  const { status, bytes, format, text, document } = response;
  if (bytes.length === 0) {
    err.line(`${status}, with no body`);
    return { body: null };
  }
  if (text === undefined) {
    const type = responseContentType(response.headers['content-type'])?.type ?? '';
    if (type.startsWith('text/') || documentFormat(type)) {
      err.line(
        `warning: the body is labelled ${type}, but its charset does not fit, so it is left as bytes.`,
      );
    }
    if (json) return { body: bytes.toString('base64'), encoding: 'base64' };
    if (out.isTerminal)
      err.line(`${withCommas(bytes.length)} bytes that are not text. Save them with --output.`);
    else out.content(bytes);
    return { body: null };
  }

  // A signed URL may be just what the call was for, so only the connection's own secrets are masked.
  const masked = secrets.maskValues(text);
  const body = document === undefined ? masked : maskStrings(document, secrets);
  out.content(format === 'json' && out.isTerminal ? printableJson(body) : masked);
  return { body };
}

function maskStrings(document: Json, secrets: Secrets): Json {
  const mask = (_: string, value: unknown) =>
    typeof value === 'string' ? secrets.maskValues(value) : value;
  return JSON.parse(JSON.stringify(document, mask));
}

export function maskedHeaders({ headers }: ApiResponse, secrets: Secrets): Record<string, string> {
  const masked = Object.entries(headers).map(([name, value]) => [
    name,
    name === 'set-cookie' ? MASK : secrets.maskValues(value),
  ]);
  return Object.fromEntries(masked);
}
