import type { Database } from '@shelfsync/database';
import type { Connection } from '../connection.ts';
import type { WriteContext } from '../rules.ts';
import type { Tally } from '../write/tally.ts';
import { ActiveRun } from './active-run.ts';
import type { RunOptions } from './options.ts';
import { type RunResult, runStreams } from './result.ts';

/** Commits a command's change to a connection's rows as a run, under the lock of its first stream. */
export function runEdit(
  database: Database,
  connection: Connection,
  options: RunOptions & { readonly reason: string },
  edit: (context: WriteContext) => Promise<Tally>,
): Promise<RunResult> {
  const streams = connection.streams.slice(0, 1).map(({ name }) => name);
  return runStreams(connection, { streams }, (stream) =>
    ActiveRun.withRun(database, connection, stream, 'edit', options, (run) => {
      run.run.reason = options.reason;
      return run.commit((context, state) => {
        // Only the store can give the rows of a mapping's own tables anew, so a scan is due.
        const tables = [...stream.mappings.values()].flatMap(({ nodes }) =>
          nodes.map(({ table }) => table),
        );
        if (!tables.every((table) => context.rules.some((rules) => rules.manages(table))))
          state.scannedAt = null;
        return edit(context);
      });
    }),
  );
}
