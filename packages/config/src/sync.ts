import { type RunResult, type SyncOptions, syncConnection } from '@shelfsync/sync';
import type { Config } from './config.ts';
import { isSynced, prepareConnections } from './connections.ts';
import { withDatabase } from './with-database.ts';

export type SyncConfigOptions = Pick<
  SyncOptions,
  'mode' | 'dryRun' | 'allowMassDelete' | 'acceptStore' | 'signal' | 'onEvent'
>;

/**
 * Syncs the connections that a config was loaded for, in order. It throws if a mapping is invalid
 * or the database cannot be opened; a failed run is reported in its result, and the next still runs.
 */
export async function sync(config: Config, options: SyncConfigOptions = {}): Promise<RunResult[]> {
  const connections = (await prepareConnections(config)).filter(isSynced);
  return withDatabase(config, { readOnly: options.dryRun }, async (database) => {
    const runs: RunResult[] = [];
    for (const connection of connections) {
      runs.push(
        await syncConnection(database, connection, { ...options, history: config.history }),
      );
    }
    return runs;
  });
}
