import {
  MAIN_STREAM,
  noticeTable,
  type Run,
  readConnectionHealth,
  runTable,
  type Transaction,
} from '@shelfsync/database';
import { healthNotice, type Pending, type Topic } from './notice.ts';

/** Tells when a connection starts failing, and when it recovers. */
export const healthTopic: Topic = async (reader, connection) => {
  const lastSent = await reader.findOne(noticeTable, { where: { connection }, descending: true });
  const { failures, lastSuccess, streams } = await readConnectionHealth(reader, connection);
  if (lastSent?.failing) {
    const stream = streams.find((it) => it.stream === lastSent.stream);
    const success = stream?.lastSuccess ?? lastSuccess;
    if (failures > 0 || !success || (stream && success.id < lastSent.runId)) return undefined;
    return pending(success, false);
  }
  if (failures === 0) return undefined;
  const stream = streams.find((it) => it.failures > 0)?.stream;
  const where = { connection, stream, status: 'failed' } as const;
  const failed = await reader.findOne(runTable, {
    where,
    except: { mode: ['refresh'] },
    descending: true,
  });
  return failed && pending(failed, true);
};

export async function rememberHealth(
  transaction: Transaction,
  { id: runId, connection, stream }: Pick<Run, 'id' | 'connection' | 'stream'>,
  failing: boolean,
): Promise<void> {
  await transaction.removeWhere(noticeTable, { where: { connection } });
  await transaction.upsert(noticeTable, [
    { runId, connection, stream: stream ?? MAIN_STREAM, failing },
  ]);
}

function pending(run: Run, failing: boolean): Pending {
  return {
    notice: healthNotice(failing ? 'failing' : 'recovered', run),
    remember: (transaction) => rememberHealth(transaction, run, failing),
  };
}
