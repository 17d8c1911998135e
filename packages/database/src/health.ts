// How the syncs of a stream or a connection have gone.
import { and, eq, gt, inArray, isNull, or, type SQL } from 'drizzle-orm/sql';
import { columnsOf } from './columns.ts';
import type { Reader } from './rows.ts';
import { type Run, runTable, type StreamState, streamTable } from './system-tables/index.ts';

/** It takes no longer to read for a large store. */
export interface SyncHealth {
  /** As it is stored: one that was killed still says `running`. */
  readonly lastSync: Run | undefined;
  /** The last sync that ran to its end, with or without rejects. */
  readonly lastSuccess: Run | undefined;
  /** How many syncs have failed since then. */
  readonly failures: number;
}

/** Without a stream, all the connection's runs count as one stream's. */
export async function readHealth(
  reader: Reader,
  connection: string,
  stream?: string,
): Promise<SyncHealth> {
  const run = columnsOf(runTable);
  const inStream =
    stream === undefined ? undefined : or(eq(run.stream, stream), isNull(run.stream));
  const syncs = (condition?: SQL) => ({
    where: { connection },
    having: and(inArray(run.mode, ['full', 'incremental']), inStream, condition),
  });
  const last = (condition?: SQL) =>
    reader.findOne(runTable, { ...syncs(condition), descending: true });

  const lastSync = await last();
  if (!lastSync || lastSync.status === 'succeeded' || lastSync.status === 'partial') {
    return { lastSync, lastSuccess: lastSync, failures: 0 };
  }
  const lastSuccess = await last(inArray(run.status, ['succeeded', 'partial']));
  const failures = await reader.count(
    runTable,
    syncs(and(eq(run.status, 'failed'), gt(run.id, lastSuccess?.id ?? 0))),
  );
  return { lastSync, lastSuccess, failures };
}

export interface ConnectionHealth extends Omit<SyncHealth, 'lastSync'> {
  readonly streams: readonly (StreamState & SyncHealth)[];
}

/** A connection is as healthy as its worst stream: the oldest success, and the most failures. */
export async function readConnectionHealth(
  reader: Reader,
  connection: string,
): Promise<ConnectionHealth> {
  const streams: (StreamState & SyncHealth)[] = [];
  for (const state of await reader.find(streamTable, { where: { connection } })) {
    if (state.isEnabled)
      streams.push({ ...state, ...(await readHealth(reader, connection, state.stream)) });
  }
  const all = streams.length > 0 ? streams : [await readHealth(reader, connection)];
  const [oldest] = all.toSorted((a, b) => (a.lastSuccess?.id ?? 0) - (b.lastSuccess?.id ?? 0));
  const failures = Math.max(...all.map((health) => health.failures));
  return { lastSuccess: oldest?.lastSuccess, failures, streams };
}
