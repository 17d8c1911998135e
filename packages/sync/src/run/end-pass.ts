import {
  type LedgerEntry,
  ledgerTable,
  type Pass,
  pageTable,
  rejectTable,
} from '@shelfsync/database';
import { SyncError } from '../errors.ts';
import { UNIDENTIFIED } from '../write/identify.ts';
import { markDeleted } from '../write/mark-deleted.ts';
import type { Target } from '../write/row-store.ts';
import { Tally } from '../write/tally.ts';
import { commitPages, passOf, type Reading } from './read-pass.ts';

/** A small store may well lose most of its products. */
const FEW_DELETIONS = 20;
const BATCH = 250;

/** After a pass has read to its end: marks what is gone, and moves the watermark. */
export async function endPass(reading: Reading, allowMassDelete: boolean): Promise<void> {
  const { journal, context } = reading;
  const { connector, mappings } = journal.connection;

  let missing: LedgerEntry[] = [];
  await journal.commit(async (target, state) => {
    missing = await findMissing(target, passOf(state), (text) => journal.warn(text));
    // If the marking is refused or cut short, the next run must look at the store again.
    if (missing.length > 0) delete passOf(state).checkpoint;
    return undefined;
  });
  if (missing.length > 0 && connector.recheck) {
    const ids = new Set(missing.map(({ id }) => id));
    const pages = connector.recheck({ ...context, checkpoint: undefined }, [...ids]);
    await commitPages(reading, pages, ids);
  }

  await journal.commit(async (target, state) => {
    const pass = passOf(state);
    const gone = missing.length > 0 ? await findMissing(target, pass, () => {}) : [];
    if (!allowMassDelete && gone.length > FEW_DELETIONS && gone.length > pass.known / 2) {
      throw new SyncError(
        'MASS_DELETE',
        `${gone.length} of its ${pass.known} products are gone from the store, so none was marked ` +
          'as deleted. If that is right, run again with --allow-mass-delete.',
      );
    }
    const tally = new Tally();
    if (gone.length > 0) state.page++;
    for (let at = 0; at < gone.length; at += BATCH) {
      const batch = gone.slice(at, at + BATCH);
      tally.add(await markDeleted(target, [...mappings.values()], batch, state.page));
    }
    await dropOutdated(target, pass);
    await settleRejected(reading, target, tally);

    state.watermark = watermarkOf(reading, pass) ?? state.watermark;
    if (pass.mode === 'full') state.scannedAt = new Date(pass.startedAt).toISOString();
    state.pass = null;
    return tally;
  });
}

/** The records that the pass has not seen: all of them after a scan, or else those reported deleted. */
async function findMissing(
  { connection, rows }: Target,
  pass: Pass,
  warn: (text: string) => void,
): Promise<LedgerEntry[]> {
  if (pass.mode === 'incremental') {
    const reported = await rows.select(ledgerTable, ['connection', 'id'], idsOf(connection, pass));
    return reported.filter(({ deleted, page }) => !deleted && page < pass.firstPage);
  }
  const unseen = await rows.find(ledgerTable, {
    where: { connection, deleted: false },
    below: { page: pass.firstPage },
  });
  // Those without a digest are known by the store's own id.
  if (unseen.every(({ digest }) => digest !== null)) return unseen;
  const nameless = await rows.find(rejectTable, { where: { connection, kind: UNIDENTIFIED } });
  if (nameless.every(({ page }) => page < pass.firstPage)) return unseen;
  warn(
    'A rejected record has no id, so it may be one of those missing. None was marked as deleted.',
  );
  return [];
}

/** Drops the kept payloads that could bring back a record which the store no longer has. */
async function dropOutdated({ connection, rows }: Target, pass: Pass): Promise<void> {
  if (pass.mode === 'full') {
    const earlier = { where: { connection }, below: { page: pass.firstPage } };
    await rows.removeWhere(pageTable, earlier);
    return rows.removeWhere(rejectTable, earlier);
  }
  const rejects = await rows.select(rejectTable, ['connection', 'id'], idsOf(connection, pass));
  await rows.remove(
    rejectTable,
    rejects.filter(({ page }) => page < pass.firstPage),
  );
}

/** A run that ends a pass answers for all its rejects, also those of a run that it resumed. */
async function settleRejected(
  { journal, countedFrom }: Reading,
  { connection, rows }: Target,
  { counts }: Tally,
): Promise<void> {
  const where = { connection };
  const older = await rows.count(rejectTable, { where, below: { page: countedFrom } });
  const standing = (await rows.count(rejectTable, { where })) - older;
  counts.rejected = standing - journal.total.counts.rejected;
  counts.seen = counts.rejected;
}

function idsOf(connection: string, { deleted }: Pass): { connection: string; id: string }[] {
  return deleted.map((id) => ({ connection, id }));
}

/** The store's time when the pass began, so that the next one covers whatever changed during it. */
function watermarkOf({ journal, context }: Reading, pass: Pass): string | undefined {
  // A store that does not tell its time was no further on than its newest record, less our reading.
  const latest = Date.parse(journal.total.newest) - (journal.clock.now() - pass.startedAt);
  const known = Date.parse(journal.state.watermark ?? '') || 0;
  const time = pass.storeTime ?? context.client.serverTime ?? Math.max(latest, known);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
