import {
  deferredTable,
  type LedgerEntry,
  type Pass,
  pageTable,
  rejectTable,
  type StreamState,
} from '@shelfsync/database';
import { SyncError } from '../errors.ts';
import type { WriteContext } from '../rules.ts';
import { markDeleted } from '../write/mark-deleted.ts';
import { readEntries } from '../write/read-entries.ts';
import { Tally } from '../write/tally.ts';
import type { ActiveRun } from './active-run.ts';
import {
  contestedKeys,
  readWaitingPages,
  requestsIn,
  storeWaitingPages,
} from './deferred-pages.ts';
import { findMissing, findReported, isExhaustive, refuseMassDelete } from './find-missing.ts';
import { findRefreshed, leaveToRefresh, noteRefreshed, reserveRecords } from './refreshed.ts';
import type { Reading } from './start-reading.ts';
import { syncPages } from './sync-pages.ts';

const BATCH_SIZE = 250;

/**
 * After a pass has read to its end: stores the records that waited, marks what is gone, and moves
 * the watermark. Says whether it takes a scan to tell what the waiting records replace.
 */
export async function endPass(reading: Reading): Promise<'done' | 'needs a scan'> {
  const { run, options } = reading;
  const found = await findGone(reading);
  if (!found) return 'needs a scan';
  const { unknown, predecessors } = found;
  const pass = reading.passOf(run.state);
  const absentIds = [...found.gone, ...pass.deleted].map(({ id }) => id);
  const refreshedSoFar = await findRefreshed(run, run.context, run.state, absentIds);
  const gone = found.gone.filter(({ id }) => !refreshedSoFar.has(id));
  if (pass.doubt && isExhaustive(run.stream, pass) && gone.length > 0) {
    throw new SyncError(
      'INCOMPLETE_SCAN',
      `${gone.length} records were not in the scan, but it may be incomplete, so none was marked as deleted. ${pass.doubt}`,
    );
  }

  const waiting = await readWaitingPages(run, pass);
  const contested = contestedKeys(requestsIn(waiting));
  const replaced = new Set(
    requestsIn(waiting)
      .filter(({ key }) => !contested.has(key))
      .map(({ predecessor }) => predecessor.id),
  );
  if (!options.allowMassDelete)
    refuseMassDelete(
      run,
      pass,
      gone.filter(({ id }) => !replaced.has(id)),
    );
  await storeWaitingPages(reading, waiting, {
    gone: new Set(gone.map(({ id }) => id)),
    unknown: new Set([...unknown, ...refreshedSoFar]),
    contested,
  });
  for (const rules of run.isRefresh ? [] : run.connection.rules) {
    for (const warning of (await rules.warnings?.(run.context)) ?? []) run.warn(warning);
  }

  await run.commit(async (context, state) => {
    const refreshed = await findRefreshed(run, context, state, absentIds);
    const isLeft = (id: string) => refreshed.has(id) || refreshedSoFar.has(id);
    await leaveToRefresh(run, context, state, absentIds.filter(isLeft));
    // One that was deleted earlier and has now been replaced still has rows to release.
    const released = (await readEntries(context, predecessors)).filter(
      ({ deleted, isReplaced }) => deleted && isReplaced,
    );
    // A record without a key of its own is replaced when its children are.
    const entries = (
      await readEntries(
        context,
        gone.filter(({ id }) => !isLeft(id)),
      )
    ).map((entry) =>
      entry.assignedKey === null && replaced.has(entry.id) ? { ...entry, isReplaced: true } : entry,
    );
    if (!options.allowMassDelete) refuseMassDelete(run, pass, entries);

    const tally = new Tally();
    const all = [...entries, ...released];
    const mappings = [...run.stream.mappings.values()];
    for (let at = 0; at < all.length; at += BATCH_SIZE) {
      const origin = {
        page: run.takePage(),
        firstPage: pass.firstPage,
        runId: run.run.id,
        readAt: run.now(),
        parameters: {},
      };
      tally.add(await markDeleted(context, mappings, all.slice(at, at + BATCH_SIZE), origin));
    }
    await dropOutdated(run, context, state, pass);
    if (run.isRefresh) {
      await noteRefreshed(context, state, state.refresh?.ids ?? []);
      return tally;
    }

    await countEarlierRejects(reading, context, tally);
    state.pass = null;
    if (pass.doubt) return tally;
    state.watermark = watermarkOf(reading, pass) ?? state.watermark;
    state.bookmark = pass.bookmark ?? state.bookmark;
    if (pass.mode === 'full') {
      state.scannedAt = new Date(pass.startedAt).toISOString();
      state.scannedFrom = pass.firstPage;
    }
    return tally;
  });
  reading.doubt = undefined;
  return 'done';
}

/** The records that are gone: those that the pass lacks or doubts, less those that the store gives by id. */
async function findGone(
  reading: Reading,
): Promise<{ gone: LedgerEntry[]; unknown: Set<string>; predecessors: LedgerEntry[] } | undefined> {
  const { run, context } = reading;
  const { stream } = run;
  const pass = reading.passOf(run.state);
  const missing = await findMissing(run, run.context, pass);
  const requests = requestsIn(await readWaitingPages(run, pass));
  const predecessors = await readEntries(
    run.context,
    requests.map(({ predecessor }) => predecessor),
  );
  const missingIds = new Set(missing.map(({ id }) => id));
  const doubted = predecessors.filter(({ id, deleted }) => !deleted && !missingIds.has(id));
  const unseen = doubted.filter(({ page }) => page < pass.firstPage);
  if (unseen.length > 0 && pass.mode === 'incremental' && !stream.readByIds) return undefined;
  // A scan that lacks a record and does not call it missing has met a record without an id.
  const unknown = new Set(
    isExhaustive(stream, pass) || !stream.readByIds ? unseen.map(({ id }) => id) : [],
  );
  const asked = stream.readByIds ? doubted.filter(({ id }) => !unknown.has(id)) : [];
  if (missing.length + asked.length === 0) return { gone: [], unknown, predecessors };

  const isCertain = pass.mode === 'refresh' || (stream.isScanExact && isExhaustive(stream, pass));
  const ids = new Set([...(isCertain ? [] : missing), ...asked].map(({ id }) => id));
  await run.commit(async (_, state) => {
    // If the marking is refused or cut short, the next run must look at the store again.
    delete reading.passOf(state).checkpoint;
    reserveRecords(run, state, ids);
    return undefined;
  });
  const askedFrom = run.nextPage;
  if (!stream.readByIds || ids.size === 0) return { gone: missing, unknown, predecessors };
  await syncPages(reading, stream.readByIds({ ...context, checkpoint: undefined }, [...ids]), ids);
  const unanswered = (await readEntries(run.context, asked)).filter(({ page }) => page < askedFrom);
  return {
    gone: [...(await findMissing(run, run.context, pass)), ...unanswered],
    unknown,
    predecessors,
  };
}

/** Drops the kept payloads that could bring back a record which the store no longer has. */
async function dropOutdated(
  run: ActiveRun,
  context: WriteContext,
  { refresh }: StreamState,
  pass: Pass,
): Promise<void> {
  const { connection, rows } = context;
  // A pass and a refresh leave each other's pages alone.
  await rows.removeWhere(
    deferredTable,
    run.isRefresh
      ? { where: { connection, runId: run.run.id } }
      : {
          where: { connection },
          except: { ...ofOtherStreams(run), runId: refresh ? [refresh.runId] : [] },
        },
  );
  if (!isExhaustive(run.stream, pass)) {
    return rows.remove(rejectTable, await findReported(run, context, pass, rejectTable));
  }
  const earlier = {
    where: { connection },
    except: ofOtherStreams(run),
    below: { page: pass.firstPage },
  };
  await rows.removeWhere(pageTable, earlier);
  await rows.removeWhere(rejectTable, earlier);
}

/** Counts the rejects from earlier runs of this pass too. */
async function countEarlierRejects(
  { run, countedFrom }: Reading,
  { connection, rows }: WriteContext,
  { counts }: Tally,
): Promise<void> {
  const filter = { where: { connection }, except: ofOtherStreams(run) };
  const older = await rows.count(rejectTable, { ...filter, below: { page: countedFrom } });
  const open = (await rows.count(rejectTable, filter)) - older;
  counts.rejected = open - run.total.counts.rejected;
  counts.seen = counts.rejected;
}

export function ofOtherStreams({ connection, stream }: ActiveRun): { mapping: string[] } {
  return { mapping: connection.declaredMappings.filter((name) => !stream.mappings.has(name)) };
}

/** The store's time when the pass began, so that the next one covers whatever changed during it. */
function watermarkOf({ run, context }: Reading, pass: Pass): string | undefined {
  // If the store does not tell its time: that of its newest record, less the time spent reading.
  const latest =
    Date.parse(run.total.newestPast || run.total.newest) - (run.clock.now() - pass.startedAt);
  const known = Date.parse(run.state.watermark ?? '') || 0;
  const time = pass.storeTime ?? context.client.serverTime ?? Math.max(latest, known);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
