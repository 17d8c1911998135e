import { type LedgerEntry, ledgerTable, rejectTable } from '@shelfsync/database';
import type { Mapping } from '@shelfsync/mapping';
import { tableOfKind } from '../map/identify.ts';
import type { Origin, WriteContext } from '../rules.ts';
import { ChangeSet, type Edit } from './change-set.ts';
import { isolateRefusals } from './isolate-refusals.ts';
import { storable } from './rejects.ts';
import { markOf, RowOwners } from './row-owners.ts';
import { Tally } from './tally.ts';

/** The payload of a reject that stands for a deletion, and so cannot be mapped again. */
export const NO_PAYLOAD = 'null';

/** Marks records as deleted from their store. One whose marking the database refuses is a reject. */
export function markDeleted(
  context: WriteContext,
  mappings: readonly Mapping[],
  gone: readonly LedgerEntry[],
  origin: Omit<Origin, 'mapping'>,
): Promise<Tally> {
  return isolateRefusals(
    context.rows,
    gone,
    (part) => markRows(context, mappings, part, origin.page),
    (entry, error) => rejectDeletion(context, entry, origin, error),
  );
}

async function rejectDeletion(
  { connection, rows, rules, secrets, tables }: WriteContext,
  { id, kind, mapping }: LedgerEntry,
  origin: Omit<Origin, 'mapping'>,
  refusal: Error,
): Promise<Tally> {
  const table = tables.get(tableOfKind(kind));
  const noun = rules.find((it) => table && it.manages(table))?.noun ?? kind;
  const reason = storable(
    secrets.mask(
      `it is gone from the store, but the database refused to mark it: ${refusal.message}.`,
    ),
  );
  const problems = [{ path: '/', reason }];
  const kept = {
    ...origin,
    connection,
    id,
    kind,
    mapping: String(mapping),
    path: `${kind} ${id}`,
    position: 0,
    reason: `${noun} ${id}, ${reason}`,
    problems,
    payload: NO_PAYLOAD,
  };
  await rows.removeWhere(rejectTable, { where: { connection, id, kind } });
  await rows.insert(rejectTable, [kept]);
  const tally = new Tally();
  tally.rejects.push({ kept, problems });
  tally.count('rejected');
  return tally;
}

/** Their rows are marked or kept, never erased. */
async function markRows(
  context: WriteContext,
  mappings: readonly Mapping[],
  gone: readonly LedgerEntry[],
  page: number,
): Promise<Tally> {
  const tally = new Tally();
  const changes = new ChangeSet(context.rows, context.tables);
  const entries = gone.map((entry) => ({
    ...structuredClone(entry),
    deleted: true,
    checksum: null,
    page,
  }));
  let edits: Edit[] = [];
  for (const rules of context.rules)
    edits = edits.concat(await rules.markDeleted(context, changes, entries, tally));

  const owners = new RowOwners(context);
  await owners.read(entries);
  const moved = await findMoved(context, mappings, entries);
  // A successor has listed its own rows, so those that only its predecessor gave have left the list.
  const isShared = (name: string) => !context.tables.get(name)?.key.includes('external_id');
  const released = entries.flatMap((entry) => [
    ...(entry.isReplaced ? owners.release(entry, isShared, true) : []),
    ...owners.release(entry, () => true, moved.has(entry)),
  ]);
  await owners.write();
  const ownRowEdits = await owners.lastOwnerEdits(changes, released);

  await changes.read();
  for (const edit of [...edits, ...ownRowEdits.values()]) edit();
  await changes.write(tally);
  await context.rows.upsert(ledgerTable, entries);

  for (const entry of entries.filter((it) => !moved.has(it) && !it.isReplaced)) {
    tally.counts.deleted++;
    const table = context.tables.get(tableOfKind(entry.kind));
    if (table && !markOf(context, table)) {
      tally.warn(
        `A record is gone from the store, but its row stays in ${table.name} unmarked. Give the table a text field sync_status to have such rows marked.`,
      );
    }
  }
  return tally;
}

/** Records that are still in the store, where a filter now sends them to another table. */
async function findMoved(
  { rows }: WriteContext,
  mappings: readonly Mapping[],
  entries: readonly LedgerEntry[],
): Promise<Set<LedgerEntry>> {
  const roots = mappings.map(({ nodes }) => nodes.filter(({ parent }) => !parent));
  const areAlternatives = (a: string, b: string) =>
    roots.some((nodes) => {
      const source = nodes.find(({ table }) => table.name === a)?.source;
      return nodes.some((node) => node.table.name === b && node.source === source);
    });
  const ids = new Map(entries.map(({ connection, id }) => [id, { connection, id }]));
  const sameId = await rows.select(ledgerTable, ['connection', 'id'], [...ids.values()]);
  const live = sameId.filter(
    (other) =>
      !other.deleted && !entries.some((it) => it.id === other.id && it.kind === other.kind),
  );
  return new Set(
    entries.filter((entry) =>
      live.some(
        (other) =>
          other.id === entry.id &&
          areAlternatives(tableOfKind(entry.kind), tableOfKind(other.kind)),
      ),
    ),
  );
}
