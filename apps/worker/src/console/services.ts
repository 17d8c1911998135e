import type { Database } from '@shelfsync/database';
import type { Connection } from '@shelfsync/sync';
import type { Config } from '../config/config.ts';
import type { Log } from '../worker/log.ts';
import type { Scheduler } from '../worker/scheduler.ts';

/** All that the console uses of the worker that serves it. */
export interface Services {
  readonly config: Pick<Config, 'profile' | 'history'>;
  readonly database: Database;
  /** The connections that have something to sync. */
  readonly connections: readonly Connection[];
  readonly scheduler: Scheduler;
  readonly log: Log;
  /** Aborts when the worker stops. */
  readonly signal: AbortSignal;
  /** A line shown above every page. */
  readonly banner?: string | undefined;
}

export function connectionNamed({ connections }: Services, name: unknown): Connection | undefined {
  return connections.find((connection) => connection.name === name);
}
