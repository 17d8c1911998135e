import type { Scheduler } from '@shelfsync/console';

/** A scheduler as the worker itself sees it. */
export interface OwnedScheduler extends Scheduler {
  start(): Promise<void>;
  /** Rejects if the scheduler cannot reach what it keeps its turns in. */
  ping?(): Promise<void>;
  /** Takes no more turns, and resolves once those under way have ended. */
  close(): Promise<void>;
}

/** How long a turn that could not be taken waits until it is offered again. */
export const AGAIN_AFTER_MS = 1000;
