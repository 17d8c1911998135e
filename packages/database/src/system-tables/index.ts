// What shelfsync keeps for itself. A change here is a new format: see ../migrations.ts.
import type { StoredTable } from '../stored-table.ts';
import { changeNoticeTable } from './change-notices.ts';
import { changeTable } from './changes.ts';
import { connectionTable, streamTable } from './connections.ts';
import { cueTable, lastWebhookTable, refreshedTable } from './cues.ts';
import { deliveryTable } from './deliveries.ts';
import { erasureTable } from './erasures.ts';
import { aliasTable, childRecordTable, ledgerTable, rowOwnerTable } from './ledger.ts';
import { deferredTable, pageTable, rejectTable } from './payloads.ts';
import { rejectNoticeTable } from './reject-notices.ts';
import { messageTable, noticeTable, runTable } from './runs.ts';
import { declarationTable, formatTable } from './schema.ts';
import { streamSetupTable } from './stream-settings.ts';
import { webhookAddressTable } from './webhook-addresses.ts';

export * from './change-notices.ts';
export * from './changes.ts';
export * from './connections.ts';
export * from './cues.ts';
export * from './deliveries.ts';
export * from './erasures.ts';
export * from './ledger.ts';
export * from './payloads.ts';
export * from './reject-notices.ts';
export * from './runs.ts';
export * from './schema.ts';
export * from './stream-settings.ts';
export * from './webhook-addresses.ts';

export const SYSTEM_TABLES: readonly StoredTable<unknown>[] = [
  formatTable,
  declarationTable,
  connectionTable,
  streamTable,
  ledgerTable,
  childRecordTable,
  aliasTable,
  rowOwnerTable,
  deferredTable,
  pageTable,
  rejectTable,
  runTable,
  messageTable,
  noticeTable,
  deliveryTable,
  rejectNoticeTable,
  changeTable,
  changeNoticeTable,
  erasureTable,
  cueTable,
  lastWebhookTable,
  refreshedTable,
  streamSetupTable,
  webhookAddressTable,
];
