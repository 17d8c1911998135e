import type { Readable } from 'node:stream';

/** A request's body, ready to send. */
export interface Body {
  /** The Content-Type to send. */
  readonly type: string;
  readonly length: number;
  /** The content from its start. Each attempt opens it anew. */
  open(): Buffer | Readable;
  /** As text for a message, with files named instead of shown. */
  describe(): string;
}
