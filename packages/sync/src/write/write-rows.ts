import { type LedgerEntry, ledgerTable, type RowOwner } from '@shelfsync/database';
import { isObject, type Json, type MappedRecord, type Problem, type Row } from '@shelfsync/mapping';
import { addChecksums } from '../map/checksums.ts';
import { type Batch, isSound, listsAllOf, type PendingRecord } from '../rules.ts';
import type { OpenBatch } from './assign-keys.ts';
import { type Edit, pick, type TrackedRow } from './change-set.ts';
import { blockedFieldOf, RowOwners } from './row-owners.ts';
import { sameValue } from './same-value.ts';
import type { Tally } from './tally.ts';

/** The fields of a ledger entry that do not change each time the record is seen. */
const STABLE_FIELDS = ledgerTable.fields
  .map(({ name }) => name as keyof LedgerEntry)
  .filter((name) => name !== 'page' && name !== 'readAt');

/** Brings the tables in line with a batch of records. If one of them has a problem, it writes nothing. */
export async function writeRows(batch: OpenBatch, isPartial = false): Promise<void> {
  const { context, records, changes, rules, tally } = batch;
  for (const record of records.filter(isSound)) trackRows(batch, record);
  if (!records.every(isSound)) return;

  await changes.read();
  for (const part of rules) await part.resolveOwnership();
  let edits = await renewRowOwners(batch, records);
  const written = records.flatMap((record) => putRows(record, tally, isPartial));
  for (const part of rules) edits = edits.concat(await part.finish());
  await changes.read();
  for (const [record, edit] of edits) if (edit()) record.changed = true;
  for (const [record, row] of written) record.changed ||= row.isModified();
  await changes.write(tally);

  // What gives a warning must give it on every run.
  if (tally.warnings.size === 0) await addChecksums(batch, records);
  const created = records.filter(({ before }) => !before).map(({ entry }) => entry);
  await context.rows.insert(ledgerTable, created);
  await context.rows.update(ledgerTable, records.flatMap(changedPart));
}

/** Two elements of one record may give the same row only if they agree on it. */
function trackRows({ changes, tally }: Batch, record: PendingRecord): void {
  const first = new Map<TrackedRow, MappedRecord>();
  for (const mapped of record.unit.records) {
    const row = changes.row(mapped.node.table.name, mapped.values);
    record.rows.set(mapped, row);
    const twin = first.get(row);
    if (!twin) first.set(row, mapped);
    else if (disagree(twin, mapped)) record.problems.push(repeatedKey(twin, mapped));
    else if (twin.node === mapped.node) {
      tally.warn(`Two elements at ${mapped.node.source} gave the same row of ${row.table.name}.`);
    }
  }
}

function disagree(a: MappedRecord, b: MappedRecord): boolean {
  return Object.entries(a.values).some(
    ([name, value]) =>
      value !== undefined && b.values[name] !== undefined && !sameValue(value, b.values[name]),
  );
}

function repeatedKey(first: MappedRecord, { node, path, values }: MappedRecord): Problem {
  const key = JSON.stringify(pick(values, node.table.key));
  return {
    path,
    source: node.source,
    sequence: node.sequence,
    value: key,
    reason: `${first.path} already gave ${node.table.name} a row with the key ${key}. Correct it in the store, or give the table a key that tells them apart.`,
  };
}

/** Gives the rows whose values it set, which the rules may yet set back. */
function putRows(
  record: PendingRecord,
  tally: Tally,
  isPartial: boolean,
): [PendingRecord, TrackedRow][] {
  const written: [PendingRecord, TrackedRow][] = [];
  for (const [mapped, row] of record.rows) {
    const values = isPartial ? withStoredKeys(mapped, row) : mapped.values;
    const isOthers = row.writer !== undefined && row.writer !== record;
    row.writer = record;
    if (record.linked.has(mapped) || !row.put(values, mapped.node.insertOnly)) continue;
    written.push([record, row]);
    if (isOthers) {
      tally.warn(
        `Two records gave different values to one row of ${row.table.name}, and the later was kept. Its key may need another field.`,
      );
    }
  }
  return written;
}

/** A `json` field that is composed key by key keeps the stored value of each key that is absent. */
function withStoredKeys({ node, values }: MappedRecord, { stored }: TrackedRow): Row {
  const merged = { ...values };
  for (const { field, key } of node.elements) {
    const [before, now] = [stored?.[field], merged[field]];
    if (key === undefined || !isObject(before) || !isObject(now)) continue;
    if (Object.hasOwn(before, key)) merged[field] = { [key]: before[key] ?? null, ...now };
  }
  return merged;
}

/** Notes which rows each record gives, and ends those that no record gives any more. */
async function renewRowOwners(
  { context, mapping, changes }: Batch,
  all: readonly PendingRecord[],
): Promise<[PendingRecord, Edit][]> {
  const records = all.filter(
    ({ rules }) => !mapping.nodes.every(({ table }) => rules?.manages(table)),
  );
  if (records.length === 0) return [];
  const owners = new RowOwners(context);
  await owners.read(records.map(({ entry }) => entry));

  const rowsOf = ({ rows, rules }: PendingRecord) =>
    [...rows].filter(([{ node }]) => !rules?.manages(node.table));
  const rows = records.flatMap(rowsOf).map(([, row]) => row);
  const isOurs = await owners.owned(
    rows.filter((row) => row.stored && blockedFieldOf(context, row.table)),
  );

  const released = new Map<RowOwner, PendingRecord>();
  for (const record of records) {
    for (const [mapped, row] of rowsOf(record)) {
      const blocked = blockedFieldOf(context, row.table);
      if (blocked && row.stored && !isOurs(row)) record.linked.add(mapped);
      else if (owners.renew(record.entry, row) && blocked) row.patch({ [blocked]: false });
    }
    const isListed = (table: string) => listsAllOf(mapping, record, table);
    for (const owner of owners.release(record.entry, isListed, true)) released.set(owner, record);
  }
  await owners.write();

  const edits = await owners.lastOwnerEdits(changes, [...released.keys()]);
  return [...released].flatMap(([owner, record]): [PendingRecord, Edit][] => {
    const edit = edits.get(owner);
    return edit ? [[record, edit]] : [];
  });
}

/** What a record changes in its entry, which is seldom more than where and when it was seen. */
function changedPart({ entry, before }: PendingRecord): Partial<LedgerEntry>[] {
  if (!before) return [];
  const { connection, id, kind, page, readAt } = entry;
  const isSame = STABLE_FIELDS.every((name) =>
    sameValue(before[name] as Json, entry[name] as Json),
  );
  return [isSame ? { connection, id, kind, page, readAt } : entry];
}
