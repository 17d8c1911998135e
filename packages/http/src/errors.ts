import { z } from 'zod';

export type HttpErrorCode =
  /** The request cannot be built from what was given, and nothing was sent. */
  | 'INVALID_REQUEST'
  /** Plain http beyond loopback, or a link or redirect that cannot be followed safely. */
  | 'UNSAFE_URL'
  /** 401, 402, 403 or 423, or a refused token request. */
  | 'DENIED'
  /** Any other answer that a retry would not change. */
  | 'REFUSED'
  | 'THROTTLED'
  | 'SERVER_ERROR'
  | 'NETWORK'
  | 'TIMEOUT'
  | 'BAD_RESPONSE'
  | 'TOO_LARGE'
  /** The call failed, may have taken effect all the same, and was not sent again. */
  | 'OUTCOME_UNKNOWN'
  /** A download could not be written to disk. */
  | 'CANNOT_SAVE';

/** It never has a `cause`: axios's errors hold the request, credentials included. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  /** One of the client's own, or what `Api.classify` gave. */
  readonly code: HttpErrorCode | (string & {});
  readonly status: number | undefined;

  constructor(code: HttpError['code'], message: string, status?: number) {
    super(message);
    this.code = code;
    this.status = status;
  }
}

export function invalidRequest(message: string): HttpError {
  return new HttpError('INVALID_REQUEST', message);
}

export function messageOf(error: unknown): string {
  if (error instanceof z.core.$ZodError) return describeMismatch(error);
  return error instanceof Error ? error.message : String(error);
}

const MAX_ISSUES_SHOWN = 3;

/** A connector may check a response with zod, whose own message is a JSON dump. */
function describeMismatch({ issues }: z.core.$ZodError): string {
  const shown = issues.slice(0, MAX_ISSUES_SHOWN).map((issue) => {
    const place = `/${issue.path.join('/')}`;
    return issue.code === 'invalid_type' && issue.message.endsWith('undefined')
      ? `${place} is missing`
      : `${place}: ${issue.message.replace(/^Invalid input: /, '')}`;
  });
  if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`);
  return `The response is not what the connector expects: ${shown.join('; ')}. Check the address, and the connector's schema.`;
}
