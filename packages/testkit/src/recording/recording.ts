import type { Json } from '@shelfsync/mapping';

/** The calls of one run of one connection. It is plain data, so a test may edit it. */
export interface Recording {
  /** For the reader, such as where the data came from. */
  readonly note?: string | undefined;
  /** Both are unknown for a HAR file and for nock's recordings. */
  readonly connector?: string | undefined;
  readonly connection?: string | undefined;
  /** `incremental` if any stream was read so. */
  readonly mode?: RecordedMode | undefined;
  /** The mode of each stream that ran, if the connection has several. */
  readonly streams?: Readonly<Record<string, RecordedMode>> | undefined;
  /** The `REVISION` that made it. Absent, as for a HAR file, means the current one. */
  readonly revision?: number | undefined;
  readonly exchanges: readonly Exchange[];
}

export type RecordedMode = 'full' | 'incremental';

/**
 * The revision of the calls that the engine and the built-in connectors make. Raise it once in each
 * release that changes them. Release 0.1.0 made revision 1. See docs/testing.md.
 */
export const REVISION = 2;

export interface Exchange {
  /** The API function that made the call. */
  readonly function?: string | undefined;
  readonly request: RecordedRequest;
  readonly response: RecordedResponse | NoResponse;
}

export interface RecordedRequest {
  readonly method: string;
  /** From the path on, unless the call went to another origin than the store's. */
  readonly url: string;
  /** JSON as data, and anything else as text. */
  readonly body?: Json | undefined;
}

export interface RecordedResponse {
  readonly status: number;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** Decompressed. */
  readonly body: Buffer;
  /** The connection broke after these bytes. */
  readonly cut?: boolean | undefined;
}

export interface NoResponse {
  /** A system error's code, such as `ECONNRESET`. */
  readonly error: string;
}

/** Replaces a time in a request, since it changes from run to run. */
export const ANY_TIME = '{time}';

/** Replaces the origin that `baseUrl` gave, where a response repeats it. */
export const OWN_ORIGIN = 'https://store.invalid';

/** The client's name for the call that gets a token. */
export const TOKEN_FUNCTION = 'token';

export type RecordingErrorCode =
  | 'RECORDING_MISSING'
  | 'RECORDING_INVALID'
  | 'RECORDING_NOT_SAVED'
  | 'REPLAY_UNEXPECTED_REQUEST'
  | 'REPLAY_UNUSED'
  | 'REPLAY_FAILED';

export class RecordingError extends Error {
  override readonly name = 'RecordingError';
  readonly code: RecordingErrorCode;

  constructor(code: RecordingErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** How an error names a recorded call. They count from 1, as the files do. */
export function labelOf(exchange: Exchange, index: number): string {
  const { method, url } = exchange.request;
  return `call ${index + 1} (${exchange.function ?? `${method} ${url.split('?')[0]}`})`;
}
