import type { ListedConnection } from '@shelfsync/config';
import { checkConnectionName, requireConnections } from '@shelfsync/config';
import { connectionStatus, type Database, readStanding } from '@shelfsync/database';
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

  out.table(
    HEADINGS,
    connections.map((connection) => rowOf(connection, nowMs)),
  );
  for (const { connection, lastRun, failures } of connections) {
    if (!lastRun?.error || failures === 0) continue;
    out.line();
    out.line(red(`${connection} has failed ${counted(failures, 'time')} in a row:`));
    out.lines(lastRun.error);
  }
  return { json: { connections } };
}

async function statusOf(database: Database, listed: ListedConnection, nowMs: number) {
  const { lastRun, lastSuccess, ...state } = await connectionStatus(database, listed.name);
  const standing = await readStanding(database, listed.name);
  const next = listed.schedule && nextDue(listed.schedule, standing, nowMs);
  return {
    ...state,
    connector: listed.connector,
    lastRun: lastRun ? { ...lastRun, durationMs: durationMsOf(lastRun) } : null,
    lastSuccessAt: lastSuccess?.finishedAt ?? null,
    lastSuccessAgeSeconds: lastSuccess
      ? Math.max(0, Math.floor((nowMs - Date.parse(lastSuccess.finishedAt)) / 1000))
      : null,
    schedule: listed.schedule ?? null,
    nextRunAt: next?.toISOString() ?? null,
  };
}

function rowOf(state: Awaited<ReturnType<typeof statusOf>>, nowMs: number): Cell[] {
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
