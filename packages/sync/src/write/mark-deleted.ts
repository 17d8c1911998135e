import { type LedgerEntry, ledgerTable } from '@shelfsync/database';
import type { Mapping } from '@shelfsync/mapping';
import { tableOfKind } from '../map/identify.ts';
import type { WriteContext } from '../rules.ts';
import { ChangeSet, type Edit } from './change-set.ts';
import { markOf, RowOwners } from './row-owners.ts';
import { Tally } from './tally.ts';

/** Marks records as deleted from their store. Their rows are marked or kept, never erased. */
export async function markDeleted(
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
    edits = edits.concat(await rules.markDeleted(context, changes, entries));

  const owners = new RowOwners(context);
  await owners.read(entries);
  const moved = await findMoved(context, mappings, entries);
  const released = entries.flatMap((entry) => owners.release(entry, () => true, moved.has(entry)));
  await owners.write();
  const ownRowEdits = await owners.lastOwnerEdits(changes, released);

  await changes.read();
  for (const edit of [...edits, ...ownRowEdits.values()]) edit();
  await changes.write(tally);
  await context.rows.upsert(ledgerTable, entries);

  for (const entry of entries.filter((it) => !moved.has(it))) {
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
