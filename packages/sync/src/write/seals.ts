// A seal says that a product was found to give just the rows that are stored. It holds a hash of
// each side, so it breaks when either changes, in the store or by hand. While it holds, mapping and
// comparing the product would change nothing, and are left out.
import { type Grouping, ledgerTable, RECORD_ID } from '@shelfsync/database';
import type { Mapping, Outline, Table } from '@shelfsync/mapping';
import { ITEM, ITEM_EXTENSION, isBuiltIn } from '@shelfsync/tables';
import { hashJson } from './hash-json.ts';
import { DEFAULT_MAPPING, digestOf, identify } from './identify.ts';
import type { Pending } from './pending.ts';
import type { Target } from './row-store.ts';
import type { Tally } from './tally.ts';
import { type Origin, wasCounted } from './write-batch.ts';

/** Another build, or another Node's time zones, may make other rows of the same product. */
const MAKER = [process.env.SHELFSYNC_BUILD, process.version];

/** As much of the ledger as it takes to check a seal. */
const SEALS = {
  ...ledgerTable,
  fields: ledgerTable.fields.filter(({ name }) =>
    [...RECORD_ID, 'page', 'version', 'seal', 'itemNo'].includes(name),
  ),
};

/** A record that is yet to be mapped. Only a product with an external id has the other two. */
interface Candidate {
  readonly outline: Outline;
  readonly id?: string;
  /** A hash of its element, and of all that turns an element into rows. */
  readonly source?: string;
}

/** Seals products, once their rows have been sent to the database. */
export async function seal(
  target: Target,
  mapping: Mapping,
  batch: readonly Pending[],
): Promise<void> {
  const groupings = groupingsOf(target, mapping);
  const sealable = batch.flatMap((pending) => {
    const { source, entry, changed } = pending;
    const counts = source && countRows(pending, groupings);
    return source && counts ? [{ source, entry, changed, counts }] : [];
  });
  if (sealable.length === 0) return;
  const itemNos = sealable.map(({ entry }) => String(entry.itemNo));
  const hashes = await target.rows.hashRows(groupings, itemNos);
  const isFaithful = await target.rows.areFaithful(groupings.map(({ table }) => table));
  for (const { source, entry, changed, counts } of sealable) {
    const rows = hashes.get(String(entry.itemNo));
    // What a trigger may have altered must first be read back and compared, by a later run.
    if (rows && (isFaithful || !changed)) entry.seal = [source, rows, counts];
  }
}

/** Takes the products whose seals hold as seen and unchanged, and gives the other records. */
export async function passSealed(
  target: Target,
  mapping: Mapping,
  origin: Origin,
  outlines: readonly Outline[],
  tally: Tally,
): Promise<Candidate[]> {
  const { connection, rows, tables } = target;
  const making = digestOf([MAKER, mapping.fingerprint, [...tables.values()], origin.parameters]);
  const candidates = outlines.map((outline) => candidateOf(outline, making));
  const named = candidates.filter(({ id }) => id !== undefined);
  const byId = new Map(named.map((candidate) => [candidate.id, candidate]));
  // Which of two versions in one page wins is for the full comparison to settle.
  if (byId.size < named.length) return candidates;

  const keys = named.map(({ id }) => ({ connection, id, kind: ITEM_EXTENSION }));
  const entries = await rows.select(SEALS, RECORD_ID, keys);
  const alike = entries.filter(({ id, seal }) => seal?.[0] === byId.get(id)?.source);
  const groupings = groupingsOf(target, mapping);
  const itemNos = alike.map(({ itemNo }) => String(itemNo));
  const hashes = await rows.hashRows(groupings, itemNos);
  const sealed = alike.filter(({ itemNo, seal }) => seal?.[1] === hashes.get(String(itemNo)));

  const { page, readAt } = origin;
  await rows.update(
    ledgerTable,
    sealed.map(({ id, kind }) => ({
      connection,
      id,
      kind,
      page,
      path: byId.get(id)?.outline.keys.path,
      readAt,
    })),
  );
  for (const entry of sealed) {
    tally.sawVersion(entry.version);
    if (!wasCounted(entry, origin)) tally.count('unchanged');
    for (const [at, { table }] of groupings.entries()) {
      const count = entry.seal?.[2][at];
      if (count) tally.table(table.name).unchanged += count;
    }
  }
  const passed = new Set(sealed.map(({ id }) => id));
  return candidates.filter(({ id }) => id === undefined || !passed.has(id));
}

function candidateOf(outline: Outline, making: string): Candidate {
  const { id, kind, product } = identify(outline.keys, DEFAULT_MAPPING);
  if (!product || kind !== ITEM_EXTENSION) return { outline };
  return { outline, id, source: hashJson([making, outline.element]) };
}

/** A product's rows in each table, or `undefined` if one of them would be in no hash of its item. */
function countRows(
  { slots, entry }: Pending,
  groupings: readonly Grouping[],
): number[] | undefined {
  const counts = groupings.map(() => 0);
  for (const { table, stored, row } of new Set(slots.values())) {
    const at = groupings.findIndex((grouping) => grouping.table === table);
    const field = groupings[at]?.field;
    if (field === undefined || row?.[field] !== entry.itemNo) return undefined;
    // Another product may give this row too, which only comparing both will show.
    if (stored && stored[field] !== entry.itemNo) return undefined;
    counts[at] = (counts[at] ?? 0) + 1;
  }
  return counts;
}

/** The four tables and the mapping's own, as far as an index finds an item's rows in them. */
function groupingsOf({ tables }: Target, { nodes }: Mapping): Grouping[] {
  return [...tables.values()]
    .filter((table) => isBuiltIn(table) || nodes.some((node) => node.table.name === table.name))
    .flatMap((table) => {
      const field = itemFieldOf(table);
      return field ? [{ table, field }] : [];
    });
}

function itemFieldOf({ name, fields }: Table): string | undefined {
  if (name === ITEM) return 'no';
  const first = fields.find(({ relation }) => relation);
  return first?.relation === `${ITEM}.no` ? first.name : undefined;
}
