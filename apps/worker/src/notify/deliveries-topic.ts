import { keyOf, RECORD_ID, type RecordId, rejectNoticeTable } from '@shelfsync/database';
import { type DeliveryStatus, listDeliveryProblems } from '@shelfsync/delivery';
import { counted } from '@shelfsync/output';
import type { Topic } from './notice.ts';

const MAX_EXAMPLES = 5;

/** Tells once of each record that a destination refuses, and of each new reason to flag an order. */
export const deliveriesTopic: Topic = async (reader, connection) => {
  const problems = await listDeliveryProblems(reader, { destination: connection });
  const told = await reader.find(rejectNoticeTable, { where: { connection } });
  const [toldKeys, openKeys] = [told, problems.map(idOf)].map((ids) => new Set(ids.map(keyOfId)));
  const added = problems.filter((it) => !toldKeys?.has(keyOfId(idOf(it))));
  const mended = told.filter((it) => !openKeys?.has(keyOfId(it)));
  if (added.length + mended.length === 0) return undefined;

  const [first] = added;
  const count = counted(added.length, 'new problem');
  return {
    notice: first && {
      event: 'rejects',
      connection,
      runId: first.runId,
      at: first.updatedAt,
      count: added.length,
      open: problems.length,
      rejects: added
        .slice(0, MAX_EXAMPLES)
        .map((it) => ({ id: it.label, reason: it.reason ?? '' })),
      text: `shelfsync: ${connection} has ${count}. ${first.label}: ${first.reason}`,
    },
    async remember(transaction) {
      await transaction.remove(rejectNoticeTable, mended);
      await transaction.insert(rejectNoticeTable, added.map(idOf));
    },
  };
};

function idOf({ destination, entitySet, key, status, reason }: DeliveryStatus): RecordId {
  const flags = status === 'flagged' ? reason?.length : 0;
  return { connection: destination, kind: entitySet, id: JSON.stringify([key, flags]) };
}

function keyOfId(id: RecordId): string {
  return keyOf(RECORD_ID, id);
}
