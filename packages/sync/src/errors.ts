export type SyncErrorCode =
  /** Another run of the connection is under way. */
  | 'BUSY'
  /** A refresh must wait for a sync of its stream. */
  | 'NEEDS_SYNC'
  /** Another run took the connection over while this one was paused. */
  | 'SUPERSEDED'
  /** The connection points at a store that is not its own. */
  | 'WRONG_STORE'
  | 'MASS_DELETE'
  /** A scan may have left records out, so those that it lacks cannot be marked. */
  | 'INCOMPLETE_SCAN'
  /** The mapping or the settings now identify records differently. */
  | 'MAPPING'
  /** A command names a record or a row that it cannot work on. */
  | 'USAGE'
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
