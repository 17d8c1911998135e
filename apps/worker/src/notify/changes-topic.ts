import {
  changeNoticeTable,
  listEndedRuns,
  MAIN_STREAM,
  type Run,
  streamTable,
} from '@shelfsync/database';
import { streamLabel, withCommas } from '@shelfsync/output';
import type { Notice, Topic } from './notice.ts';

const KINDS = ['created', 'updated', 'deleted'] as const;

/** Sums up each run that changed a row, in order. When it is first turned on, it starts at the latest. */
export const changesTopic: Topic = async (reader, connection) => {
  for (const { stream, runId: latest } of await reader.find(streamTable, {
    where: { connection },
  })) {
    const told = await reader.findOne(changeNoticeTable, { where: { connection, stream } });
    const ended = await listEndedRuns(reader, { connection, stream }, told?.runId ?? latest - 1);
    const run = ended.find(changesNotice) ?? ended.at(-1);
    if (!run) continue;
    return {
      notice: changesNotice(run),
      remember: (transaction) =>
        transaction.upsert(changeNoticeTable, [{ connection, stream, runId: run.id }]),
    };
  }
  return undefined;
};

function changesNotice(run: Run): Notice | undefined {
  const { id, connection, stream, status, finishedAt, counts } = run;
  const tables = Object.entries(run.tables).filter(([, rows]) =>
    KINDS.some((kind) => rows[kind] > 0),
  );
  if (tables.length === 0) return undefined;
  const summaries = tables.map(([name, rows]) => {
    const kinds = KINDS.filter((kind) => rows[kind] > 0);
    return `${name}: ${kinds.map((kind) => `${withCommas(rows[kind])} ${kind}`).join(', ')}`;
  });
  return {
    event: 'changes',
    connection,
    ...(stream !== null && stream !== MAIN_STREAM && { stream }),
    runId: id,
    at: finishedAt,
    status,
    counts: { ...counts },
    tables: Object.fromEntries(tables.map(([name, rows]) => [name, { ...rows }])),
    text: `shelfsync: run ${id} of ${streamLabel(run)} changed rows. ${summaries.join('; ')}.`,
  };
}
