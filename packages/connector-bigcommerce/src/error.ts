export class BigCommerceError extends Error {
  override readonly name = 'BigCommerceError';
  readonly code: 'BAD_RESPONSE' | 'UNKNOWN_WEIGHT_UNIT' | 'NO_SUCH_PRODUCT' | 'OUTCOME_UNKNOWN';

  constructor(code: BigCommerceError['code'], message: string) {
    super(message);
    this.code = code;
  }
}
