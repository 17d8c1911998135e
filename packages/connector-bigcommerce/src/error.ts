import type { z } from '@shelfsync/sync/connector';

export class BigCommerceError extends Error {
  override readonly name = 'BigCommerceError';
  readonly code: 'BAD_RESPONSE' | 'UNKNOWN_WEIGHT_UNIT' | 'NO_SUCH_PRODUCT';

  constructor(code: BigCommerceError['code'], message: string) {
    super(message);
    this.code = code;
  }
}

/** The part of an answer that the connector relies on, or an error that says what it lacks. */
export function expected<Shape>(shape: z.ZodType<Shape>, document: unknown, what: string): Shape {
  const result = shape.safeParse(document);
  if (result.success) return result.data;
  const places = result.error.issues.map(({ path }) => `/${path.join('/')}`).join(', ');
  throw new BigCommerceError(
    'BAD_RESPONSE',
    `BigCommerce's answer about ${what} has no usable value at ${places}.`,
  );
}
