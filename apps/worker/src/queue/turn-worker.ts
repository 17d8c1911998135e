import { setTimeout } from 'node:timers/promises';
import {
  type Job,
  type PostgresConnectionOptions,
  type PostgresQueueBackend,
  Worker,
} from 'bullmq';
import { AGAIN_AFTER_MS } from '../scheduler.ts';
import type { Turn } from '../turn.ts';

/** A job scheduler's data is the same for each tick, so a tick's time is not in it. */
export type TurnData = Omit<Turn, 'at'> & { readonly at?: number };
export type TurnJob = Job<TurnData, void>;

/** BullMQ's worker, with two of its habits changed so that it rides out a database restart. */
export class TurnWorker extends Worker<
  TurnData,
  void,
  string,
  PostgresQueueBackend,
  TurnJob['progress'],
  PostgresConnectionOptions
> {
  /** In seconds. After a lost connection or a suspend, it would sleep for up to an hour. */
  override get maximumBlockTimeout(): number {
    return 5;
  }

  /** It pauses only after a refused connection, and would spin on any other error. */
  protected override async moveToActive(token: string, name?: string): Promise<TurnJob> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (!this.closing) await setTimeout(AGAIN_AFTER_MS);
      throw error;
    }
  }
}
