import type { Scheduler } from '@shelfsync/console';

/** The console's view of a scheduler, plus what the worker needs to start and stop it. */
export interface ManagedScheduler extends Scheduler {
  start(): Promise<void>;
  /** Rejects if the scheduler cannot reach its queue. */
  ping?(): Promise<void>;
  /** Starts no more jobs, and resolves once the active ones have ended. */
  close(): Promise<void>;
}

/** How long a job that could not be processed waits before it is retried. */
export const RETRY_DELAY_MS = 1000;
