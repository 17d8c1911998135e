import { describeFailure } from '@shelfsync/config/errors';
import { type Database, probeWrite } from '@shelfsync/database';
import { type Log, recurringWarning } from './log.ts';
import { isDatabaseFault, type Outages } from './outages.ts';
import type { Runner } from './runner.ts';
import { pause } from './timeouts.ts';

const DEFAULT_INTERVAL_MS = 10_000;

export interface WatchOptions {
  readonly database: Database;
  readonly outages: Outages;
  readonly runner: Pick<Runner, 'streamsDueBetween'>;
  readonly log: Log;
  readonly signal: AbortSignal;
  readonly intervalMs?: number;
}

/**
 * Tries a write now and then, until the signal aborts. Failed runs alone would not show an outage:
 * a queue in a read-only database hands out no jobs.
 */
export async function watchDatabase(options: WatchOptions): Promise<void> {
  const { database, outages, runner, log, signal, intervalMs = DEFAULT_INTERVAL_MS } = options;
  const warn = recurringWarning(log, 'the database cannot be written');
  let writableAt = Date.now();
  for (await pause(intervalMs, signal); !signal.aborted; await pause(intervalMs, signal)) {
    try {
      await probeWrite(database, signal);
      writableAt = Date.now();
      outages.probed();
      await outages.review(signal);
    } catch (error) {
      if (signal.aborted) return;
      warn(error);
      outages.probed(error);
      const fault = describeFailure(error);
      if (!isDatabaseFault(fault.code)) continue;
      for (const id of runner.streamsDueBetween(writableAt, Date.now())) {
        await outages.failed(id, fault);
      }
    }
  }
}
