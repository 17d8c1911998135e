export { listEndedRuns } from './ended-runs.ts';
export { type Change, type ChangedRow, describeChange, type FieldChange } from './pack.ts';
export * from './read.ts';
export { expireCursors, latestCursor, recordChanges } from './write.ts';
