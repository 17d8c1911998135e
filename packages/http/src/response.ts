import type { DocumentFormat } from '@shelfsync/headers';
import type { Json } from './function.ts';

export interface ApiResponse {
  readonly status: number;
  /** Where it came from, after redirects and without credentials. */
  readonly url: string;
  /** Names are in lower case, and the values of a repeated header are joined with commas. */
  readonly headers: Readonly<Record<string, string>>;
  /** Decompressed. */
  readonly bytes: Buffer;
  /** JSON or XML as data. A number that a double cannot hold is a string of its digits. */
  readonly document: Json | undefined;
  readonly format: DocumentFormat | undefined;
  /** Absent for an empty or binary body. */
  readonly text: string | undefined;
}
