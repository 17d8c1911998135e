import type { Schedule } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { type Database, readStanding, type Standing } from '@shelfsync/database';
import { clockTime } from '@shelfsync/output';
import { type Connection, type History, type RunResult, syncConnection } from '@shelfsync/sync';
import { isDue, type Job, nextDue } from './job.ts';
import { type Log, recurringWarning } from './log.ts';
import type { Metrics } from './metrics.ts';
import type { Notifier } from './notifier.ts';
import { RunLog } from './run-log.ts';
import { RETRY_DELAY_MS } from './scheduler.ts';

/** Temporary errors that do not count as a failure of the connection. */
const TRANSIENT_CODES: ReadonlySet<unknown> = new Set([
  'BUSY',
  'SUPERSEDED',
  'DATABASE_UNAVAILABLE',
  'DATABASE_LOCKED',
]);
const MAX_COOLDOWN_MS = 5 * 60_000;

export interface RunnerOptions {
  readonly database: Database;
  readonly connections: ReadonlyMap<string, Connection>;
  /** By connection name. A connection may have none. */
  readonly schedules: ReadonlyMap<string, Schedule>;
  readonly history: History;
  readonly metrics: Metrics;
  readonly notifier: Notifier | undefined;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Processes jobs for either scheduler, the local one or the queue. */
export class Runner {
  readonly #options: RunnerOptions;
  readonly #warn: (error: unknown) => void;
  /** For each connection whose last run was interrupted. */
  readonly #cooldowns = new Map<string, { readonly ms: number; readonly until: number }>();

  constructor(options: RunnerOptions) {
    this.#options = options;
    this.#warn = recurringWarning(options.log, 'syncs are waiting for the database');
  }

  get schedules(): ReadonlyMap<string, Schedule> {
    return this.#options.schedules;
  }

  /** Whether this worker's config has the job's connection. Another worker's config may differ. */
  canProcess({ connection, cause }: Job): boolean {
    return (cause === 'request' ? this.#options.connections : this.schedules).has(connection);
  }

  /** Jobs that catch up on the ticks missed while no worker was running. */
  startupJobs(): Job[] {
    const at = Math.floor(performance.timeOrigin);
    return [...this.schedules.keys()].map((connection) => ({ connection, cause: 'start', at }));
  }

  requestJob(connection: string): Job {
    const job: Job = { connection, cause: 'request', at: Date.now() };
    if (this.canProcess(job)) return job;
    throw new UsageError(`The worker has no connection named "${connection}" to sync.`);
  }

  async nextRun(connection: string): Promise<Date | undefined> {
    const schedule = this.schedules.get(connection);
    if (!schedule) return undefined;
    return nextDue(schedule, await readStanding(this.#options.database, connection), Date.now());
  }

  /** Syncs if the job is still due. `again` asks the scheduler to retry it later. Never throws. */
  async process(job: Job): Promise<'done' | 'again'> {
    const { database, connections, notifier, signal } = this.#options;
    const connection = connections.get(job.connection);
    if (!connection) return 'done';
    const { name } = connection;
    if (signal.aborted || this.#isCoolingDown(name)) return 'again';
    try {
      const standing = await readStanding(database, name);
      const isBusy = standing.lastSync?.status === 'running' && (await database.isLocked(name));
      if (isBusy) return 'again';
      const status = this.#isDue(job, standing) ? await this.#sync(connection, job) : undefined;
      if (status === 'interrupted') return 'again';
      notifier?.check(name);
      if (status === 'failed' || job.cause === 'start') await this.#logNextRun(name);
      return 'done';
    } catch (error) {
      this.#warn(error);
      return 'again';
    }
  }

  #isDue(job: Job, standing: Standing): boolean {
    return isDue(job, this.schedules.get(job.connection), standing, Date.now());
  }

  async #sync(connection: Connection, job: Job): Promise<RunResult['status']> {
    const { database, history, metrics, log, signal } = this.#options;
    const runLog = new RunLog(log, job);
    const meter = metrics.meter(connection.name);
    const result = await syncConnection(database, connection, {
      history,
      signal,
      // Another worker's run may have ended between the check above and taking the lock.
      isStillDue: async () => this.#isDue(job, await readStanding(database, connection.name)),
      onEvent(event) {
        runLog.record(event);
        meter.record(event);
      },
    });

    const status = TRANSIENT_CODES.has(result.errorCode) ? 'interrupted' : result.status;
    if (result.id === 0 && status === 'interrupted') {
      // The run never started, so there is nothing to log or count.
      if (result.errorCode && result.errorCode !== 'BUSY') this.#warn(result.error);
      return status;
    }
    runLog.end({ ...result, status });
    meter.end({ ...result, status });
    if (status === 'interrupted') this.#startCooldown(connection.name);
    else this.#cooldowns.delete(connection.name);
    return status;
  }

  /** Without this, a run that a database error keeps interrupting would flood its store. */
  #startCooldown(connection: string): void {
    const before = this.#cooldowns.get(connection)?.ms;
    const ms = before ? Math.min(2 * before, MAX_COOLDOWN_MS) : RETRY_DELAY_MS;
    this.#cooldowns.set(connection, { ms, until: performance.now() + ms });
  }

  #isCoolingDown(connection: string): boolean {
    return performance.now() < (this.#cooldowns.get(connection)?.until ?? 0);
  }

  async #logNextRun(connection: string): Promise<void> {
    const nextRunAt = (await this.nextRun(connection))?.toISOString();
    if (!nextRunAt) return;
    this.#options.log.info({ connection, nextRunAt }, `next run at ${clockTime(nextRunAt)}`);
  }
}
