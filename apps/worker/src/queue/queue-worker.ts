import { setTimeout } from 'node:timers/promises';
import {
  type Job as BullJob,
  type PostgresConnectionOptions,
  type PostgresQueueBackend,
  Worker,
} from 'bullmq';
import type { Job } from '../job.ts';
import { RETRY_DELAY_MS } from '../scheduler.ts';

/** A job scheduler's data is the same for each tick, so a tick's time is not in it. */
export type JobData = Omit<Job, 'at'> & { readonly at?: number };
export type QueuedJob = BullJob<JobData, void>;

/** BullMQ's worker, with two overrides so that it survives a database restart. */
export class QueueWorker extends Worker<
  JobData,
  void,
  string,
  PostgresQueueBackend,
  QueuedJob['progress'],
  PostgresConnectionOptions
> {
  /** In seconds. After a lost connection or a suspend, it would sleep for up to an hour. */
  override get maximumBlockTimeout(): number {
    return 5;
  }

  /** It pauses only after a refused connection, and would spin on any other error. */
  protected override async moveToActive(token: string, name?: string): Promise<QueuedJob> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (!this.closing) await setTimeout(RETRY_DELAY_MS);
      throw error;
    }
  }
}
