import { type Database, readStanding } from '@shelfsync/database';
import { type Connection, type History, type RunResult, syncConnection } from '@shelfsync/sync';
import type { Schedule } from '../config/schedule.ts';
import { UsageError } from '../errors.ts';
import { type Log, recurringWarning } from './log.ts';
import type { Metrics } from './metrics.ts';
import type { Notifier } from './notifier.ts';
import { RunLog } from './run-log.ts';
import { isDue, nextDue, type Turn } from './turn.ts';

/** Ways for a run to end that are no fault of its connection, and that pass. */
const PASSING_CODES: ReadonlySet<unknown> = new Set([
  'BUSY',
  'SUPERSEDED',
  'DATABASE_UNAVAILABLE',
  'DATABASE_LOCKED',
]);

export interface RunnerOptions {
  readonly database: Database;
  readonly connections: ReadonlyMap<string, Connection>;
  /** Of the connections that have one. */
  readonly schedules: ReadonlyMap<string, Schedule>;
  readonly history: History;
  readonly metrics: Metrics;
  readonly notifier: Notifier | undefined;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Takes the turns that a scheduler hands it. It is the same on one machine and on many. */
export class Runner {
  readonly #options: RunnerOptions;
  readonly #warn: (error: unknown) => void;

  constructor(options: RunnerOptions) {
    this.#options = options;
    this.#warn = recurringWarning(options.log, 'syncs are waiting for the database');
  }

  get schedules(): ReadonlyMap<string, Schedule> {
    return this.#options.schedules;
  }

  /** Whether this worker's config has a place for the turn. Another worker's may differ. */
  knows({ connection, cause }: Turn): boolean {
    return (cause === 'request' ? this.#options.connections : this.schedules).has(connection);
  }

  /** The turns that catch up with what fell due while no worker was running. */
  startTurns(): Turn[] {
    const at = Math.floor(performance.timeOrigin);
    return [...this.schedules.keys()].map((connection) => ({ connection, cause: 'start', at }));
  }

  requestTurn(connection: string): Turn {
    const turn: Turn = { connection, cause: 'request', at: Date.now() };
    if (this.knows(turn)) return turn;
    throw new UsageError(`The worker has no connection named "${connection}" to sync.`);
  }

  async nextRun(connection: string): Promise<Date | undefined> {
    const schedule = this.schedules.get(connection);
    if (!schedule) return undefined;
    return nextDue(schedule, await readStanding(this.#options.database, connection), Date.now());
  }

  /** Syncs if the turn is still due. `again` asks for the same turn a little later. Never throws. */
  async take(turn: Turn): Promise<'done' | 'again'> {
    const { database, connections, notifier, signal } = this.#options;
    const connection = connections.get(turn.connection);
    if (!connection) return 'done';
    if (signal.aborted) return 'again';
    try {
      const standing = await readStanding(database, connection.name);
      const isRunning = standing.lastSync?.status === 'running';
      if (isRunning && (await database.isLocked(connection.name))) return 'again';
      if (isDue(turn, this.schedules.get(connection.name), standing, Date.now())) {
        const { status, errorCode } = await this.#sync(connection, turn);
        if (status === 'interrupted' || PASSING_CODES.has(errorCode)) return 'again';
      }
      notifier?.check(connection.name);
      return 'done';
    } catch (error) {
      this.#warn(error);
      return 'again';
    }
  }

  async #sync(connection: Connection, turn: Turn): Promise<RunResult> {
    const { database, history, metrics, log, signal } = this.#options;
    const runLog = new RunLog(log, turn);
    const meter = metrics.meter(connection.name);
    const run = await syncConnection(database, connection, {
      history,
      signal,
      onEvent(event) {
        runLog.note(event);
        meter.note(event);
      },
    });

    const neverBegan = run.id === 0 && (signal.aborted || PASSING_CODES.has(run.errorCode));
    if (!neverBegan) {
      runLog.end(run);
      meter.end(run);
    } else if (run.status === 'failed' && run.errorCode !== 'BUSY') {
      this.#warn(run.error);
    }
    return run;
  }
}
