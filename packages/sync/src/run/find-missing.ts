import {
  type LedgerEntry,
  ledgerTable,
  type Pass,
  type RecordId,
  rejectTable,
  type StoredTable,
} from '@shelfsync/database';
import { type ConnectionStream, scansForDeletions } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { UNIDENTIFIED } from '../map/identify.ts';
import type { ReadingContext } from '../rules.ts';
import type { ActiveRun } from './active-run.ts';
import { defaultMappingOf } from './sync-pages.ts';

/** A small store may well lose most of its products. */
const FEW_DELETIONS = 20;

/** Whether a record that the pass has not seen is gone for that reason alone. */
export function isExhaustive(stream: ConnectionStream, pass: Pass): boolean {
  return pass.mode === 'full' && scansForDeletions(stream);
}

/** The records that the pass has not seen: all of them after a scan, or else those reported deleted. */
export async function findMissing(
  run: ActiveRun,
  context: ReadingContext,
  pass: Pass,
): Promise<LedgerEntry[]> {
  const { connection, rows } = context;
  if (!isExhaustive(run.stream, pass)) {
    return (await findReported(run, context, pass, ledgerTable)).filter(({ deleted }) => !deleted);
  }
  let missing: LedgerEntry[] = [];
  for (const mapping of run.stream.mappings.keys()) {
    const where = { connection, mapping };
    const unseen = await rows.find(ledgerTable, {
      where: { ...where, deleted: false },
      below: { page: pass.firstPage },
    });
    // Those without a digest are known by the store's own id.
    const nameless = unseen.some(({ digest }) => digest === null)
      ? await rows.find(rejectTable, { where: { ...where, kind: UNIDENTIFIED } })
      : [];
    if (nameless.every(({ page }) => page < pass.firstPage)) missing = missing.concat(unseen);
    else
      run.warn(
        'A rejected record has no id, so it may be one of those missing. None was marked as deleted.',
      );
  }
  return missing;
}

/** What is kept of the records that the store reported deleted, and that the pass has not seen. */
export async function findReported<
  Kept extends RecordId & { mapping: string | null; page: number },
>(
  run: ActiveRun,
  { connection, rows }: ReadingContext,
  pass: Pass,
  table: StoredTable<Kept>,
): Promise<Kept[]> {
  const { stream } = run;
  if (stream.deletions === 'never') return [];
  const keys = [...new Set(pass.deleted.map(({ id }) => id))].map(
    (id) => ({ connection, id }) as Partial<Kept>,
  );
  const byId = new Map<string, Kept[]>();
  for (const kept of await rows.select(table, ['connection', 'id'], keys)) {
    if (stream.mappings.has(String(kept.mapping)))
      byId.set(kept.id, [...(byId.get(kept.id) ?? []), kept]);
  }

  const reported = pass.deleted.flatMap(({ id, mapping }) => {
    const found = byId.get(id) ?? [];
    if (mapping === undefined && new Set(found.map((kept) => kept.mapping)).size <= 1) return found;
    const name = mapping ?? defaultMappingOf(stream);
    if (!stream.mappings.has(name)) {
      run.warn(
        `The store reported ${id} as deleted, but not which kind of record. The next scan will show it.`,
      );
    }
    return found.filter((kept) => kept.mapping === name);
  });
  return [...new Set(reported)].filter(({ page }) => page < pass.firstPage);
}

/** Each kind of record is measured by itself, so that a large one cannot hide the loss of another. */
export function refuseMassDelete(
  { connection, stream }: ActiveRun,
  pass: Pass,
  gone: readonly LedgerEntry[],
): void {
  for (const [name, { nodes }] of stream.mappings) {
    const count = gone.filter(({ mapping, isReplaced }) => mapping === name && !isReplaced).length;
    const known = pass.known[name] ?? 0;
    if (count <= FEW_DELETIONS || count <= known / 2) continue;
    const rules = connection.rules.find((it) =>
      nodes.some(({ parent, table }) => !parent && it.manages(table)),
    );
    throw new SyncError(
      'MASS_DELETE',
      `${count} of its ${known} ${rules?.noun ?? 'record'}s are gone from the store, so none was marked ` +
        'as deleted. If that is right, run again with --allow-mass-delete.',
    );
  }
}
