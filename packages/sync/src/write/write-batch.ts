import {
  isDatabaseError,
  keyOf,
  type LedgerEntry,
  ledgerTable,
  RECORD_ID,
  type Reject,
  rejectTable,
} from '@shelfsync/database';
import { groupingsOf } from '../map/checksums.ts';
import type { MappedPage, SourcePage } from '../map/map-page.ts';
import { isSound, type PendingRecord, type SourceRecord, type WriteContext } from '../rules.ts';
import type { OpenBatch } from './assign-keys.ts';
import { ChangeSet } from './change-set.ts';
import { isElsewhereInPass, isOlder, pendingOf, placeOf, wasCounted } from './last-seen.ts';
import { rejectOf } from './rejects.ts';
import { Tally } from './tally.ts';

type Write = (batch: OpenBatch) => Promise<void>;

/** Has `write` store a page's records, and keeps as rejects those that it cannot store. */
export async function writeInBatches(
  context: WriteContext,
  page: SourcePage,
  mapped: MappedPage,
  write: Write,
): Promise<Tally> {
  const tally = await markUnchanged(context, page, mapped);

  /** When the database refuses a batch, halves it until the records at fault stand alone. */
  async function isolatingRefusals(records: readonly SourceRecord[]): Promise<void> {
    try {
      tally.add(await context.rows.attempt(() => writeBatch(context, page, records, write)));
    } catch (error) {
      const [first] = records;
      if (!first || !isDatabaseError(error, 'DATABASE_CONSTRAINT')) throw error;
      if (records.length === 1) {
        const problems = [
          { path: first.unit.path, reason: `the database refused it: ${error.message}.` },
        ];
        return tally.add(await writeBatch(context, page, [{ ...first, problems }], write));
      }
      const middle = Math.ceil(records.length / 2);
      await isolatingRefusals(records.slice(0, middle));
      await isolatingRefusals(records.slice(middle));
    }
  }

  for (const records of withoutRepeats(mapped.records, tally)) await isolatingRefusals(records);
  return mapped.isRewrite ? tally.withoutCounts() : tally;
}

async function markUnchanged(
  context: WriteContext,
  { mapping, origin }: SourcePage,
  { unchanged }: MappedPage,
): Promise<Tally> {
  const { connection, rows } = context;
  const { page, readAt } = origin;
  await rows.update(
    ledgerTable,
    unchanged.map(({ entry: { id, kind }, path }) => ({
      connection,
      id,
      kind,
      mapping: origin.mapping,
      page,
      path,
      readAt,
    })),
  );
  const tally = new Tally();
  const groupings = groupingsOf(context, mapping);
  for (const { entry } of unchanged) {
    tally.sawVersion(entry.version);
    if (!wasCounted(entry, origin)) tally.count('unchanged');
    for (const [at, { table }] of groupings.entries()) {
      const count = entry.checksum?.[2][at];
      if (count) tally.table(table.name).unchanged += count;
    }
  }
  return tally;
}

/** Splits records into batches, so that each repeat of an id is written after the one before it. */
function withoutRepeats(records: readonly SourceRecord[], tally: Tally): SourceRecord[][] {
  const batches: SourceRecord[][] = [];
  const times = new Map<string, number>();
  for (const record of records) {
    const key = `${record.kind}\0${record.id}`;
    const at = times.get(key) ?? 0;
    times.set(key, at + 1);
    batches[at] ??= [];
    batches[at].push(record);
    if (at > 0) tally.warn('A record has the same key as one before it in the same response.');
  }
  return batches;
}

async function writeBatch(
  context: WriteContext,
  { mapping, origin }: SourcePage,
  records: readonly SourceRecord[],
  write: Write,
): Promise<Tally> {
  const { connection, rows, tables } = context;
  const tally = new Tally();
  const idOf = ({ id, kind }: SourceRecord) => ({ connection, id, kind });
  const entries = byRecord(await rows.select(ledgerTable, RECORD_ID, records.map(idOf)));
  const rejects = byRecord(await rows.select(rejectTable, RECORD_ID, records.map(idOf)));
  const history = (record: SourceRecord) => {
    const key = keyOf(RECORD_ID, idOf(record));
    return { before: entries.get(key)?.[0], earlier: rejects.get(key) ?? [] };
  };

  const pending: PendingRecord[] = [];
  const lastSeenUpdates: Partial<LedgerEntry>[] = [];
  const outdated: Reject[] = [];
  for (const record of records) {
    const { before, earlier } = history(record);
    const place = placeOf(connection, origin, record);
    tally.sawVersion(record.version);
    const isKept = origin.saved || (origin.at && record.external);
    if (isKept && [before, ...earlier].some((it) => it && it.page > origin.page)) continue;
    if (before && isOlder(record, before, origin)) {
      tally.warn('The store gave a version older than the stored one, which was kept.');
      lastSeenUpdates.push({
        ...idOf(record),
        mapping: origin.mapping,
        page: Math.max(before.page, origin.page),
      });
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
    pending.push(pendingOf(record, before, place));
  }

  const changes = new ChangeSet(rows, tables);
  const batch = { context, mapping, origin, records: pending.filter(isSound), changes, tally };
  await write({ ...batch, rules: context.rules.map((rules) => rules.begin(batch)) });

  for (const record of pending) {
    const { before, earlier } = history(record);
    const place = placeOf(connection, origin, record);
    // Without an external id, a reject from this same pass is another record with the same key.
    const own = earlier.filter((it) => record.external || !isElsewhereInPass(it, place));
    outdated.push(...own);
    if (isSound(record)) {
      tally.units.push(record.unit);
      tally.derivedKeys += record.derivedKeys;
      if (!before) tally.count('created');
      else if (record.changed || before.deleted) tally.count('updated');
      else if (!wasCounted(before, origin)) tally.count('unchanged');
      continue;
    }
    const { problems } = record;
    tally.rejects.push({ kept: rejectOf(context, record, place, problems), problems });
    if (!own.some((it) => wasCounted(it, origin))) tally.count('rejected');
    // It has been seen, so it is not deleted.
    if (before && (record.external || !isElsewhereInPass(before, place))) {
      const { mapping, page, path, version, readAt } = record.entry;
      lastSeenUpdates.push({
        ...idOf(record),
        mapping,
        page,
        path,
        version,
        readAt,
        checksum: null,
      });
    }
  }
  await rows.update(ledgerTable, lastSeenUpdates);
  await rows.remove(rejectTable, outdated);
  await rows.upsert(
    rejectTable,
    tally.rejects.map(({ kept }) => kept),
  );
  return tally;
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
