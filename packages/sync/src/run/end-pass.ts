import { type Pass, pageTable, rejectTable } from '@shelfsync/database';
import type { WriteContext } from '../rules.ts';
import { markDeleted } from '../write/mark-deleted.ts';
import { Tally } from '../write/tally.ts';
import type { ActiveRun } from './active-run.ts';
import { findMissing, findReported, isExhaustive, refuseMassDelete } from './find-missing.ts';
import type { Reading } from './start-reading.ts';
import { syncPages } from './sync-pages.ts';

const BATCH_SIZE = 250;

/** After a pass has read to its end: marks what is gone, and moves the watermark. */
export async function endPass(reading: Reading): Promise<void> {
  const { run, options } = reading;
  const isAnyMissing = await confirmMissing(reading);
  await run.commit(async (context, state) => {
    const pass = reading.passOf(state);
    const gone = isAnyMissing ? await findMissing(run, context, pass) : [];
    if (!options.allowMassDelete) refuseMassDelete(run, pass, gone);

    const tally = new Tally();
    const mappings = [...run.stream.mappings.values()];
    for (let at = 0; at < gone.length; at += BATCH_SIZE) {
      tally.add(
        await markDeleted(context, mappings, gone.slice(at, at + BATCH_SIZE), run.takePage()),
      );
    }
    await dropOutdated(run, context, pass);
    await countEarlierRejects(reading, context, tally);
    if (pass.mode === 'refresh') return tally;

    state.watermark = watermarkOf(reading, pass) ?? state.watermark;
    state.bookmark = pass.bookmark ?? state.bookmark;
    if (pass.mode === 'full') {
      state.scannedAt = new Date(pass.startedAt).toISOString();
      state.scannedFrom = pass.firstPage;
    }
    state.pass = null;
    return tally;
  });
}

/** Asks the store for the records that seem to be gone, and says whether there were any. */
async function confirmMissing(reading: Reading): Promise<boolean> {
  const { run, context } = reading;
  const { stream } = run;
  const pass = reading.passOf(run.state);
  const ids = new Set((await findMissing(run, run.context, pass)).map(({ id }) => id));
  if (ids.size === 0) return false;
  // If the marking is refused or cut short, the next run must look at the store again.
  await run.commit(async (_, state) => void delete reading.passOf(state).checkpoint);

  const isCertain = pass.mode === 'refresh' || (stream.isScanExact && isExhaustive(stream, pass));
  if (stream.readByIds && !isCertain) {
    await syncPages(
      reading,
      stream.readByIds({ ...context, checkpoint: undefined }, [...ids]),
      ids,
    );
  }
  return true;
}

/** Drops the kept payloads that could bring back a record which the store no longer has. */
async function dropOutdated(run: ActiveRun, context: WriteContext, pass: Pass): Promise<void> {
  const { connection, rows } = context;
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
  const latest = Date.parse(run.total.newest) - (run.clock.now() - pass.startedAt);
  const known = Date.parse(run.state.watermark ?? '') || 0;
  const time = pass.storeTime ?? context.client.serverTime ?? Math.max(latest, known);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
