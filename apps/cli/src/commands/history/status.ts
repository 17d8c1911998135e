import type { ListedConnection, Schedule } from '@shelfsync/config';
import { checkConnectionName, requireConnections } from '@shelfsync/config';
import {
  connectionStatus,
  type Database,
  readHealth,
  type StreamStatus,
} from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import {
  type Cell,
  clockTime,
  counted,
  dim,
  durationMsOf,
  red,
  relativeTime,
  styledStatus,
} from '@shelfsync/output';
import { nextDue } from '@shelfsync/worker/schedule';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from './history.ts';

const HEADINGS = [
  'connection',
  'last run',
  'took',
  'calls',
  'last success',
  'records',
  'rejects',
  'next run',
];

export async function status(invocation: Invocation, names: readonly string[]): Promise<Outcome> {
  const { out } = invocation;
  const nowMs = Date.now();
  const connections = await readHistory(invocation, (database, config) => {
    const { listed, file } = config;
    requireConnections(config);
    for (const name of names) checkConnectionName(name, listed, file);
    const asked = listed.filter(({ name }) => names.length === 0 || names.includes(name));
    return Promise.all(asked.map((connection) => statusOf(database, connection, nowMs)));
  });

  const rows = connections.flatMap((it): Row[] =>
    it.streams.length > 1
      ? it.streams.map((stream) => ({ ...stream, connection: `${it.connection}/${stream.name}` }))
      : [it],
  );
  out.table(
    HEADINGS,
    rows.map((row) => rowOf(row, nowMs)),
  );
  for (const { connection, lastRun, failures } of rows) {
    if (!lastRun?.error || failures === 0) continue;
    out.line();
    out.line(red(`${connection} has failed ${counted(failures, 'time')} in a row:`));
    out.lines(lastRun.error);
  }
  return { json: { connections } };
}

type Row = ReturnType<typeof present> & { readonly connection: string };

async function statusOf(database: Database, listed: ListedConnection, nowMs: number) {
  const { name: connection, connector } = listed;
  const nextRunOf = async (schedule: Schedule | undefined, stream?: string) =>
    schedule && nextDue(schedule, await readHealth(database, connection, stream), nowMs);

  const status = await connectionStatus(database, connection);
  const streams = [];
  const nextRuns = status.streams.length > 0 ? [] : [await nextRunOf(listed.schedule)];
  for (const stream of status.streams) {
    const schedule = listed.streamSchedules[stream.name] ?? listed.schedule;
    nextRuns.push(await nextRunOf(schedule, stream.name));
    streams.push({ name: stream.name, ...present(stream, schedule, nextRuns.at(-1), nowMs) });
  }
  const [next] = nextRuns.filter(Boolean).sort((a, b) => Number(a) - Number(b));
  return { connection, connector, ...present(status, listed.schedule, next, nowMs), streams };
}

function present(
  status: Omit<StreamStatus, 'name'>,
  schedule: Schedule | undefined,
  next: Date | undefined,
  nowMs: number,
) {
  const { lastRun, lastSuccess, failures, records, rejects, scannedAt, watermark } = status;
  return {
    failures,
    records,
    rejects,
    scannedAt,
    watermark,
    lastRun: lastRun ? { ...lastRun, durationMs: durationMsOf(lastRun) } : null,
    lastSuccessAt: lastSuccess?.finishedAt ?? null,
    lastSuccessAgeSeconds: lastSuccess
      ? Math.max(0, Math.floor((nowMs - Date.parse(lastSuccess.finishedAt)) / 1000))
      : null,
    schedule: schedule ?? null,
    nextRunAt: next?.toISOString() ?? null,
  };
}

function rowOf(state: Row, nowMs: number): Cell[] {
  const { lastRun, lastSuccessAt, nextRunAt } = state;
  return [
    state.connection,
    lastRun ? styledStatus(lastRun.status) : dim('never'),
    lastRun && formatDuration(lastRun.durationMs),
    lastRun?.calls,
    lastSuccessAt ? relativeTime(lastSuccessAt, nowMs) : dim('never'),
    state.records,
    state.rejects,
    nextRunAt ? `${clockTime(nextRunAt)} (${relativeTime(nextRunAt, nowMs)})` : dim('no schedule'),
  ];
}
