import { RunQueue, type RunResult, type SyncOptions, syncConnection } from '@shelfsync/sync';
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
 * Syncs the connections that a config was loaded for. Their reads overlap, and they write in order.
 * It throws if a mapping is invalid or the database cannot be opened; a failed run is reported in
 * its result, and the others still run.
 */
export async function sync(
  given: Config | ConfigObject,
  options: SyncConfigOptions = {},
): Promise<RunResult[]> {
  const config = isLoaded(given) ? given : await loadConfig({ config: given, without: ['worker'] });
  const connections = selectConnections(await prepareConnections(config), options.streams);
  const shared = { ...options, history: config.history, queue: new RunQueue(options) };
  return withDatabase(config, { readOnly: options.dryRun }, (database) =>
    Promise.all(connections.map((connection) => syncConnection(database, connection, shared))),
  );
}
