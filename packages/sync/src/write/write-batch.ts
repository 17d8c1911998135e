import {
  keyOf,
  type LedgerEntry,
  ledgerTable,
  RECORD_ID,
  type Reject,
  rejectTable,
  type SavedPage,
} from '@shelfsync/database';
import type { Mapping, Problem } from '@shelfsync/mapping';
import { type Incoming, UNIDENTIFIED } from './identify.ts';
import type { Pending } from './pending.ts';
import { type Place, rejectOf } from './rejects.ts';
import type { Target } from './row-store.ts';
import { Tally } from './tally.ts';
import { writeRows } from './write-rows.ts';

/**
 * A replica or a cache lags by minutes. A store that gives an older version for longer than this
 * has been restored from a backup, and is believed.
 */
const LONGEST_LAG_MS = 60 * 60 * 1000;

/** Where a document came from. */
export interface Origin extends Omit<SavedPage, 'payload' | 'connection'> {
  /** Set for a saved page, which gives way to anything that was read after it. */
  readonly saved?: boolean;
  /** Set for a reject's payload: where the record stood in its page. */
  readonly at?: { readonly path: string; readonly position: number };
  /** Records seen on this page or a later one have been counted by the run already. */
  readonly countedFrom?: number;
}

/** A record, with any problems found so far. */
export interface Arrival extends Incoming {
  readonly problems: readonly Problem[];
  /** Stands for its content, when that is needed to tell two records with one id apart. */
  readonly digest: string | null;
  readonly source: Pending['source'];
}

/** Stores or rejects each of a batch of records, no two of which have the same id. */
export async function writeBatch(
  target: Target,
  mapping: Mapping,
  origin: Origin,
  arrivals: readonly Arrival[],
): Promise<Tally> {
  const { connection, rows } = target;
  const tally = new Tally();
  const ids = arrivals.map(({ id, kind }) => ({ connection, id, kind }));
  const entries = byRecord(await rows.select(ledgerTable, RECORD_ID, ids));
  const rejects = byRecord(await rows.select(rejectTable, RECORD_ID, ids));
  const history = (arrival: Incoming) => {
    const key = keyOf(RECORD_ID, { connection, id: arrival.id, kind: arrival.kind });
    return { before: entries.get(key)?.[0], earlier: rejects.get(key) ?? [] };
  };

  const batch: Pending[] = [];
  const sightings: Partial<LedgerEntry>[] = [];
  const outdated: Reject[] = [];
  for (const arrival of arrivals) {
    const { before, earlier } = history(arrival);
    const place = placeOf(connection, origin, arrival);
    tally.sawVersion(arrival.version);
    const isKept = origin.saved || (origin.at && arrival.external);
    if (isKept && [before, ...earlier].some((it) => it && it.page > origin.page)) continue;
    if (before && isOlder(arrival, before, origin)) {
      tally.warn('The store gave a version older than the stored one, which was kept.');
      sightings.push({ ...idOf(before), page: Math.max(before.page, origin.page) });
      const [reject] = earlier;
      if (!wasCounted(before, origin)) tally.count(reject ? 'rejected' : 'unchanged');
      if (!reject) continue;
      // The newer version still waits as a reject, which a scan keeps only if it is on its pages.
      outdated.push(reject);
      tally.rejects.push({
        kept: { ...reject, ...place, readAt: reject.readAt },
        problems: reject.problems,
      });
      continue;
    }
    batch.push(pendingOf(arrival, before, place));
  }

  await writeRows(
    target,
    mapping,
    batch.filter(({ problems }) => problems.length === 0),
    tally,
  );

  for (const pending of batch) {
    const { before, earlier } = history(pending);
    const place = placeOf(connection, origin, pending);
    // Without an external id, a reject from this same pass is another record with the same key.
    const own = earlier.filter((it) => pending.external || !isElsewhereInPass(it, place));
    outdated.push(...own);
    if (pending.problems.length === 0) {
      tally.units.push(pending.unit);
      tally.derivedKeys += pending.derivedKeys;
      if (!before) tally.count('created');
      else if (pending.changed || before.deleted) tally.count('updated');
      else if (!wasCounted(before, origin)) tally.count('unchanged');
      continue;
    }
    const { problems } = pending;
    tally.rejects.push({ kept: rejectOf(target, pending, place, problems), problems });
    if (!own.some((it) => wasCounted(it, origin))) tally.count('rejected');
    // It has been seen, so it is not deleted.
    if (before && (pending.external || !isElsewhereInPass(before, place))) {
      const { page, path, version, readAt } = pending.entry;
      sightings.push({ ...idOf(before), page, path, version, readAt, seal: null });
    }
  }
  await rows.update(ledgerTable, sightings);
  await rows.remove(rejectTable, outdated);
  await rows.upsert(
    rejectTable,
    tally.rejects.map(({ kept }) => kept),
  );
  return tally;
}

function pendingOf(arrival: Arrival, before: LedgerEntry | undefined, place: Place): Pending {
  const { id, kind, version, digest, external, unit, product, source } = arrival;
  const problems = [...arrival.problems];
  // Ids repeat when pages overlap, so a repeat counts against a record only if it says otherwise.
  const isRepeat = before && !before.deleted && isElsewhereInPass(before, place);
  const isNewer = version !== null && version > (before?.version ?? '');
  if (isRepeat && !external && !isNewer && digest !== before.digest && kind !== UNIDENTIFIED) {
    problems.push({
      path: unit.path,
      value: id,
      reason: `another record has the key ${id}, with other values. Correct it in the store, or map a key that tells them apart.`,
    });
  }
  const entry: LedgerEntry = {
    connection: place.connection,
    id,
    kind,
    page: Math.max(before?.page ?? 0, place.page),
    path: place.path,
    version: version ?? before?.version ?? null,
    readAt: place.readAt,
    digest,
    seal: null,
    deleted: false,
    itemNo: before?.itemNo ?? null,
    ownsItem: before?.ownsItem ?? false,
    variants: before?.variants.map((key) => ({ ...key })) ?? [],
  };
  // Spreading `arrival` would give each record a hidden class of its own, which is far slower.
  return {
    unit,
    id,
    kind,
    external,
    version,
    product,
    source,
    before,
    entry,
    problems,
    variantKeys: new Map(),
    slots: new Map(),
    linked: new Set(),
    derivedKeys: 0,
    changed: false,
  };
}

function isOlder({ version }: Incoming, before: LedgerEntry, { readAt }: Origin): boolean {
  if (version === null || before.version === null || version >= before.version) return false;
  return Date.parse(readAt) - Date.parse(before.readAt) < LONGEST_LAG_MS;
}

function isElsewhereInPass(other: { page: number; path: string }, place: Place): boolean {
  return other.page >= place.firstPage && (other.page !== place.page || other.path !== place.path);
}

export function wasCounted({ page }: { page: number }, { countedFrom }: Origin): boolean {
  return countedFrom !== undefined && page >= countedFrom;
}

function placeOf(connection: string, origin: Origin, { unit }: Incoming): Place {
  const { page, firstPage, runId, readAt, mapping, parameters } = origin;
  const { path, position } = origin.at ?? { path: unit.path, position: unit.index };
  return { connection, page, firstPage, runId, readAt, mapping, parameters, path, position };
}

function idOf({ connection, id, kind }: LedgerEntry): Partial<LedgerEntry> {
  return { connection, id, kind };
}

function byRecord<Kept extends object>(list: readonly Kept[]): Map<string, Kept[]> {
  const groups = new Map<string, Kept[]>();
  for (const kept of list) {
    const key = keyOf(RECORD_ID, kept);
    groups.set(key, [...(groups.get(key) ?? []), kept]);
  }
  return groups;
}
