import type { Page } from '@shelfsync/connector-kit';
import type { Database } from '@shelfsync/database';
import type { Connection, RunResult } from '@shelfsync/sync';
import type { Recording } from '../recording/recording.ts';
import { rowsOf, withTemporaryDatabase } from '../recording/replay.ts';
import { type PlaybackOptions, replayConnection } from '../recording/replay-connection.ts';
import { firstDifference, type Rows } from './rows.ts';
import type { Stage } from './subject.ts';

/** What differs from a plain replay of the stage. */
export interface Twist extends PlaybackOptions {
  readonly connection?: Connection;
  readonly recording?: Recording;
}

export interface Outcome {
  readonly run: RunResult;
  readonly rows: Rows;
  /** Why the run did not reach its end. */
  readonly error: string | undefined;
  /** It was stopped, for making many times the calls that were recorded. */
  readonly isEndless: boolean;
  /** That error, or else how the rows differ from those of the stage. */
  readonly problem: string | undefined;
}

export type Play = (twist?: Twist) => Promise<Outcome>;

/** No wait is real, so a connector that retries for ever would hang the test. */
const MOST_CALLS_PER_EXCHANGE = 50;

/** Gives `work` a database that is as the stage found it, and a way to replay the stage there. */
export function trial<T>(
  connection: Connection,
  stage: Stage,
  work: (play: Play, database: Database) => Promise<T>,
): Promise<T> {
  return withTemporaryDatabase(async (database) => {
    const play: Play = (twist) => playStage(database, stage, { connection, ...twist });
    for (const recording of stage.before) await play({ recording });
    return work(play, database);
  });
}

async function playStage(
  database: Database,
  stage: Stage,
  {
    connection,
    recording = stage.recording,
    faults,
    ...options
  }: Twist & { connection: Connection },
): Promise<Outcome> {
  const endless = new AbortController();
  const { run, unexpected } = await replayConnection(database, connection, recording, {
    ...options,
    // The guard would hide the very deletions that the checks look for.
    allowMassDelete: true,
    signal: endless.signal,
    faults(call) {
      if (call.number > MOST_CALLS_PER_EXCHANGE * recording.exchanges.length) endless.abort();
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
    problem: error ?? firstDifference(connection, stage.rows, rows),
  };
}

/** The same connection, with `after` called once the engine has taken each page of a read. */
export function withPages(connection: Connection, after: (page: Page) => void): Connection {
  async function* watch(pages: AsyncIterable<Page>): AsyncGenerator<Page> {
    for await (const page of pages) {
      yield page;
      after(page);
    }
  }
  const { connector } = connection;
  const changes = connector.changes?.bind(connector);
  return withParts(connection, {
    scan: (context) => watch(connector.scan(context)),
    changes: changes && ((context, since) => watch(changes(context, since))),
  });
}

export function withParts(
  connection: Connection,
  parts: Partial<Connection['connector']>,
): Connection {
  return { ...connection, connector: { ...connection.connector, ...parts } };
}
