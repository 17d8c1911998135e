export type SyncErrorCode =
  /** Another run of the connection is base way. */
  | 'BUSY'
  /** Another run took the connection over while this one was paused. */
  | 'SUPERSEDED'
  /** The connection points at a store that is not its own. */
  | 'WRONG_STORE'
  | 'MASS_DELETE'
  /** A response is not of the shape that the mapping reads. */
  | 'MISFIT'
  | 'NOTHING_SAVED';

export class SyncError extends Error {
  override readonly name = 'SyncError';

  constructor(
    readonly code: SyncErrorCode,
    message: string,
  ) {
    super(message);
  }
}
