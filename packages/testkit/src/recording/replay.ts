import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ConnectionOptions, createConnection } from '@shelfsync/commerce';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { type Database, openDatabase, type Reject } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { Connection, RunResult } from '@shelfsync/sync';
import { readRecording } from './read.ts';
import { type Recording, RecordingError } from './recording.ts';
import { type Playback, type PlaybackOptions, replayConnection } from './replay-connection.ts';

/** A recording's folder, a HAR file, a file of nock's, or what `readRecording` gave. */
export type RecordingSource = string | URL | Recording;

export interface ReplayOptions<Settings = unknown>
  extends Pick<
      ConnectionOptions,
      'profile' | 'mappings' | 'processors' | 'parameters' | 'retry' | 'streams'
    >,
    Pick<PlaybackOptions, 'mode' | 'since' | 'allowMassDelete' | 'faults'> {
  readonly connector: AnyConnector<Settings>;
  /** The connection's keys, as in the config file. Any credentials will do. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Several are replayed in turn into one database, such as a full run and an incremental one. */
  readonly recording: RecordingSource | readonly RecordingSource[];
  /** The connection's name. It defaults to the one that was recorded. */
  readonly connection?: string;
  /** Accepts recorded calls that the connector never makes. */
  readonly allowUnused?: boolean;
  /** Gives a failed run as the result, instead of throwing its error. */
  readonly allowFailure?: boolean;
}

/** A connection that was set up from a config. The options' `settings` are then its parsed ones. */
export interface Prepared {
  readonly prepared?: Connection;
}

export interface Replayed {
  /** By table name, in the order of each table's key. */
  readonly rows: Readonly<Record<string, Row[]>>;
  /** The last run. */
  readonly run: RunResult;
  readonly rejects: readonly Reject[];
}

const MAX_UNUSED_SHOWN = 5;

/**
 * Syncs from a recording into a temporary database, and gives its rows. It throws on a request that
 * is not in the recording, on a recorded call that is not made, and on a failed run.
 */
export async function replay<Settings>(
  options: ReplayOptions<Settings> & Prepared,
): Promise<Replayed> {
  const { mode, since, allowMassDelete, faults } = options;
  const recordings = await loadRecordings(options);
  const connection = connectionFor(options, options.connection ?? recordings[0]?.connection);

  return withTemporaryDatabase(async (database) => {
    const rejects: Reject[] = [];
    let run: RunResult | undefined;
    for (const recording of recordings) {
      const playback = await replayConnection(database, connection, recording, {
        mode,
        since,
        allowMassDelete,
        faults,
        onEvent: (event) => event.type === 'reject' && rejects.push(event.reject),
      });
      run = checkPlayback(playback, options);
    }
    if (!run)
      throw new RecordingError('RECORDING_MISSING', 'Give at least one recording to replay.');
    return { rows: await rowsOf(database, connection), run, rejects };
  });
}

export function connectionFor<Settings>(
  options: Omit<ReplayOptions<Settings>, 'recording'> & Prepared,
  name: string = options.connector.name,
): Connection {
  if (options.prepared) return { ...options.prepared, settings: options.settings };
  const { connector, profile, mappings, processors, parameters, retry, streams } = options;
  const parsed = connector.settings.safeParse(options.settings);
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) =>
      [path.join('.'), message.replace(/^Invalid input: /, '')].filter(Boolean).join(': '),
    );
    throw new TypeError(
      `These are not settings of ${connector.name}: ${problems.join('; ')}. Correct the test's "settings".`,
    );
  }
  return createConnection({
    name,
    connector,
    settings: parsed.data,
    profile,
    mappings,
    processors,
    parameters,
    retry,
    streams,
  });
}

export async function withTemporaryDatabase<T>(
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'shelfsync-replay-'));
  try {
    const database = await openDatabase(`file:${join(folder, 'replay.db')}`);
    return await work(database).finally(() => database.close());
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function rowsOf(
  database: Database,
  { tables }: Connection,
): Promise<Record<string, Row[]>> {
  const rows: Record<string, Row[]> = {};
  for (const table of tables) rows[table.name] = await database.find(table);
  return rows;
}

export function loadRecordings({
  recording,
  connection,
}: Pick<ReplayOptions, 'recording' | 'connection'>): Promise<Recording[]> {
  return Promise.all([recording].flat().map((source) => load(source, connection)));
}

function load(
  source: RecordingSource,
  connection: string | undefined,
): Promise<Recording> | Recording {
  if (source instanceof URL) return load(fileURLToPath(source), connection);
  return typeof source === 'string' ? readRecording(source, connection) : source;
}

/** Gives the run. Throws on an unexpected request, a failed run or an unused call. */
export function checkPlayback(
  { run, unexpected, unused }: Playback,
  { allowFailure, allowUnused }: Pick<ReplayOptions, 'allowFailure' | 'allowUnused'>,
): RunResult {
  if (unexpected) throw unexpected;
  if (run.status === 'failed' && !allowFailure) {
    throw new RecordingError('REPLAY_FAILED', `The replayed run failed: ${run.error}`);
  }
  if (unused.length === 0 || allowUnused) return run;
  const shown = unused.slice(0, MAX_UNUSED_SHOWN);
  if (unused.length > shown.length) shown.push(`and ${unused.length - shown.length} more`);
  throw new RecordingError(
    'REPLAY_UNUSED',
    `The recording holds calls that were never made: ${shown.join(', ')}. If that is meant, record again or set allowUnused.`,
  );
}
