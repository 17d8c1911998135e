import { describeFailure } from '@shelfsync/config/errors';
import { type Database, runTable } from '@shelfsync/database';
import { yellow } from '@shelfsync/output';
import type { RunResult } from '@shelfsync/sync';
import {
  connectionTopics,
  healthNotice,
  type NotifyChoices,
  postNotice,
  sendPending,
  withoutUrl,
} from '@shelfsync/worker/notify';
import type { Invocation } from '../../action.ts';

/** Notifies as a worker does, but tries once. What is not sent waits for the next sync. */
export class CommandNotifier {
  constructor(
    private readonly url: string,
    private readonly invocation: Pick<Invocation, 'err' | 'signal'>,
    private readonly choices: NotifyChoices = {},
  ) {}

  afterRun(database: Database, run: RunResult): Promise<void> {
    return this.#warnOnFailure(async (signal) => {
      if (await isUnrecordedFailure(database, run)) {
        return postNotice(this.url, healthNotice('failing', run), signal);
      }
      await sendPending(database, run.connection, connectionTopics(this.choices), (notice) =>
        postNotice(this.url, notice, signal),
      );
    });
  }

  /** For a database that could not even be opened. */
  afterError(connections: readonly string[], thrown: unknown): Promise<void> {
    const error = describeFailure(thrown).message;
    return this.#warnOnFailure(async (signal) => {
      for (const connection of connections) {
        const run = {
          id: 0,
          connection,
          stream: null,
          finishedAt: new Date().toISOString(),
          error,
        };
        await postNotice(this.url, healthNotice('failing', run), signal);
      }
    });
  }

  async #warnOnFailure(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { err, signal } = this.invocation;
    if (signal.aborted) return;
    await work(signal).catch((error) => {
      if (!signal.aborted) err.line(yellow('warning: '), `could not notify: ${withoutUrl(error)}`);
    });
  }
}

async function isUnrecordedFailure(database: Database, run: RunResult): Promise<boolean> {
  if (!run.errorCode?.startsWith('DATABASE_')) return false;
  const where = { id: run.id, status: 'failed' } as const;
  return (await database.count(runTable, { where }).catch(() => 0)) === 0;
}
