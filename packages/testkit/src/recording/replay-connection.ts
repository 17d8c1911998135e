import type { Database } from '@shelfsync/database';
import { Secrets, skippingClock } from '@shelfsync/http';
import { type Connection, type RunResult, type SyncOptions, syncConnection } from '@shelfsync/sync';
import { offline } from './interceptors.ts';
import { type FaultPlan, Player } from './player.ts';
import { originOf } from './record.ts';
import { type RecordedMode, type Recording, RecordingError } from './recording.ts';
import { scrubbersFor } from './scrub.ts';

export interface PlaybackOptions extends SyncOptions {
  readonly faults?: FaultPlan | undefined;
}

export interface Playback {
  readonly run: RunResult;
  /** The first request that the recording had no answer for. */
  readonly unexpected: RecordingError | undefined;
  /** The recorded calls that were never asked for. */
  readonly unused: readonly string[];
}

/** Any time matches a recorded request. This one is earlier than any time in the responses. */
const LONG_AGO = '2000-01-01T00:00:00Z';

/**
 * Syncs as `syncConnection` does, with the recording in place of the network and with no waiting.
 * It starts afresh, unless `restart: false` lets it go on from the database's checkpoint.
 */
export async function replayConnection(
  database: Database,
  connection: Connection,
  recording: Recording,
  { faults, restart = true, ...options }: PlaybackOptions = {},
  perform: typeof syncConnection = syncConnection,
): Promise<Playback> {
  checkFit(connection, recording, options.mode);
  const readIn = (mode: RecordedMode) => ({
    mode,
    since: mode === 'incremental' && restart ? (options.since ?? LONG_AGO) : undefined,
  });
  const recorded = Object.entries(recording.streams ?? {});
  const { secrets = new Secrets(), clock = skippingClock() } = options;
  const player = new Player(recording, {
    origin: originOf(connection).origin,
    scrubbers: scrubbersFor(connection, secrets),
    api: connection.connector.api(connection.settings),
    faults,
  });
  const run = await offline(() =>
    perform(database, connection, {
      ...options,
      restart,
      ...readIn(recording.mode ?? options.mode ?? 'full'),
      perStream: Object.fromEntries(recorded.map(([name, mode]) => [name, readIn(mode)])),
      streams: options.streams ?? streamsOf(connection, recording),
      secrets,
      clock,
      transport: player.transport,
      // Our own recordings asked for every field. A HAR file holds whatever a plain sync asked for.
      ...(recording.connector !== undefined && { keepsResponses: true }),
    }),
  );
  const warnings = connection.streams
    .filter(({ name }) => !options.streams && !run.streams.some((stream) => stream.name === name))
    .map(({ name }) => `${name}: the recording does not hold this stream, so it was not run.`);
  return {
    run: { ...run, warnings: [...run.warnings, ...warnings] },
    unexpected: player.unexpected,
    unused: player.unused(),
  };
}

/** A run of some streams replays as those. `undefined` is all of them. */
function streamsOf({ streams }: Connection, recording: Recording): string[] | undefined {
  const names = streams.map(({ name }) => name).filter((name) => recording.streams?.[name]);
  return names.length > 0 ? names : undefined;
}

export function checkFit(
  { name, connector }: Connection,
  recording: Recording,
  mode: SyncOptions['mode'],
): void {
  if (recording.connector !== undefined && recording.connector !== connector.name) {
    throw new RecordingError(
      'RECORDING_INVALID',
      `${name} uses the connector ${connector.name}, but its recording was made with ${recording.connector}.`,
    );
  }
  if (mode !== undefined && mode !== (recording.mode ?? mode)) {
    throw new RecordingError(
      'RECORDING_INVALID',
      `The recording of ${name} is of a run in ${recording.mode} mode, and cannot be replayed as ${mode}. Leave the mode out.`,
    );
  }
}
