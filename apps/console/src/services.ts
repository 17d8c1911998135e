import type { Config } from '@shelfsync/config';
import type { Database } from '@shelfsync/database';
import type { Connection } from '@shelfsync/sync';
import type { Logger } from 'pino';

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

/** All that the console uses of the worker that serves it. */
export interface Services {
  readonly config: Pick<Config, 'profile' | 'history' | 'destinations'>;
  readonly database: Database;
  /** The connections that have something to sync. */
  readonly connections: readonly Connection[];
  readonly scheduler: Scheduler;
  readonly log: Logger;
  /** Aborts when the worker stops. */
  readonly signal: AbortSignal;
  /** A line shown above every page. */
  readonly banner?: string | undefined;
}

export function connectionNamed({ connections }: Services, name: unknown): Connection | undefined {
  return connections.find((connection) => connection.name === name);
}
