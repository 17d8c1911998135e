// A checksum holds a hash of a record and a hash of its stored rows, taken when the two agreed. It
// stops matching when either changes, in the store or by hand. While it matches, the record is
// neither mapped nor compared.
import {
  type Grouping,
  type LedgerEntry,
  ledgerTable,
  RECORD_ID,
  withFields,
} from '@shelfsync/database';
import type { Mapping, Outline } from '@shelfsync/mapping';
import type { Batch, Origin, PendingRecord, ReadingContext } from '../rules.ts';
import { hashJson } from './hash-json.ts';
import { digestOf, identify, UNIDENTIFIED } from './identify.ts';

/** Another build, or another Node's time zones, may make other rows of the same record. */
const ENGINE_VERSION = [process.env.SHELFSYNC_BUILD, process.version];

/** As much of the ledger as it takes to test a checksum. */
const CHECKSUMS = withFields(ledgerTable, [
  ...RECORD_ID,
  'page',
  'version',
  'checksum',
  'assignedKey',
]);

export interface UnchangedRecord {
  readonly entry: Pick<LedgerEntry, 'id' | 'kind' | 'page' | 'version' | 'checksum'>;
  readonly path: string;
}

export interface ChangedRecord {
  readonly outline: Outline;
  /** Its `sourceHash`. */
  readonly hash: string | null;
}

/** Tells the records whose checksums match from those that must be mapped. */
export async function testChecksums(
  context: ReadingContext,
  mapping: Mapping,
  origin: Origin,
  outlines: readonly Outline[],
): Promise<{ changed: ChangedRecord[]; unchanged: UnchangedRecord[] }> {
  const { connection, rows, tables, rules } = context;
  const setup = digestOf([
    ENGINE_VERSION,
    mapping.fingerprint,
    [...tables.values()],
    origin.parameters,
  ]);
  const candidates = outlines.map((outline) => {
    const { id, kind, external, rules: own } = identify(rules, outline.keys, origin.mapping);
    const canSkip = external && kind !== UNIDENTIFIED && own?.keyFieldOf !== undefined;
    return { outline, id, kind, hash: canSkip ? hashJson([setup, outline.element]) : null };
  });
  const hashed = candidates.filter(({ hash }) => hash !== null);
  const byId = new Map(hashed.map((candidate) => [candidate.id, candidate]));

  // Which of two versions in one page wins is for the full comparison to settle.
  const keys =
    byId.size < hashed.length ? [] : hashed.map(({ id, kind }) => ({ connection, id, kind }));
  const entries = await rows.select(CHECKSUMS, RECORD_ID, keys);
  const alike = entries.filter(({ id, checksum }) => checksum?.[0] === byId.get(id)?.hash);
  const hashes = await rows.hashRows(groupingsOf(context, mapping), alike.map(keyOfRows));
  const matching = alike.filter((entry) => entry.checksum?.[1] === hashes.get(keyOfRows(entry)));

  const skipped = new Set(matching.map(({ id }) => byId.get(id)));
  return {
    changed: candidates.filter((candidate) => !skipped.has(candidate)),
    unchanged: matching.map((entry) => ({
      entry,
      path: String(byId.get(entry.id)?.outline.keys.path),
    })),
  };
}

/** Gives records their checksums, once their rows have been sent to the database. */
export async function addChecksums(
  { context, mapping }: Batch,
  records: readonly PendingRecord[],
): Promise<void> {
  const groupings = groupingsOf(context, mapping);
  const covered = records.flatMap((record) => {
    const { sourceHash, entry, changed } = record;
    const counts = sourceHash && countRows(record, groupings);
    return sourceHash && counts ? [{ sourceHash, entry, changed, counts }] : [];
  });
  if (covered.length === 0) return;

  const hashes = await context.rows.hashRows(
    groupings,
    covered.map(({ entry }) => keyOfRows(entry)),
  );
  const hasNoTriggers = await context.rows.hasNoTriggers(groupings.map(({ table }) => table));
  for (const { sourceHash, entry, changed, counts } of covered) {
    const rowsHash = hashes.get(keyOfRows(entry));
    // What a trigger may have altered must first be read back and compared, by a later run.
    if (rowsHash && (hasNoTriggers || !changed)) entry.checksum = [sourceHash, rowsHash, counts];
  }
}

/** The built-in tables and the mapping's own, as far as an index finds a record's rows in them. */
export function groupingsOf({ tables, rules }: ReadingContext, { nodes }: Mapping): Grouping[] {
  const own = rules.find((it) => nodes.some(({ parent, table }) => !parent && it.manages(table)));
  return [...tables.values()]
    .filter((table) => own?.manages(table) || nodes.some((node) => node.table.name === table.name))
    .flatMap((table) => {
      const field = own?.keyFieldOf?.(table);
      return field ? [{ table, field }] : [];
    });
}

function keyOfRows({ assignedKey }: Pick<LedgerEntry, 'assignedKey'>): string {
  return String(assignedKey);
}

/** A record's rows in each table, or `undefined` if the hash would not cover one of them. */
function countRows(
  { rows, entry }: PendingRecord,
  groupings: readonly Grouping[],
): number[] | undefined {
  const counts = groupings.map(() => 0);
  for (const { table, stored, row } of new Set(rows.values())) {
    const at = groupings.findIndex((grouping) => grouping.table === table);
    const field = groupings[at]?.field;
    if (field === undefined || row?.[field] !== entry.assignedKey) return undefined;
    // Another record may give this row too, which only comparing both will show.
    if (stored && stored[field] !== entry.assignedKey) return undefined;
    counts[at] = (counts[at] ?? 0) + 1;
  }
  return counts;
}
