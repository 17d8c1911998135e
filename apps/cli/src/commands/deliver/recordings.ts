import { UsageError } from '@shelfsync/config/errors';
import { asConnection, deliverTo } from '@shelfsync/delivery';
import type { syncConnection } from '@shelfsync/sync';
import { readRecording, recordConnection, replayConnection } from '@shelfsync/testkit/recording';
import { resultOf } from '../sync/recordings.ts';

/** What delivers in place of `deliverTo` under `--record` or `--replay`. */
export function recordingDeliverer({
  record,
  replay,
}: {
  record: string | undefined;
  replay: string | undefined;
}): typeof deliverTo {
  const folder = replay ?? record;
  if (!folder) throw new UsageError('--record and --replay need the name of a folder.');
  return async (database, destination, options = {}) => {
    const connection = asConnection(destination);
    const run: typeof syncConnection = (_, __, given = {}) =>
      deliverTo(database, destination, {
        ...options,
        ...given,
        full: options.full || given.mode === 'full',
      });
    const result =
      replay === undefined
        ? await recordConnection(database, connection, folder, options, run)
        : resultOf(
            await replayConnection(
              database,
              connection,
              await readRecording(folder, destination.name),
              options,
              run,
            ),
          );
    return { ...result, destination: destination.name };
  };
}
