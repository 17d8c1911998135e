import {
  keyOf,
  RECORD_ID,
  type RecordId,
  rejectNoticeTable,
  rejectTable,
} from '@shelfsync/database';
import { counted } from '@shelfsync/output';
import type { Topic } from './notice.ts';

const MAX_EXAMPLES = 5;

/** Leaves the payloads in the database. */
const REJECTED = {
  ...rejectTable,
  fields: rejectTable.fields.filter(({ name }) => [...RECORD_ID, 'page', 'path'].includes(name)),
};

/** Tells of each rejected record once, although every scan rejects it anew, until it is mended. */
export const rejectsTopic: Topic = async (reader, connection) => {
  const open = byRecord(await reader.find(REJECTED, { where: { connection } }));
  const told = byRecord(await reader.find(rejectNoticeTable, { where: { connection } }));
  const [added, mended] = [missingFrom(told, open), missingFrom(open, told)];
  if (added.length + mended.length === 0) return undefined;

  const examples = await reader.select(rejectTable, rejectTable.key, added.slice(0, MAX_EXAMPLES));
  const [first] = examples;
  const count = counted(added.length, 'new reject');
  return {
    notice: first && {
      event: 'rejects',
      connection,
      runId: first.runId,
      at: first.readAt,
      count: added.length,
      open: open.size,
      rejects: examples.map(({ id, reason }) => ({ id, reason })),
      text: `shelfsync: ${connection} has ${count}. ${first.reason}`,
    },
    async remember(transaction) {
      await transaction.remove(rejectNoticeTable, mended);
      await transaction.insert<RecordId>(rejectNoticeTable, added);
    },
  };
};

function byRecord<R extends RecordId>(rows: readonly R[]): Map<string, R> {
  return new Map(rows.map((row) => [keyOf(RECORD_ID, row), row]));
}

function missingFrom<R>(known: ReadonlyMap<string, unknown>, rows: ReadonlyMap<string, R>): R[] {
  return [...rows].filter(([key]) => !known.has(key)).map(([, row]) => row);
}
