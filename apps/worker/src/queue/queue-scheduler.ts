import { CommandError, describeFailure } from '@shelfsync/config/errors';
import { createPostgresBackend, DelayedError, Queue } from 'bullmq';
import { deduplicationKey, type Job, parseScheduleKey } from '../job.ts';
import { type Log, recurringWarning } from '../log.ts';
import type { Runner } from '../runner.ts';
import { type ManagedScheduler, RETRY_DELAY_MS } from '../scheduler.ts';
import { publishSchedules, ROUTINE_PRIORITY, repeatStrategy } from './job-schedulers.ts';
import { type QueueConnection, queueConnection } from './queue-connection.ts';
import { type QueuedJob, QueueWorker } from './queue-worker.ts';

/** A dead worker's job is free after the lock and two checks: about 7 seconds. */
const TAKEOVER = {
  lockDuration: 5000,
  stalledInterval: 1000,
  runRetryDelay: RETRY_DELAY_MS,
  // Each takeover resumes from a checkpoint, so there is no limit. This is SQL's largest integer.
  maxStalledCount: 2 ** 31 - 1,
};
/** While workers' configs differ, how long a job is retried until one of them can process it. */
const UNKNOWN_JOB_TTL_MS = 60_000;
const NO_PRIVILEGE = '42501';

export interface QueueOptions {
  readonly url: string;
  readonly concurrency: number;
  readonly log: Log;
}

/** Schedules through BullMQ, together with every other worker on the same PostgreSQL schema. */
export class QueueScheduler implements ManagedScheduler {
  readonly #runner: Runner;
  readonly #log: Log;
  readonly #schema: string;
  readonly #queue: ReturnType<typeof createQueue>;
  readonly #createWorker: () => QueueWorker;
  readonly #warn: (error: unknown) => void;
  #worker: QueueWorker | undefined;

  static async connect(runner: Runner, options: QueueOptions): Promise<QueueScheduler> {
    return new QueueScheduler(runner, await queueConnection(options.url), options);
  }

  private constructor(runner: Runner, connection: QueueConnection, options: QueueOptions) {
    const { log, concurrency } = options;
    this.#runner = runner;
    this.#log = log;
    this.#schema = connection.schema;
    this.#warn = recurringWarning(log, 'the queue met an error, and will try again');
    this.#queue = createQueue(connection).on('error', this.#warn);
    this.#createWorker = () =>
      new QueueWorker(
        connection.schema,
        (queued, token) => this.#process(queued, token),
        { ...TAKEOVER, connection, concurrency, settings: { repeatStrategy }, autorun: false },
        createPostgresBackend,
      );
  }

  async start(): Promise<void> {
    try {
      await this.#queue.waitUntilReady();
      for (const key of await publishSchedules(this.#queue, this.#runner.schedules)) {
        this.#log.info(parseScheduleKey(key), 'schedule removed, as it is no longer in the config');
      }
      for (const job of this.#runner.startupJobs()) {
        await this.#enqueue(job, { priority: ROUTINE_PRIORITY });
      }
      this.#worker = this.#createWorker()
        .on('error', this.#warn)
        .on('stalled', (id) => void this.#reportTakeover(id).catch(this.#warn));
      await this.#worker.waitUntilReady();
    } catch (error) {
      throw this.#explain(error);
    }
    this.#worker.run().catch(this.#warn);
  }

  async syncNow(connection: string): Promise<void> {
    await this.#enqueue(this.#runner.requestJob(connection));
  }

  nextRun(connection: string): Promise<Date | undefined> {
    return this.#runner.nextRun(connection);
  }

  async ping(): Promise<void> {
    await this.#queue.getJobSchedulersCount();
  }

  async close(): Promise<void> {
    await this.#worker?.close();
    await this.#queue.close();
  }

  async #process(queued: QueuedJob, token: string | undefined): Promise<void> {
    const job = {
      ...queued.data,
      at: queued.data.at ?? queued.opts.prevMillis ?? queued.timestamp,
    };
    // If this worker dies, BullMQ puts the job back behind all others of its priority.
    if (queued.priority > 0) await queued.changePriority({ priority: 0 }).catch(this.#warn);
    const isDone = this.#runner.canProcess(job)
      ? (await this.#runner.process(job)) === 'done'
      : Date.now() - job.at > UNKNOWN_JOB_TTL_MS;
    if (isDone) return;
    try {
      // Each tick is a job of its own. Those that have to wait are merged into one.
      if (queued.repeatJobKey) return await this.#enqueue(job, { delay: RETRY_DELAY_MS });
      await queued.moveToDelayed(Date.now() + RETRY_DELAY_MS, token);
    } catch (error) {
      // The job is left as it is. Its lock runs out, and it is taken over like a dead worker's.
      this.#warn(error);
    }
    throw new DelayedError();
  }

  async #enqueue(job: Job, options: { delay?: number; priority?: number } = {}): Promise<void> {
    const deduplication = { id: deduplicationKey(job), keepLastIfActive: true };
    await this.#queue.add(job.cause, job, { ...options, deduplication });
  }

  async #reportTakeover(id: string): Promise<void> {
    const queued = await this.#queue.getJob(id);
    if (!queued) return;
    this.#log.warn({ connection: queued.data.connection }, 'its worker went silent: taking over');
  }

  #explain(error: unknown): CommandError {
    const { code, message } = describeFailure(error);
    const advice =
      code === NO_PRIVILEGE ? ' The user in "database" needs CREATE on the database.' : '';
    return new CommandError(
      `The queue in the schema ${this.#schema} cannot be set up: ${message}.${advice}`,
    );
  }
}

function createQueue(connection: QueueConnection) {
  return new Queue(
    connection.schema,
    {
      connection: { ...connection, migrate: true },
      settings: { repeatStrategy },
      // The runs table is the history. The queue holds only what is still to do.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 1000 } },
    },
    createPostgresBackend,
  );
}
