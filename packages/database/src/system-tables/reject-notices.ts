import { systemTable } from './declare.ts';
import { RECORD_ID, RECORD_ID_TYPES, type RecordId } from './ledger.ts';

/** The rejected records that the `notify` URL has been told of. */
export const rejectNoticeTable = systemTable<RecordId>(
  'reject_notice',
  [...RECORD_ID],
  RECORD_ID_TYPES,
);
