/** What the console asks of the worker. It is the same on one machine and on many. */
export interface Scheduler {
  /**
   * Queues a sync that starts after this call, whatever the schedule and any backoff. Requests that
   * wait together lead to one run. It resolves once the sync is queued.
   */
  syncNow(connection: string): Promise<void>;
  /** The next tick that will lead to a run, or `undefined` if there is no schedule. */
  nextRun(connection: string): Promise<Date | undefined>;
}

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
