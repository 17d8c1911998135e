// What the commands and the console read about a destination.
import {
  type Database,
  DELIVERY_STREAM,
  type Delivery,
  deliveryTable,
  listRuns,
  type Reader,
  type Run,
  readHealth,
  streamKey,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { SyncError } from '@shelfsync/sync';
import { labelOf, rowIdOf, rowKeyOf } from './rows.ts';

/** Where one row stands with one destination. */
export interface DeliveryStatus
  extends Pick<
    Delivery,
    | 'destination'
    | 'entitySet'
    | 'reference'
    | 'remoteId'
    | 'remoteNo'
    | 'reason'
    | 'runId'
    | 'updatedAt'
  > {
  /** What people know the record by. */
  readonly label: string;
  readonly table: string;
  readonly key: Row;
  readonly status: Delivery['stage'] | NonNullable<Delivery['problem']>;
}

export interface DestinationStatus {
  readonly destination: string;
  readonly lastRun: Run | undefined;
  readonly lastSuccess: Run | undefined;
  /** How many runs have failed since then. */
  readonly failures: number;
  /** How many records the destination has, as far as is known. */
  readonly records: number;
  readonly rejects: number;
  /** How many orders wait for a person. */
  readonly flagged: number;
}

export async function destinationStatus(
  database: Database,
  destination: string,
): Promise<DestinationStatus> {
  const { lastSuccess, failures } = await readHealth(database, destination, DELIVERY_STREAM);
  const count = (where: Partial<Delivery>) =>
    database.count(deliveryTable, { where: { destination, ...where } });
  return {
    destination,
    lastRun: (await listRuns(database, { connection: destination, limit: 1 }))[0],
    lastSuccess,
    failures,
    records: (await count({ stage: 'delivered' })) + (await count({ stage: 'linked' })),
    rejects: await count({ problem: 'rejected' }),
    flagged: await count({ problem: 'flagged' }),
  };
}

/** Flagged orders, and then rejects. */
export async function listDeliveryProblems(
  reader: Reader,
  { destination, limit }: { readonly destination?: string; readonly limit?: number } = {},
): Promise<DeliveryStatus[]> {
  const states: Delivery[] = [];
  for (const problem of ['flagged', 'rejected'] as const) {
    states.push(...(await reader.find(deliveryTable, { where: { problem, destination }, limit })));
  }
  return states.slice(0, limit).map(statusOf);
}

/** Where one row stands with each destination that knows of it. */
export async function deliveriesOf(
  reader: Reader,
  table: string,
  key: Row,
): Promise<DeliveryStatus[]> {
  const where = { ...rowIdOf(Object.keys(key), key), tableName: table };
  return (await reader.find(deliveryTable, { where })).map(statusOf);
}

/** Clears the flags of these orders, named by reference or by the destination's number, or all. */
export async function dismissFlags(
  database: Database,
  destination: string,
  orders: readonly string[] | 'all',
): Promise<DeliveryStatus[]> {
  const lock = await database.lock(streamKey(destination, DELIVERY_STREAM));
  if (!lock) {
    throw new SyncError(
      'BUSY',
      `A run of ${destination} is under way. Try again once it has ended.`,
    );
  }
  const names = orders === 'all' ? undefined : orders.map((name) => name.toUpperCase());
  try {
    return await database.transaction(async (rows) => {
      const flagged = await rows.find(deliveryTable, {
        where: { problem: 'flagged', destination },
      });
      const named = flagged.filter(
        (it) => names?.some((name) => name === it.reference || name === it.remoteNo) ?? true,
      );
      const cleared = named.map((state) => ({ ...state, problem: null, reason: null }));
      await rows.update(deliveryTable, cleared);
      return named.map(statusOf);
    });
  } finally {
    await lock.release();
  }
}

function statusOf(state: Delivery): DeliveryStatus {
  const { destination, entitySet, reference, remoteId, remoteNo, reason, runId, updatedAt } = state;
  return {
    destination,
    label: labelOf(state),
    table: state.tableName,
    key: rowKeyOf(state),
    status: state.problem ?? state.stage,
    reason,
    entitySet,
    reference,
    remoteId,
    remoteNo,
    runId,
    updatedAt,
  };
}
