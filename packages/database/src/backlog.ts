// The records that wait to be read again, because a webhook has named them.
import { randomUUID } from 'node:crypto';
import { eq, gt, sql } from 'drizzle-orm/sql';
import { columnsOf } from './columns.ts';
import { identifier } from './dialects/dialect.ts';
import type { Reader, Transaction } from './rows.ts';
import { keyOf } from './stored-table.ts';
import { cueTable, lastWebhookTable, type StoredCue, WHOLE_STREAM } from './system-tables/index.ts';

export type CueKey = Pick<StoredCue, 'connection' | 'stream' | 'id'>;
export type CuedStream = Pick<StoredCue, 'connection' | 'stream'>;

export interface WebhookStatus {
  readonly lastDeliveryAt: string | null;
  /** How many records wait. */
  readonly backlog: number;
  /** How long the oldest has waited. */
  readonly lagSeconds: number;
  /** Why one of them could not be read. */
  readonly error: string | null;
}

const keyOfCue = (cue: CueKey) => keyOf(cueTable.key, cue);

/** A record that waits already keeps its place. */
export async function addCues(
  rows: Pick<Transaction, 'select' | 'upsert'>,
  keys: readonly CueKey[],
  now: string,
): Promise<void> {
  const distinct = byKey(keys);
  const waiting = byKey(await rows.select(cueTable, cueTable.key, [...distinct.values()]));
  const token = randomUUID();
  const cues = [...distinct].map(([key, cue]) => ({
    ...(waiting.get(key) ?? { ...cue, firstAt: now, failures: 0, error: null }),
    lastAt: now,
    token,
  }));
  await rows.upsert(cueTable, cues);
}

export async function listCuedStreams(reader: Reader): Promise<CuedStream[]> {
  const rows = await reader.execute(
    sql`select distinct "connection", "stream" from ${identifier(cueTable.name)}`,
  );
  return rows.map((row) => ({ connection: String(row.connection), stream: String(row.stream) }));
}

/** The next records to read, of those that are new or of those that have failed before. */
export function nextCues(
  reader: Reader,
  where: CuedStream,
  { isRetry, limit }: { readonly isRetry: boolean; readonly limit: number },
): Promise<StoredCue[]> {
  return reader.find(cueTable, {
    where,
    except: { id: [WHOLE_STREAM] },
    having: (isRetry ? gt : eq)(columnsOf(cueTable).failures, 0),
    orderBy: ['failures', 'firstAt', 'id'],
    limit,
  });
}

/** Removes cues whose records have been read. One that was renewed meanwhile stays. */
export async function completeCues(
  transaction: Transaction,
  cues: readonly StoredCue[],
): Promise<void> {
  const read = byKey(cues);
  const stored = await transaction.select(cueTable, cueTable.key, cues);
  const isRenewed = (cue: StoredCue) => cue.token !== read.get(keyOfCue(cue))?.token;
  await transaction.remove(
    cueTable,
    stored.filter((cue) => !isRenewed(cue)),
  );
  await transaction.update(
    cueTable,
    stored
      .filter(isRenewed)
      .map((cue) => ({ ...cue, firstAt: cue.lastAt, failures: 0, error: null })),
  );
}

export function failCues(
  transaction: Transaction,
  cues: readonly StoredCue[],
  error: string | null,
): Promise<void> {
  return transaction.update(
    cueTable,
    cues.map(({ connection, stream, id, failures }) => {
      return { connection, stream, id, failures: failures + 1, error };
    }),
  );
}

export async function webhookStatus(
  reader: Reader,
  connection: string,
  nowMs = Date.now(),
): Promise<WebhookStatus> {
  const where = { connection };
  const last = await reader.findOne(lastWebhookTable, { where });
  const oldest = await reader.findOne(cueTable, { where, orderBy: ['firstAt'] });
  const worst = await reader.findOne(cueTable, { where, orderBy: ['failures'], descending: true });
  return {
    lastDeliveryAt: last?.receivedAt ?? null,
    backlog: await reader.count(cueTable, { where }),
    lagSeconds: oldest ? Math.max(0, nowMs - Date.parse(oldest.firstAt)) / 1000 : 0,
    error: worst?.error ?? null,
  };
}

function byKey<Cue extends CueKey>(cues: readonly Cue[]): Map<string, Cue> {
  return new Map(cues.map((cue) => [keyOfCue(cue), cue]));
}
