// What shelfsync keeps for itself. A change here is a new format: see ../migrations.ts.
import type { StoredTable } from '../stored-table.ts';
import { connectionTable } from './connections.ts';
import { claimTable, ledgerTable } from './ledger.ts';
import { pageTable, rejectTable } from './payloads.ts';
import { messageTable, noticeTable, runTable } from './runs.ts';
import { catalogueTable, formatTable } from './schema.ts';

export * from './connections.ts';
export * from './ledger.ts';
export * from './payloads.ts';
export * from './runs.ts';
export * from './schema.ts';

export const SYSTEM_TABLES: readonly StoredTable<unknown>[] = [
  formatTable,
  catalogueTable,
  connectionTable,
  ledgerTable,
  claimTable,
  pageTable,
  rejectTable,
  runTable,
  messageTable,
  noticeTable,
];
