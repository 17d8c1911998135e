import type { Database } from '@shelfsync/database';
import type { Connection, RunResult } from '@shelfsync/sync';
import type { Recording } from '../recording/recording.ts';
import { rowsOf, withTemporaryDatabase } from '../recording/replay.ts';
import { type PlaybackOptions, replayConnection } from '../recording/replay-connection.ts';
import { firstDifference, type Rows } from './rows.ts';
import type { Baseline } from './subject.ts';

/** What differs from a plain replay of the baseline. */
export interface RerunOptions extends PlaybackOptions {
  readonly connection?: Connection;
  readonly recording?: Recording;
}

export interface RerunResult {
  readonly run: RunResult;
  readonly rows: Rows;
  /** Why the run did not reach its end. */
  readonly error: string | undefined;
  /** The run was aborted because it made far more calls than were recorded. */
  readonly isEndless: boolean;
  /** That error, or else how the rows differ from those of the baseline. */
  readonly problem: string | undefined;
}

export type Rerun = (overrides?: RerunOptions) => Promise<RerunResult>;

/** A replay skips all waits, so a connector that retries for ever would hang the test. */
const MAX_CALLS_PER_EXCHANGE = 50;

/** Gives `work` a database in the state before the baseline, and a function to rerun it there. */
export function withRerun<T>(
  connection: Connection,
  baseline: Baseline,
  work: (play: Rerun, database: Database) => Promise<T>,
): Promise<T> {
  return withTemporaryDatabase(async (database) => {
    const play: Rerun = (overrides) => rerun(database, baseline, { connection, ...overrides });
    for (const recording of baseline.before) await play({ recording });
    return work(play, database);
  });
}

async function rerun(
  database: Database,
  baseline: Baseline,
  {
    connection,
    recording = baseline.recording,
    faults,
    ...options
  }: RerunOptions & { connection: Connection },
): Promise<RerunResult> {
  const endless = new AbortController();
  const { run, unexpected } = await replayConnection(database, connection, recording, {
    ...options,
    // The mass-delete guard would hide the deletions that the checks look for.
    allowMassDelete: true,
    signal: endless.signal,
    faults(call) {
      if (call.number > MAX_CALLS_PER_EXCHANGE * recording.exchanges.length) endless.abort();
      return faults?.(call);
    },
  });
  const rows = await rowsOf(database, connection);
  const isEndless = endless.signal.aborted;
  const reason = isEndless ? 'it calls without end.' : (unexpected?.message ?? run.error);
  const error = reason ? `the run failed: ${reason}` : undefined;
  return {
    run,
    rows,
    error,
    isEndless,
    problem: error ?? firstDifference(connection, baseline.rows, rows),
  };
}
