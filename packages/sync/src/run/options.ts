import type { Change, Reject, Run } from '@shelfsync/database';
import type { Clock, Message, Secrets, Transport, Wait } from '@shelfsync/http';
import type { Overlay } from '../write/overlay.ts';
import type { Place, RunQueue } from './run-queue.ts';

export interface RunOptions {
  /** Works everything out and reports each change, but writes nothing. */
  readonly dryRun?: boolean;
  readonly history?: History;
  /** The writes of a dry run, which its later streams must see. */
  readonly overlay?: Overlay;
  /** Says that a mapping is meant to identify records differently from before. */
  readonly acceptMapping?: boolean;
  /** Only these streams. */
  readonly streams?: readonly string[];
  /** How long to wait for another run of a stream to end, before failing as `BUSY`. */
  readonly lockWaitMs?: number;
  /** Is asked once the stream is locked. If another run has got in first, this fails as `BUSY`. */
  readonly isStillDue?: () => Promise<boolean>;
  /** Ends the run at its last commit, with the status `interrupted`. */
  readonly signal?: AbortSignal;
  readonly clock?: Clock;
  /** Is told every secret that the run comes to know. */
  readonly secrets?: Secrets;
  readonly onEvent?: (event: RunEvent) => void;
}

export interface History {
  /** How long runs and their messages are kept. Defaults to 30 days. */
  readonly keepMs?: number;
  /** Whose bodies are kept. With `all`, a changed mapping can be applied again offline. */
  readonly bodies?: 'failed' | 'all';
}

export interface SyncOptions extends RunOptions {
  /** By default a run scans in full when that is due or cheap, and otherwise reads changes. */
  readonly mode?: 'full' | 'incremental';
  /** An ISO time that replaces the watermark, so that a recording of changes can be replayed. */
  readonly since?: string;
  /** By stream, in place of `mode` and `since`, since a recorded run's streams may differ in them. */
  readonly perStream?: Readonly<Record<string, Pick<SyncOptions, 'mode' | 'since'>>>;
  /** Begins a new pass even if the last one could be resumed. */
  readonly restart?: boolean;
  /** Stands between the client and the socket, to record or replay. */
  readonly transport?: Transport;
  /** Asks for more than the mapping reads. By default, only when the history keeps all bodies. */
  readonly keepsResponses?: boolean;
  /** Is awaited once a page is stored, and told how long storing it took. */
  readonly afterPage?: (tookMs: number) => Promise<void>;
  readonly allowMassDelete?: boolean;
  /** Says that the connection is meant to point at the store that it now does. */
  readonly acceptStore?: boolean;
  /** Shared by connections that are to sync at the same time, in the order that they are started. */
  readonly queue?: RunQueue | undefined;
  /** Of one stream's run. Without it, the run waits for no other. */
  readonly place?: Place;
}

export type RunEvent =
  /** Once the run is on record, and after each commit. */
  | { readonly type: 'started' | 'progress'; readonly run: Run }
  | { readonly type: 'message'; readonly message: Message }
  | { readonly type: 'wait'; readonly wait: Wait }
  | { readonly type: 'reject'; readonly reject: Reject }
  /** In a dry run alone. */
  | { readonly type: 'change'; readonly change: Change };
