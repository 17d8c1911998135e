import { UsageError } from '@shelfsync/config/errors';
import { counted } from '@shelfsync/output';
import type { Connection, RunResult, SyncOptions, syncConnection } from '@shelfsync/sync';
import {
  checkFit,
  isOneRecording,
  type Playback,
  type Recording,
  readRecording,
  recordConnection,
  replayConnection,
} from '@shelfsync/testkit/recording';

export interface Syncer {
  readonly run: typeof syncConnection;
  readonly check?: (connections: readonly Connection[]) => Promise<void>;
}

interface Flags {
  readonly record: string | undefined;
  readonly replay: string | undefined;
  readonly mode: SyncOptions['mode'];
}

/** What syncs in place of `syncConnection` under `--record` or `--replay`. */
export function recordingSyncer({ record, replay, mode }: Flags): Syncer {
  if (replay) return replaying(replay, mode);
  if (!record) throw new UsageError('--record and --replay need the name of a folder.');
  return {
    // Otherwise a second run would be incremental, and overwrite the recording with an empty one.
    run: (database, connection, options) =>
      recordConnection(database, connection, record, { ...options, mode: mode ?? 'full' }),
  };
}

function replaying(path: string, mode: Flags['mode']): Syncer {
  const recordings = new Map<string, Recording>();
  return {
    async check(connections) {
      if (connections.length > 1 && isOneRecording(path)) {
        throw new UsageError(
          `${path} is the recording of one connection. Say which to replay it as: shelfsync sync NAME --replay ${path}`,
        );
      }
      for (const connection of connections) {
        const recording = await readRecording(path, connection.name);
        checkFit(connection, recording, mode);
        recordings.set(connection.name, recording);
      }
    },

    async run(database, connection, options) {
      const recording = recordings.get(connection.name) as Recording;
      return resultOf(await replayConnection(database, connection, recording, options));
    },
  };
}

export function resultOf({ run, unexpected, unused }: Playback): RunResult {
  // The connector may have gone on without the answer, and so the rows may lack something.
  if (unexpected)
    return { ...run, status: 'failed', error: unexpected.message, errorCode: unexpected.code };
  if (unused.length === 0 || run.error) return run;
  const warning = `The replay left ${counted(unused.length, 'recorded call')} unused, from ${unused[0]}.`;
  return { ...run, warnings: [...run.warnings, warning] };
}
