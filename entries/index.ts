// The `shelfsync` library: load a config, run a sync, and write a connector.
export type { Change, RunEvent, RunResult } from '@shelfsync/sync';
export {
  type Allowance,
  type Api,
  type ApiFunction,
  type ApiResponse,
  type Auth,
  allRecords,
  byIds,
  type Client,
  type Clock,
  type Connector,
  type Context,
  checkImage,
  defineConnector,
  defineMapping,
  durationSchema,
  HttpError,
  type ImageFile,
  type ImageLimits,
  type Inputs,
  type Json,
  type Listing,
  type MappingDefinition,
  type Page,
  type Paging,
  pages,
  type Query,
  type ReadContext,
  type Store,
  type UploadedImage,
  urlSchema,
  type Variable,
  type Verdict,
  valueAt,
  z,
} from '@shelfsync/sync/connector';
export type { Config } from '../apps/worker/src/config/config.ts';
export { type LoadOptions, loadConfig } from '../apps/worker/src/config/load.ts';
export { ConfigError, type ConfigProblem } from '../apps/worker/src/config/problems.ts';
export { type SyncConfigOptions as SyncOptions, sync } from '../apps/worker/src/sync.ts';
