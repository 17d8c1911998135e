export { type Catalogue, ensureTables, planTables, readCatalogue } from './catalogue.ts';
export { type Database, isPostgresUrl, type OpenOptions, openDatabase } from './database.ts';
export type { Lock } from './dialects/dialect.ts';
export { DatabaseError, isDatabaseError } from './errors.ts';
export * from './history.ts';
export { renameConnection } from './rename-connection.ts';
export type { Filter, Query, Reader, Transaction } from './rows.ts';
export { keyOf, type StoredField, type StoredTable } from './stored-table.ts';
export * from './system-tables.ts';
