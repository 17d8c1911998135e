import {
  keyOf,
  type LedgerEntry,
  ledgerTable,
  RECORD_ID,
  type Reject,
  rejectTable,
} from '@shelfsync/database';
import type { SourcePage } from '../map/map-page.ts';
import {
  isSound,
  type Origin,
  type PendingRecord,
  type SourceRecord,
  type WriteContext,
} from '../rules.ts';
import type { OpenBatch } from './assign-keys.ts';
import { ChangeSet } from './change-set.ts';
import { isElsewhereInPass, isOlder, pendingOf, placeOf, wasCounted } from './last-seen.ts';
import { rejectOf } from './rejects.ts';
import { Tally } from './tally.ts';

export type Write = (batch: OpenBatch) => Promise<void>;

/** What is stored about a record: its ledger entry, and its rejects. */
type History = (record: SourceRecord) => { before: LedgerEntry | undefined; earlier: Reject[] };

/** What a batch writes besides rows. */
interface Bookkeeping {
  readonly tally: Tally;
  readonly lastSeenUpdates: Partial<LedgerEntry>[];
  readonly outdated: Set<Reject>;
}

/** Stores, rejects or defers each record, or postpones it if an earlier one has its id. */
export async function writeBatch(
  context: WriteContext,
  page: SourcePage,
  records: readonly SourceRecord[],
  write: Write,
): Promise<Tally> {
  const { rows, tables } = context;
  const { mapping, origin } = page;
  const history = await readHistory(context, origin, records);
  const books: Bookkeeping = { tally: new Tally(), lastSeenUpdates: [], outdated: new Set() };
  const pending = admit(context, origin, records, history, books);

  const sound = pending.filter(isSound);
  const batch = {
    context,
    mapping,
    origin,
    records: sound,
    changes: new ChangeSet(rows, tables),
    tally: books.tally,
  };
  await write({ ...batch, rules: context.rules.map((rules) => rules.begin(batch)) });
  const stopped = new Map(sound.filter((it) => !isSound(it)).map((it) => [it.unit, it]));
  if (stopped.size > 0) {
    // Nothing was written. Starting again keeps these records from taking any key.
    const again = records.map((record) => {
      const { problems, requests } = stopped.get(record.unit) ?? record;
      return { ...record, problems, requests };
    });
    return writeBatch(context, page, again, write);
  }

  for (const record of pending) conclude(context, origin, record, history, books);
  await rows.update(ledgerTable, books.lastSeenUpdates);
  await rows.remove(rejectTable, [...books.outdated]);
  await rows.upsert(
    rejectTable,
    books.tally.rejects.map(({ kept }) => kept),
  );
  return books.tally;
}

async function readHistory(
  { connection, rows }: WriteContext,
  origin: Origin,
  records: readonly SourceRecord[],
): Promise<History> {
  const idsOf = (list: readonly SourceRecord[]) => [
    ...new Map(list.map(({ id, kind }) => [`${kind}\0${id}`, { connection, id, kind }])).values(),
  ];
  const entries = byRecord(await rows.select(ledgerTable, RECORD_ID, idsOf(records)));
  // Without an external id, the rejects of this pass are other records with the same key. There may be thousands.
  const isUnique = ({ external }: SourceRecord) => external || !origin.canConfirm;
  const rejects = byRecord([
    ...(await rows.select(rejectTable, RECORD_ID, idsOf(records.filter(isUnique)))),
    ...(await rows.select(rejectTable, RECORD_ID, idsOf(records.filter((it) => !isUnique(it))), {
      below: { page: origin.firstPage },
    })),
  ]);
  return ({ id, kind }) => {
    const key = keyOf(RECORD_ID, { connection, id, kind });
    return { before: entries.get(key)?.[0], earlier: rejects.get(key) ?? [] };
  };
}

/** Leaves out the records that are out of date, and those that must follow another with their id. */
function admit(
  { connection }: WriteContext,
  origin: Origin,
  records: readonly SourceRecord[],
  history: History,
  { tally, lastSeenUpdates, outdated }: Bookkeeping,
): PendingRecord[] {
  const pending: PendingRecord[] = [];
  const digestsById = new Map<string, string | null>();
  for (const record of records) {
    const { id, kind, digest, external, unit } = record;
    const key = `${kind}\0${id}`;
    if (digestsById.has(key)) {
      const isCopy = digest !== null && digest === digestsById.get(key) && isSound(record);
      if (!isCopy) tally.postponed.add(unit);
      // A later copy must not pass one that differs.
      if (!isCopy) digestsById.set(key, null);
      continue;
    }
    const { before, earlier } = history(record);
    const place = placeOf(connection, origin, record);
    tally.sawVersion(record.version, origin.readAt);
    const isKept = origin.saved || (origin.at && external);
    if (isKept && [before, ...earlier].some((it) => it && it.page > origin.page)) continue;

    if (before && isOlder(record, before, origin)) {
      tally.warn('The store gave a version older than the stored one, which was kept.', [
        `${record.rules?.noun ?? kind} ${id}`,
      ]);
      digestsById.set(key, null);
      lastSeenUpdates.push({
        connection,
        id,
        kind,
        mapping: origin.mapping,
        page: Math.max(before.page, origin.page),
      });
      const [reject] = earlier;
      if (!wasCounted(before, origin)) tally.count(reject ? 'rejected' : 'unchanged');
      if (!reject) continue;
      // The newer version still waits as a reject, which a scan keeps only if it is on its pages.
      outdated.add(reject);
      tally.rejects.push({
        kept: { ...reject, ...place, readAt: reject.readAt },
        problems: reject.problems,
      });
      continue;
    }

    const next = pendingOf(record, before, place);
    pending.push(next);
    // Any number of rejects may share a batch, if they leave the entry as it is.
    const leavesEntry =
      !external && !isSound(next) && (!before || isElsewhereInPass(before, place));
    if (!leavesEntry) digestsById.set(key, isSound(next) ? digest : null);
  }
  return pending;
}

/** Counts a record, and keeps it if it was not stored. */
function conclude(
  context: WriteContext,
  origin: Origin,
  record: PendingRecord,
  history: History,
  { tally, lastSeenUpdates, outdated }: Bookkeeping,
): void {
  const { connection } = context;
  const { id, kind, before, entry, external, problems, requests } = record;
  if (problems.length === 0 && requests.length > 0) {
    tally.deferred.push({ id, requests });
    if (before) lastSeenUpdates.push({ connection, id, kind, page: entry.page });
    return;
  }

  const place = placeOf(connection, origin, record);
  // Each earlier reject gives way once, to the first record with its id.
  const own = history(record)
    .earlier.splice(0)
    .filter((it) => external || !isElsewhereInPass(it, place));
  for (const reject of own) outdated.add(reject);
  if (problems.length === 0) {
    tally.units.push(record.unit);
    tally.derivedKeys += record.derivedKeys;
    if (!before) tally.count('created');
    else if (record.changed || before.deleted) tally.count('updated');
    else if (!wasCounted(before, origin)) tally.count('unchanged');
    return;
  }

  tally.rejects.push({ kept: rejectOf(context, record, place, problems), problems });
  if (!own.some((it) => wasCounted(it, origin))) tally.count('rejected');
  // It has been seen, so it is not deleted.
  if (before && (external || !isElsewhereInPass(before, place))) {
    const { mapping, page, path, version, readAt } = entry;
    lastSeenUpdates.push({
      connection,
      id,
      kind,
      mapping,
      page,
      path,
      version,
      readAt,
      checksum: null,
    });
  }
}

function byRecord<Kept extends object>(list: readonly Kept[]): Map<string, Kept[]> {
  const groups = new Map<string, Kept[]>();
  for (const kept of list) {
    const key = keyOf(RECORD_ID, kept);
    const group = groups.get(key);
    if (group) group.push(kept);
    else groups.set(key, [kept]);
  }
  return groups;
}
