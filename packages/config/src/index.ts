export { type ChangesOptions, changes, parseChangeQuery, parseSince } from './changes.ts';
export type {
  Config,
  ConnectionConfig,
  ListedConnection,
  ListedDestination,
  MappingConfig,
} from './config.ts';
export { isSynced, prepareConnections, selectConnections } from './connections.ts';
export { type DeliverConfigOptions, deliver } from './deliver.ts';

export {
  type ConfigObject,
  checkConnectionName,
  isLoaded,
  type LoadOptions,
  loadConfig,
  loadMappingConfig,
  requireConnections,
} from './load.ts';
export { ConfigError, type ConfigProblem } from './problems.ts';
export { nextRun, type Schedule } from './schedule.ts';
export { type SyncConfigOptions, sync } from './sync.ts';
export { readUserBytes, readUserText } from './user-file.ts';
export { withDatabase } from './with-database.ts';
