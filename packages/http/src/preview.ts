import type { ApiRequest } from './request.ts';
import type { Secrets } from './secrets.ts';

/** A request as it would be sent, with secrets masked and files named instead of shown. */
export interface RequestPreview {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

export function previewOf(
  { method, url, headers, body }: ApiRequest,
  secrets: Secrets,
): RequestPreview {
  const masked = Object.entries(headers).map(([name, value]) => [name, secrets.mask(value)]);
  return {
    method,
    url: secrets.mask(url.href),
    headers: Object.fromEntries(masked),
    ...(body && { body: secrets.mask(body.describe()) }),
  };
}
