export * from './define.ts';
export type * from './definition.ts';
export * from './records.ts';
export * from './tables.ts';
