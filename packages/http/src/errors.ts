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
  return error instanceof Error ? error.message : String(error);
}
