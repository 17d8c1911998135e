import {
  changeNoticeTable,
  listEndedRuns,
  MAIN_STREAM,
  type Run,
  streamTable,
} from '@shelfsync/database';
import { counted, streamLabel, withCommas } from '@shelfsync/output';
import { Tally } from '@shelfsync/sync';
import type { Notice, Topic } from './notice.ts';

const KINDS = ['created', 'updated', 'deleted'] as const;

/** Sums up each run that changed a row, in order. When it is first turned on, it starts at the latest. */
export const changesTopic: Topic = async (reader, connection) => {
  for (const { stream, runId: latest } of await reader.find(streamTable, {
    where: { connection },
  })) {
    const told = await reader.findOne(changeNoticeTable, { where: { connection, stream } });
    const ended = await listEndedRuns(reader, { connection, stream }, told?.runId ?? latest - 1);
    const run = ended.find((it) => changesNotice(it)) ?? ended.at(-1);
    if (!run) continue;
    return {
      notice: changesNotice(run),
      remember: (transaction) =>
        transaction.upsert(changeNoticeTable, [{ connection, stream, runId: run.id }]),
    };
  }
  return undefined;
};

/** Sums up all of a stream's refreshes since the last look, since there may be several a second. */
export const refreshesTopic: Topic = async (reader, connection) => {
  for (const { stream } of await reader.find(streamTable, { where: { connection } })) {
    const where = { connection, stream: `${stream}/refreshes` };
    const told = await reader.findOne(changeNoticeTable, { where });
    const ended = await listEndedRuns(
      reader,
      { connection, stream, refreshes: true },
      told?.runId ?? 0,
    );
    const last = ended.at(-1);
    if (!last) continue;
    const total = new Tally();
    for (const run of ended) total.addCounts(run);
    const notice = changesNotice(
      { ...last, counts: total.counts, tables: total.tables },
      counted(ended.length, 'webhook run'),
    );
    return {
      notice: notice && { ...notice, refreshes: ended.length },
      remember: (transaction) =>
        transaction.upsert(changeNoticeTable, [{ ...where, runId: last.id }]),
    };
  }
  return undefined;
};

function changesNotice(run: Run, subject = `run ${run.id}`): Notice | undefined {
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
    text: `shelfsync: ${subject} of ${streamLabel(run)} changed rows. ${summaries.join('; ')}.`,
  };
}
