export * from './records.ts';
export * from './tables.ts';
