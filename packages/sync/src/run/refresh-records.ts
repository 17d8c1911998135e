import type { Database, Pass, StreamState } from '@shelfsync/database';
import { type Connection, type ConnectionStream, scansForDeletions } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { hasExternalId } from '../map/identify.ts';
import type { ReadingContext } from '../rules.ts';
import { ActiveRun } from './active-run.ts';
import { endPass } from './end-pass.ts';
import type { SyncOptions } from './options.ts';
import { reserveRecords } from './refreshed.ts';
import type { StreamResult } from './result.ts';
import { countKnown } from './start-pass.ts';
import { createSession, hasFingerprint, openReading, type Reading } from './start-reading.ts';
import { readConnectionState } from './stream-state.ts';
import { syncPages } from './sync-pages.ts';

/** Whether the store can be asked for a stream's records by the ids that they are stored under. */
export function canRefresh({ readByIds, mappings }: ConnectionStream): boolean {
  const hasIds = [...mappings.values()].every(({ nodes }) =>
    nodes.some(({ parent, table }) => !parent && hasExternalId(table)),
  );
  return hasIds && readByIds !== undefined;
}

/**
 * Reads records by id, and marks those that are deleted. It may run beside a sync of the stream,
 * whose watermark and checkpoint stay. Refreshes that share a session describe the store once.
 */
export function refreshRecords(
  database: Database,
  connection: Connection,
  stream: ConnectionStream,
  cued: readonly string[],
  session = createSession(),
  options: SyncOptions = {},
): Promise<StreamResult> {
  return ActiveRun.withRun(database, connection, stream, 'refresh', options, async (run) => {
    if (!stream.readByIds)
      throw new TypeError(`The stream ${stream.name} cannot read records by id.`);
    const { reading, before, setup } = await openReading(run, options, session);
    const context = { ...reading.context, checkpoint: undefined };
    const resolved = await connection.connector.webhooks?.resolveIds?.(context, stream.name, cued);
    const ids = new Set(resolved ?? cued);
    await run.commit(async (writing, state) => {
      const isSameSetup =
        setup.since === before.since && setup.personalData === before.personalData;
      // A new store, mapping or setting concerns every record, so only a sync may bring it in.
      if (!isSameSetup || !(await isSynced(reading, writing, state))) {
        throw new SyncError(
          'NEEDS_SYNC',
          'It waits for a sync with this store, mapping and settings.',
        );
      }
      reserveRecords(run, state, ids);
      return undefined;
    });

    const pass: Pass = {
      mode: 'refresh',
      startedAt: run.clock.now(),
      firstPage: run.nextPage,
      known: {},
      // A store that reports its deletions may also hide a record, such as one that is old.
      deleted: scansForDeletions(stream) ? [...ids].map((id) => ({ id })) : [],
      stalls: 0,
    };
    reading.passOf = () => pass;
    if (ids.size > 0) await syncPages(reading, stream.readByIds(context, [...ids]), ids);
    // Counting takes long in a large store, and only the guard against mass deletion needs it.
    if (run.total.counts.seen < ids.size) pass.known = await countKnown(run, run.context, {});
    await endPass(reading);
  });
}

async function isSynced(
  { run, context, parameters }: Reading,
  { connection, rows }: ReadingContext,
  state: StreamState,
): Promise<boolean> {
  const { storeId } = await readConnectionState(rows, connection);
  return state.runId > 0 && storeId === context.store.id && hasFingerprint(run, state, parameters);
}
