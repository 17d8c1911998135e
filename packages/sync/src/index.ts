export { type Change, recordChanges } from '@shelfsync/database';
export {
  type Connection,
  type ConnectionOptions,
  type ConnectionStream,
  compileConnection,
  type DeclaredStream,
  declaredStreams,
} from './connection.ts';
export { createContext } from './context.ts';
export { SyncError } from './errors.ts';
export { DEFAULT_MAPPING } from './map/identify.ts';
export { type DocumentReject, type MappedDocument, mapInMemory } from './map-document.ts';
export {
  isPersonalPath,
  maskPersonalBody,
  type PersonalFields,
  setPersonalFields,
} from './personal-data.ts';
export * from './rules.ts';
export { checkIdentity } from './run/check-identity.ts';
export { runEdit } from './run/edit.ts';
export { reprocessMessages, retryRejects } from './run/map-again.ts';
export type { History, RunEvent, RunOptions, SyncOptions } from './run/options.ts';
export { canRefresh, refreshRecords } from './run/refresh-records.ts';
export type { RunResult, StreamResult } from './run/result.ts';
export { type Place, RunQueue } from './run/run-queue.ts';
export { createSession, type Session } from './run/start-reading.ts';
export { syncConnection, syncStream } from './run/sync-connection.ts';
export { readSample, type Sample } from './sample.ts';
export * from './subscriptions/index.ts';
export { fits } from './write/assign-keys.ts';
export { ChangeSet, DELETED, type Edit, type TrackedRow } from './write/change-set.ts';
export { followChanges } from './write/follow-changes.ts';
export type { RowReader, RowStore } from './write/row-store.ts';
export { requestTakeover } from './write/takeovers.ts';
export { Tally } from './write/tally.ts';
