import { type WebhookStatus, webhookStatus } from './backlog.ts';
import type { Database } from './database.ts';
import { readConnectionHealth, type SyncHealth } from './health.ts';
import { listRuns } from './history.ts';
import { connectionTable, ledgerTable, type Run, rejectTable } from './system-tables/index.ts';

interface Status extends Omit<SyncHealth, 'lastSync'> {
  readonly lastRun: Run | undefined;
  /** How many records the store has, as far as is known. */
  readonly records: number;
  readonly rejects: number;
  /** When the last complete scan began. */
  readonly scannedAt: string | null;
  readonly watermark: string | null;
}

export interface StreamStatus extends Status {
  readonly name: string;
}

/** Its `records`, `scannedAt` and `watermark` leave out the optional streams. */
export interface ConnectionStatus extends Status {
  readonly connection: string;
  readonly streams: readonly StreamStatus[];
  readonly webhooks: WebhookStatus;
}

export async function connectionStatus(
  database: Database,
  connection: string,
): Promise<ConnectionStatus> {
  const health = await readConnectionHealth(database, connection);
  const countRecords = (mapping?: string) =>
    database.count(ledgerTable, { where: { connection, mapping, deleted: false } });
  let optionalRecords = 0;
  const streams: StreamStatus[] = [];
  for (const {
    stream,
    mappings,
    isOptional,
    lastSuccess,
    failures,
    scannedAt,
    watermark,
  } of health.streams) {
    const [lastRun] = await listRuns(database, { connection, stream, limit: 1 });
    let [records, rejects] = [0, 0];
    for (const mapping of mappings) {
      records += await countRecords(mapping);
      rejects += await database.count(rejectTable, { where: { connection, mapping } });
    }
    if (isOptional) optionalRecords += records;
    streams.push({
      name: stream,
      lastRun,
      lastSuccess,
      failures,
      records,
      rejects,
      scannedAt,
      watermark,
    });
  }

  const where = { connection };
  const required = health.streams.filter(({ isOptional }) => !isOptional);
  const states = required.length > 0 ? required : await database.find(connectionTable, { where });
  const oldest = (field: 'scannedAt' | 'watermark') =>
    states.map((state) => state[field] ?? '').sort()[0] || null;
  return {
    connection,
    lastRun: (await listRuns(database, { connection, limit: 1 }))[0],
    lastSuccess: health.lastSuccess,
    failures: health.failures,
    records: (await countRecords()) - optionalRecords,
    rejects: await database.count(rejectTable, { where }),
    scannedAt: oldest('scannedAt'),
    watermark: oldest('watermark'),
    streams,
    webhooks: await webhookStatus(database, connection),
  };
}
