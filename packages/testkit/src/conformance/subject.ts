import type { Page } from '@shelfsync/connector-kit';
import type { Connection, RunResult } from '@shelfsync/sync';
import { type Recording, RecordingError } from '../recording/recording.ts';
import {
  checkPlayback,
  connectionFor,
  loadRecordings,
  type Prepared,
  type ReplayOptions,
  rowsOf,
  withTemporaryDatabase,
} from '../recording/replay.ts';
import { replayConnection } from '../recording/replay-connection.ts';
import { countsOf } from './counts.ts';
import { withPages } from './overrides.ts';
import type { Rows } from './rows.ts';

export interface SubjectOptions<Settings = unknown>
  extends Omit<
    ReplayOptions<Settings>,
    'mode' | 'since' | 'faults' | 'retry' | 'allowFailure' | 'allowMassDelete'
  > {
  /** The response field that gets a bad value. By default, one that the mapping reads as a number. */
  readonly spoil?: string;
}

/** A connector under test, with what its recordings give when nothing goes wrong. */
export interface Subject {
  readonly options: SubjectOptions & Prepared;
  readonly connection: Connection;
  /** The first is a scan into an empty database. */
  readonly baselines: readonly [Baseline, ...Baseline[]];
}

/** The result of replaying one recording without faults, after the recordings before it. */
export interface Baseline {
  /** How a message names it, such as `the full run`. */
  readonly label: string;
  readonly before: readonly Recording[];
  readonly recording: Recording;
  readonly run: RunResult;
  readonly rows: Rows;
  readonly pages: readonly Page[];
}

/** The bad-record check needs one record to reject and another to store. */
const MIN_RECORDS = 2;

export async function prepareSubject(options: SubjectOptions): Promise<Subject> {
  const recordings = await loadRecordings(options);
  if (recordings.length === 0) throw unusableRecording('No recording was given.');
  if (recordings.some(({ exchanges }) => exchanges.length === 0)) {
    throw unusableRecording('A recording has no calls.');
  }
  if (recordings[0]?.mode === 'incremental')
    throw unusableRecording('The first recording is incremental.');

  const connection = connectionFor(options, options.connection ?? recordings[0]?.connection);
  const [first, ...later] = await replayBaselines(connection, recordings, options);
  const { created, rejected } = countsOf(first?.run);
  if (!first || created < MIN_RECORDS) {
    throw unusableRecording(
      `Of the first recording's records, ${created} were stored and ${rejected} rejected.`,
    );
  }
  return { options, connection, baselines: [first, ...later] };
}

function replayBaselines(
  connection: Connection,
  recordings: readonly Recording[],
  { allowUnused }: SubjectOptions,
): Promise<Baseline[]> {
  return withTemporaryDatabase(async (database) => {
    const baselines: Baseline[] = [];
    for (const [index, recording] of recordings.entries()) {
      const pages: Page[] = [];
      const watched = withPages(connection, (page) => void pages.push(page));
      const playback = await replayConnection(database, watched, recording, {
        allowMassDelete: true,
      });
      const run = checkPlayback(playback, { allowUnused });
      baselines.push({
        label: `the ${run.mode} run${index > 0 ? ` (recording ${index + 1})` : ''}`,
        before: recordings.slice(0, index),
        recording,
        run,
        rows: await rowsOf(database, connection),
        pages,
      });
    }
    return baselines;
  });
}

function unusableRecording(problem: string): RecordingError {
  return new RecordingError(
    'RECORDING_INVALID',
    `${problem} The checks start from the recording of a full run that stores at least ${MIN_RECORDS} records.`,
  );
}
