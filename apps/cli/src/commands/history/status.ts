import type { ListedConnection, ListedDestination, Schedule } from '@shelfsync/config';
import { checkConnectionName, requireConnections } from '@shelfsync/config';
import { EXIT } from '@shelfsync/config/errors';
import {
  type ConnectionStatus,
  connectionStatus,
  type Database,
  type Run,
  readHealth,
  type StreamStatus,
} from '@shelfsync/database';
import { destinationStatus } from '@shelfsync/delivery';
import { formatDuration } from '@shelfsync/http';
import {
  type Cell,
  clockTime,
  counted,
  dim,
  durationMsOf,
  type Printer,
  red,
  relativeTime,
  styledStatus,
} from '@shelfsync/output';
import { isOverdue, nextDue } from '@shelfsync/worker/schedule';
import type { Invocation, Outcome } from '../../action.ts';
import { readHistory } from './history.ts';

/** A run that has committed nothing for this long no longer excuses a missed tick. */
const MAX_QUIET_RUN_MS = 60 * 60_000;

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

export async function status(
  invocation: Invocation,
  names: readonly string[],
  { check = false }: { readonly check?: boolean },
): Promise<Outcome> {
  const { out } = invocation;
  const nowMs = Date.now();
  const { connections, destinations } = await readHistory(invocation, async (database, config) => {
    const { listed, listedDestinations: targets = [], file } = config;
    if (targets.length === 0) requireConnections(config);
    for (const name of names) {
      if (!targets.some((it) => it.name === name)) checkConnectionName(name, listed, file);
    }
    const isAsked = ({ name }: { name: string }) => names.length === 0 || names.includes(name);
    return {
      connections: await Promise.all(
        listed.filter(isAsked).map((it) => statusOf(database, it, nowMs)),
      ),
      destinations: await Promise.all(
        targets.filter(isAsked).map((it) => deliveryStatusOf(database, it, nowMs)),
      ),
    };
  });

  const rows = connections.flatMap((it): Row[] =>
    it.streams.length > 1
      ? it.streams.map((stream) => ({ ...stream, connection: `${it.connection}/${stream.name}` }))
      : [it],
  );
  rows.push(...destinations.map((it) => ({ ...it, connection: it.destination })));
  out.table(
    HEADINGS,
    rows.map((row) => rowOf(row, nowMs)),
  );
  printWebhooks(out, connections, nowMs);
  for (const { connection, lastRun, failures, overdue } of rows) {
    if (failures === 0 && !overdue) continue;
    out.line();
    const trouble =
      failures > 0
        ? `has failed ${counted(failures, 'time')} in a row:`
        : 'is overdue. Is a worker running, and is it ready?';
    out.line(red(`${connection} ${trouble}`));
    if (lastRun?.error) out.lines(lastRun.error);
  }
  for (const { destination, flagged } of destinations.filter((it) => it.flagged > 0)) {
    out.line();
    out.line(`${destination} has ${counted(flagged, 'flagged order')}. See "shelfsync rejects".`);
  }
  const ok = [...connections, ...destinations].every(
    ({ failures, overdue }) => failures === 0 && !overdue,
  );
  return {
    json: { ok, connections, destinations },
    exitCode: check && !ok ? EXIT.failed : EXIT.done,
  };
}

type Row = Omit<ReturnType<typeof present>, 'scannedAt' | 'watermark'> & {
  readonly connection: string;
};

interface Scheduled {
  readonly connection: string;
  readonly stream?: string;
  readonly schedule: Schedule | undefined;
  readonly lastRun: Run | undefined;
}

interface Timing {
  readonly next: Date | undefined;
  readonly overdue: boolean;
}

async function statusOf(database: Database, listed: ListedConnection, nowMs: number) {
  const { name: connection, connector } = listed;

  const status = await connectionStatus(database, connection);
  const streams = [];
  const timings: Timing[] = [];
  for (const stream of status.streams) {
    const schedule = listed.streamSchedules[stream.name] ?? listed.schedule;
    const timing = await timingOf(
      database,
      { connection, stream: stream.name, schedule, lastRun: stream.lastRun },
      nowMs,
    );
    timings.push(timing);
    streams.push({ name: stream.name, ...present(stream, schedule, timing, nowMs) });
  }
  if (streams.length === 0) {
    const schedule = listed.schedule ?? Object.values(listed.streamSchedules)[0];
    timings.push(
      await timingOf(database, { connection, schedule, lastRun: status.lastRun }, nowMs),
    );
  }
  const [next] = timings.flatMap((it) => it.next ?? []).sort((a, b) => Number(a) - Number(b));
  const timing = { next, overdue: timings.some((it) => it.overdue) };
  const { webhooks } = status;
  return {
    connection,
    connector,
    ...present(status, listed.schedule, timing, nowMs),
    streams,
    webhooks,
  };
}

async function deliveryStatusOf(database: Database, listed: ListedDestination, nowMs: number) {
  const { name: connection, type, schedule } = listed;
  const { destination, flagged, ...status } = await destinationStatus(database, connection);
  const timing = await timingOf(database, { connection, schedule, lastRun: status.lastRun }, nowMs);
  const {
    scannedAt: _,
    watermark: __,
    ...shown
  } = present({ ...status, scannedAt: null, watermark: null }, schedule, timing, nowMs);
  return { destination, type, flagged, ...shown };
}

async function timingOf(
  database: Database,
  { connection, stream, schedule, lastRun }: Scheduled,
  nowMs: number,
): Promise<Timing> {
  if (!schedule) return { next: undefined, overdue: false };
  const health = await readHealth(database, connection, stream);
  const isSyncing =
    lastRun?.status === 'running' && nowMs - Date.parse(lastRun.finishedAt) < MAX_QUIET_RUN_MS;
  const overdue = !isSyncing && isOverdue(schedule, health, nowMs);
  return { next: nextDue(schedule, health, nowMs), overdue };
}

function present(
  status: Omit<StreamStatus, 'name'>,
  schedule: Schedule | undefined,
  { next, overdue }: Timing,
  nowMs: number,
) {
  const { lastRun, lastSuccess, failures, records, rejects, scannedAt, watermark } = status;
  return {
    failures,
    overdue,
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

function printWebhooks(
  out: Printer,
  connections: readonly Pick<ConnectionStatus, 'connection' | 'webhooks'>[],
  nowMs: number,
): void {
  const rows = connections.flatMap(
    ({ connection, webhooks: { lastDeliveryAt, backlog, lagSeconds } }) =>
      lastDeliveryAt
        ? [
            [
              connection,
              relativeTime(lastDeliveryAt, nowMs),
              backlog,
              backlog > 0 ? formatDuration(lagSeconds * 1000) : null,
            ],
          ]
        : [],
  );
  if (rows.length === 0) return;
  out.line();
  out.table(['webhooks', 'last delivery', 'backlog', 'lag'], rows);
  for (const { connection, webhooks } of connections) {
    if (!webhooks.error) continue;
    out.line();
    out.line(red(`${connection} could not read records in its backlog, and will try again:`));
    out.lines(webhooks.error);
  }
}
