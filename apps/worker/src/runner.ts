import type { Schedule } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { type Database, readStanding, type Standing } from '@shelfsync/database';
import { clockTime } from '@shelfsync/output';
import { type Connection, type History, type RunResult, syncConnection } from '@shelfsync/sync';
import { type Log, recurringWarning } from './log.ts';
import type { Metrics } from './metrics.ts';
import type { Notifier } from './notifier.ts';
import { RunLog } from './run-log.ts';
import { AGAIN_AFTER_MS } from './scheduler.ts';
import { isDue, nextDue, type Turn } from './turn.ts';

/** Ways for a run to end that are no fault of its connection, and that pass. */
const PASSING_CODES: ReadonlySet<unknown> = new Set([
  'BUSY',
  'SUPERSEDED',
  'DATABASE_UNAVAILABLE',
  'DATABASE_LOCKED',
]);
const LONGEST_REST_MS = 5 * 60_000;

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
  /** Of the connections whose last run was cut off. */
  readonly #rests = new Map<string, { readonly ms: number; readonly until: number }>();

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
    const { name } = connection;
    if (signal.aborted || this.#isResting(name)) return 'again';
    try {
      const standing = await readStanding(database, name);
      const isBusy = standing.lastSync?.status === 'running' && (await database.isLocked(name));
      if (isBusy) return 'again';
      const status = this.#isDue(turn, standing) ? await this.#sync(connection, turn) : undefined;
      if (status === 'interrupted') return 'again';
      notifier?.check(name);
      if (status === 'failed' || turn.cause === 'start') await this.#announceNextRun(name);
      return 'done';
    } catch (error) {
      this.#warn(error);
      return 'again';
    }
  }

  #isDue(turn: Turn, standing: Standing): boolean {
    return isDue(turn, this.schedules.get(turn.connection), standing, Date.now());
  }

  async #sync(connection: Connection, turn: Turn): Promise<RunResult['status']> {
    const { database, history, metrics, log, signal } = this.#options;
    const runLog = new RunLog(log, turn);
    const meter = metrics.meter(connection.name);
    const result = await syncConnection(database, connection, {
      history,
      signal,
      // Another worker's run may have ended between the decision and the claim.
      isStillDue: async () => this.#isDue(turn, await readStanding(database, connection.name)),
      onEvent(event) {
        runLog.note(event);
        meter.note(event);
      },
    });

    const status = PASSING_CODES.has(result.errorCode) ? 'interrupted' : result.status;
    if (result.id === 0 && status === 'interrupted') {
      // It never began, so there is no run to tell of.
      if (result.errorCode && result.errorCode !== 'BUSY') this.#warn(result.error);
      return status;
    }
    runLog.end({ ...result, status });
    meter.end({ ...result, status });
    if (status === 'interrupted') this.#rest(connection.name);
    else this.#rests.delete(connection.name);
    return status;
  }

  /** A run that the database cuts off at the same point each time must not hammer its store. */
  #rest(connection: string): void {
    const before = this.#rests.get(connection)?.ms;
    const ms = before ? Math.min(2 * before, LONGEST_REST_MS) : AGAIN_AFTER_MS;
    this.#rests.set(connection, { ms, until: performance.now() + ms });
  }

  #isResting(connection: string): boolean {
    return performance.now() < (this.#rests.get(connection)?.until ?? 0);
  }

  async #announceNextRun(connection: string): Promise<void> {
    const nextRunAt = (await this.nextRun(connection))?.toISOString();
    if (!nextRunAt) return;
    this.#options.log.info({ connection, nextRunAt }, `next run at ${clockTime(nextRunAt)}`);
  }
}
