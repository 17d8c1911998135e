import { nextRun, type Schedule } from '@shelfsync/config';
import { describeFailure, UsageError } from '@shelfsync/config/errors';
import { type Database, readHealth, type SyncHealth, streamKey } from '@shelfsync/database';
import { type Destination, deliverTo } from '@shelfsync/delivery';
import type { Account } from '@shelfsync/http';
import { clockTime } from '@shelfsync/output';
import {
  type Connection,
  type ConnectionStream,
  createSession,
  type History,
  type Place,
  RunQueue,
  type RunResult,
  refreshRecords,
  type Session,
  type StreamResult,
  type SyncOptions,
  syncStream,
} from '@shelfsync/sync';
import { isDue, type Job, nextDue, parseScheduleKey, scheduleKey } from './job.ts';
import { type Log, recurringWarning } from './log.ts';
import type { Metrics } from './metrics.ts';
import type { Notifier } from './notify/notifier.ts';
import { DESTINATION_TOPICS } from './notify/topics.ts';
import { type Fault, isDatabaseFault, type Outages, type StreamId } from './outages.ts';
import { RunLog } from './run-log.ts';
import { RETRY_DELAY_MS } from './scheduler.ts';
import { withTimeout } from './timeouts.ts';

/** A run that ends with one of these is resumed. If the cause lasts, it is an outage. */
export const TRANSIENT_CODES: ReadonlySet<unknown> = new Set([
  'BUSY',
  'SUPERSEDED',
  'DATABASE_UNAVAILABLE',
  'DATABASE_LOCKED',
]);
const MAX_COOLDOWN_MS = 5 * 60_000;
/** The backlog tries a failed refresh again itself, without holding up the cues behind it. */
const REFRESH_ATTEMPTS = 2;
const MAX_GIVE_WAY_MS = 1000;

export interface RunnerOptions {
  readonly database: Database;
  readonly connections: ReadonlyMap<string, Connection>;
  /** Each is among the connections too, as one with a single stream. */
  readonly destinations?: ReadonlyMap<string, Destination>;
  /** By `scheduleKey`. A connection may have none. */
  readonly schedules: ReadonlyMap<string, Schedule>;
  readonly history: History;
  readonly metrics: Metrics;
  readonly notifier: Notifier | undefined;
  readonly outages: Outages;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Processes jobs for either scheduler, the local one or the queue. */
export class Runner {
  readonly #options: RunnerOptions;
  readonly #warn: (error: unknown) => void;
  /** For each stream whose last run was interrupted. */
  readonly #cooldowns = new Map<string, { readonly ms: number; readonly until: number }>();

  /** So that a connection's streams keep to one rate limit, also when they run at the same time. */
  readonly #accounts = new Map<string, Account>();

  readonly #refreshes = new Set<Promise<unknown>>();

  /** Asks the scheduler for a run, as a delivery after a sync. */
  request: (name: string) => Promise<void> = async () => {};

  constructor(options: RunnerOptions) {
    this.#options = options;
    this.#warn = recurringWarning(options.log, 'syncs are waiting for the database');
  }

  get schedules(): ReadonlyMap<string, Schedule> {
    return this.#options.schedules;
  }

  /** Whether this worker's config has the job's connection. Another worker's config may differ. */
  canProcess(job: Job): boolean {
    return (job.cause === 'request' ? this.#options.connections : this.schedules).has(
      scheduleKey(job),
    );
  }

  scheduleOf(connection: string, stream: string): Schedule | undefined {
    return (
      this.schedules.get(scheduleKey({ connection, stream })) ?? this.schedules.get(connection)
    );
  }

  /** Jobs that catch up on the ticks missed while no worker was running. */
  startupJobs(): Job[] {
    const at = Math.floor(performance.timeOrigin);
    return [...this.schedules.keys()].map((key) => ({
      ...parseScheduleKey(key),
      cause: 'start',
      at,
    }));
  }

  requestJob(connection: string): Job {
    const job: Job = { connection, cause: 'request', at: Date.now() };
    if (this.canProcess(job)) return job;
    throw new UsageError(`The worker has no connection named "${connection}" to sync.`);
  }

  async nextRun(connection: string): Promise<Date | undefined> {
    const { database, connections } = this.#options;
    const times: number[] = [];
    for (const { name } of connections.get(connection)?.streams ?? []) {
      const schedule = this.scheduleOf(connection, name);
      const next =
        schedule && nextDue(schedule, await readHealth(database, connection, name), Date.now());
      if (next) times.push(next.getTime());
    }
    return times.length > 0 ? new Date(Math.min(...times)) : undefined;
  }

  /** The streams whose schedules tick in this time. */
  streamsDueBetween(from: number, to: number): StreamId[] {
    return [...this.#options.connections.values()]
      .flatMap(({ name, streams }) => streams.map((it) => ({ connection: name, stream: it.name })))
      .filter(({ connection, stream }) => {
        const schedule = this.scheduleOf(connection, stream);
        return schedule && Number(nextRun(schedule, new Date(from))) <= to;
      });
  }

  /** Syncs if the job is still due. `again` asks the scheduler to retry it later. Never throws. */
  async process(job: Job): Promise<'done' | 'again'> {
    const { connections, destinations, notifier } = this.#options;
    const connection = connections.get(job.connection);
    if (!connection) return 'done';
    const { name } = connection;
    const session = this.createSession(name);

    try {
      const streams = connection.streams.filter((it) => this.#isFor(job, it.name));
      const statuses = await new RunQueue().add(connection, streams, (stream, place) =>
        this.#syncIfDue(connection, stream, job, session, place).catch((error) =>
          this.#couldNotBegin({ connection: name, stream: stream.name }, describeFailure(error)),
        ),
      );
      if (statuses.some((status) => status !== 'interrupted'))
        notifier?.check(name, destinations?.has(name) ? DESTINATION_TOPICS : undefined);
      if (statuses.includes('interrupted')) return 'again';
      if (statuses.includes('failed') || job.cause === 'start') await this.#logNextRun(name);
      return 'done';
    } catch (error) {
      this.#warn(error);
      return 'again';
    }
  }

  createSession(connection: string): Session {
    const account = this.#accounts.get(connection) ?? {};
    this.#accounts.set(connection, account);
    return createSession(account);
  }

  /** Reads records by id. It is not a sync, so it bears on neither the schedule nor the health. */
  async refresh(
    connection: Connection,
    stream: ConnectionStream,
    ids: readonly string[],
    session: Session,
  ): Promise<StreamResult> {
    const { database, history, metrics, notifier, log, signal } = this.#options;
    const runLog = new RunLog(log, {
      connection: connection.name,
      stream: stream.name,
      cause: 'webhook',
    });
    const meter = metrics.meter(connection.name);
    const attempts = Math.min(connection.retry?.attempts ?? REFRESH_ATTEMPTS, REFRESH_ATTEMPTS);
    const impatient = { ...connection, retry: { ...connection.retry, attempts } };
    const refreshing = refreshRecords(database, impatient, stream, ids, session, {
      history,
      signal,
      onEvent(event) {
        runLog.record(event);
        meter.record(event);
      },
    });
    this.#refreshes.add(refreshing);
    const result = await refreshing.finally(() => this.#refreshes.delete(refreshing));
    if (result.id === 0) return result;
    runLog.end(result);
    await this.deliverAfter(result);
    notifier?.checkSoon(connection.name);
    return result;
  }

  #isFor(job: Job, stream: string): boolean {
    if (job.stream !== undefined) return job.stream === stream;
    return job.cause === 'request' || !this.schedules.has(scheduleKey({ ...job, stream }));
  }

  /** A stream that cannot be synced yet counts as `interrupted`. */
  async #syncIfDue(
    connection: Connection,
    stream: ConnectionStream,
    job: Job,
    session: Session,
    place: Place,
  ): Promise<RunResult['status'] | undefined> {
    const { database, history, metrics, outages, log, signal } = this.#options;
    const key = streamKey(connection.name, stream.name);
    if (signal.aborted || this.#isCoolingDown(key)) return 'interrupted';
    const id = { connection: connection.name, stream: stream.name };
    await outages.saveCause(id, signal);
    const healthNow = () => readHealth(database, connection.name, stream.name);
    const needsRun = (health: SyncHealth) =>
      isDue(job, this.scheduleOf(connection.name, stream.name), health, Date.now());
    const health = await healthNow();
    if (health.lastSync?.status === 'running' && (await database.isLocked(key)))
      return 'interrupted';
    if (!needsRun(health)) return void outages.skipped(id);

    const runLog = new RunLog(log, { ...job, stream: stream.name });
    const meter = metrics.meter(connection.name);
    const result = await this.#run(connection, stream, session, {
      history,
      signal,
      place,
      // Another worker's run may have ended between the check above and taking the lock.
      isStillDue: async () => needsRun(await healthNow()),
      afterPage: (tookMs) => this.#giveWay(tookMs),
      onEvent(event) {
        runLog.record(event);
        meter.record(event);
      },
    });

    const { errorCode: code } = result;
    const fault = isDatabaseFault(code) && { code, message: String(result.error) };
    if (fault && result.id === 0) return this.#couldNotBegin(id, fault);
    const status = TRANSIENT_CODES.has(code) ? 'interrupted' : result.status;
    // The run never started, so there is nothing to log or count.
    if (result.id === 0 && status === 'interrupted') return status;
    if (fault) await outages.failed(id, fault, result.id);
    else if (status !== 'interrupted') outages.ran(id);
    runLog.end({ ...result, status });
    meter.end({ ...result, status });
    if (status === 'interrupted') this.#startCooldown(key);
    else this.#cooldowns.delete(key);
    return status;
  }

  async #run(
    connection: Connection,
    stream: ConnectionStream,
    session: Session,
    options: SyncOptions,
  ): Promise<StreamResult> {
    const { database, destinations } = this.#options;
    const destination = destinations?.get(connection.name);
    if (destination) {
      const account = this.#accounts.get(connection.name);
      return {
        ...(await deliverTo(database, destination, { ...options, account })),
        name: stream.name,
      };
    }
    const result = await syncStream(database, connection, stream, session, options);
    await this.deliverAfter(result);
    return result;
  }

  /** Asks for a delivery to each destination, if a run has changed any row. */
  async deliverAfter({ tables }: Pick<RunResult, 'tables'>): Promise<void> {
    const { destinations, signal } = this.#options;
    const hasChanged = Object.values(tables).some((it) => it.created + it.updated + it.deleted > 0);
    if (!hasChanged || signal.aborted) return;
    for (const name of destinations?.keys() ?? []) await this.request(name).catch(this.#warn);
  }

  /**
   * Each step of a refresh would otherwise wait for a page of a scan, since both need the event
   * loop and the writer's turn. The scan keeps at least a quarter of the time.
   */
  async #giveWay(pageMs: number): Promise<void> {
    if (this.#refreshes.size === 0) return;
    await withTimeout(Math.min(3 * pageMs, MAX_GIVE_WAY_MS), Promise.allSettled(this.#refreshes));
  }

  async #couldNotBegin(id: StreamId, fault: Fault): Promise<'interrupted'> {
    if (!this.#options.signal.aborted) this.#warn(fault.message);
    if (isDatabaseFault(fault.code)) await this.#options.outages.failed(id, fault);
    return 'interrupted';
  }

  /** Without this, a run that a database error keeps interrupting would flood its store. */
  #startCooldown(key: string): void {
    const before = this.#cooldowns.get(key)?.ms;
    const ms = before ? Math.min(2 * before, MAX_COOLDOWN_MS) : RETRY_DELAY_MS;
    this.#cooldowns.set(key, { ms, until: performance.now() + ms });
  }

  #isCoolingDown(key: string): boolean {
    return performance.now() < (this.#cooldowns.get(key)?.until ?? 0);
  }

  async #logNextRun(connection: string): Promise<void> {
    const nextRunAt = (await this.nextRun(connection))?.toISOString();
    if (!nextRunAt) return;
    this.#options.log.info({ connection, nextRunAt }, `next run at ${clockTime(nextRunAt)}`);
  }
}
