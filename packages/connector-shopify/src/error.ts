import { HttpError } from '@shelfsync/connector-kit';

export type ShopifyErrorCode =
  /** An answer is not in the shape that was asked for. */
  | 'BAD_RESPONSE'
  /** The store declined a mutation. */
  | 'REFUSED'
  /** A bulk job gave no whole result, and only a new job can. */
  | 'BULK_FAILED'
  /** The app's other bulk jobs leave no room for one more. */
  | 'BULK_BUSY'
  /** The store will not run a bulk job. */
  | 'BULK_REFUSED'
  /** A bulk job's count stands still. */
  | 'BULK_STALLED'
  /** A bulk job's file cannot be downloaded. */
  | 'BULK_UNREACHABLE'
  /** A bulk job's result does not fit in the temporary folder. */
  | 'CANNOT_SAVE'
  | 'NO_SUCH_PRODUCT'
  | 'IMAGE_NOT_READY';

export class ShopifyError extends Error {
  override readonly name = 'ShopifyError';
  readonly code: ShopifyErrorCode;

  constructor(code: ShopifyErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Tells errors apart, whether they are the connector's, the HTTP client's or the system's. */
export function hasCode(error: unknown, ...codes: string[]): error is Error {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** Shopify answered, with an error that a query for fewer fields may not get. */
export function isQueryError(error: unknown): error is HttpError {
  return error instanceof HttpError && error.status === 200 && error.code !== 'THROTTLED';
}

export function refusal(
  what: string,
  userErrors: readonly { message: string }[],
  code: ShopifyErrorCode = 'REFUSED',
): ShopifyError {
  const reasons = userErrors.map(({ message }) => message).join('; ') || 'it gave no reason';
  return new ShopifyError(code, `Shopify refused to ${what}: ${reasons}`);
}
