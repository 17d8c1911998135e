export type DeliveryErrorCode =
  /** The settings do not fit the tables. */
  | 'CONFIG'
  /** The settings point at another company than the one that was delivered to. */
  | 'WRONG_DESTINATION'
  | 'THROTTLED'
  | 'OUTCOME_UNKNOWN';

export class DeliveryError extends Error {
  override readonly name = 'DeliveryError';

  constructor(
    readonly code: DeliveryErrorCode,
    message: string,
  ) {
    super(message);
  }
}
