import { type RunResult, type SyncOptions, syncConnection } from '@shelfsync/sync';
import type { Config } from './config.ts';
import { prepareConnections, selectConnections } from './connections.ts';
import { type ConfigObject, isLoaded, loadConfig } from './load.ts';
import { withDatabase } from './with-database.ts';

export type SyncConfigOptions = Pick<
  SyncOptions,
  | 'mode'
  | 'streams'
  | 'dryRun'
  | 'allowMassDelete'
  | 'acceptStore'
  | 'acceptMapping'
  | 'signal'
  | 'onEvent'
>;

/**
 * Syncs the connections that a config was loaded for, in order. It throws if a mapping is invalid
 * or the database cannot be opened; a failed run is reported in its result, and the next still runs.
 */
export async function sync(
  given: Config | ConfigObject,
  options: SyncConfigOptions = {},
): Promise<RunResult[]> {
  const config = isLoaded(given) ? given : await loadConfig({ config: given, without: ['worker'] });
  const connections = selectConnections(await prepareConnections(config), options.streams);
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
