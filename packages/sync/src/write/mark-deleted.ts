import { type LedgerEntry, ledgerTable } from '@shelfsync/database';
import type { Mapping } from '@shelfsync/mapping';
import { Claims, markOf } from './claims.ts';
import { Draft } from './draft.ts';
import { Holders } from './holders.ts';
import type { Target } from './row-store.ts';
import { blockUnsold, dropProduct } from './selling.ts';
import { Tally } from './tally.ts';

/** Marks records as deleted from their store. Their rows are marked or kept, never erased. */
export async function markDeleted(
  target: Target,
  mappings: readonly Mapping[],
  gone: readonly LedgerEntry[],
  page: number,
): Promise<Tally> {
  const tally = new Tally();
  const draft = new Draft(target);
  const entries = gone.map((entry) => ({
    ...structuredClone(entry),
    deleted: true,
    seal: null,
    page,
  }));
  const products = entries.filter(({ itemNo }) => itemNo !== null);
  const steps = products.flatMap((entry) => dropProduct(draft, entry));

  const holders = new Holders(target.rows, products);
  const itemNos = new Set(products.map(({ itemNo }) => String(itemNo)));
  await holders.read(itemNos);
  for (const itemNo of itemNos) steps.push(...blockUnsold(draft, itemNo, holders.of(itemNo)));

  const claims = new Claims(target);
  await claims.read(entries);
  const moved = await findMoved(target, mappings, entries);
  const released = entries.flatMap((entry) => claims.release(entry, () => true, moved.has(entry)));
  await claims.write();
  const departures = await claims.departures(draft, released);

  await draft.read();
  for (const step of [...steps, ...departures.values()]) step();
  await draft.write(tally);
  await target.rows.upsert(ledgerTable, entries);

  for (const entry of entries.filter((it) => !moved.has(it))) {
    tally.counts.deleted++;
    const table = target.tables.get(tableOf(entry));
    if (table && !markOf(table)) {
      tally.warn(
        `A record is gone from the store, but its row stays in ${table.name} unmarked. Give the table a text field sync_status to have such rows marked.`,
      );
    }
  }
  return tally;
}

/** Records that are still in the store, where a filter now sends them to another table. */
async function findMoved(
  { rows }: Target,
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
  const namesakes = await rows.select(ledgerTable, ['connection', 'id'], [...ids.values()]);
  const live = namesakes.filter(
    (other) =>
      !other.deleted && !entries.some((it) => it.id === other.id && it.kind === other.kind),
  );
  return new Set(
    entries.filter((entry) =>
      live.some(
        (other) => other.id === entry.id && areAlternatives(tableOf(entry), tableOf(other)),
      ),
    ),
  );
}

function tableOf({ kind }: LedgerEntry): string {
  return kind.slice(kind.lastIndexOf('/') + 1);
}
