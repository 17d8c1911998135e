// What follows from where and when a record was last seen.
import type { LedgerEntry } from '@shelfsync/database';
import { UNIDENTIFIED } from '../map/identify.ts';
import { isSound, type Origin, type PendingRecord, type SourceRecord } from '../rules.ts';
import type { Place } from './rejects.ts';

/**
 * A replica or a cache lags by minutes. A store that gives an older version for longer than this
 * has been restored from a backup, and is believed.
 */
const MAX_LAG_MS = 60 * 60 * 1000;

/** How far a store's clock may be ahead of ours. */
const MAX_SKEW_MS = 60 * 1000;

export function pendingOf(
  record: SourceRecord,
  before: LedgerEntry | undefined,
  place: Place,
): PendingRecord {
  const { id, kind, version, digest, external, unit, rules, sourceHash } = record;
  const problems = [...record.problems];
  // Ids repeat when pages overlap, so a repeat counts against a record only if it says otherwise.
  const isRepeat = before && !before.deleted && isElsewhereInPass(before, place);
  const isNewer = version !== null && version > (before?.version ?? '');
  if (
    isSound(record) &&
    isRepeat &&
    !external &&
    !isNewer &&
    digest !== before.digest &&
    kind !== UNIDENTIFIED
  ) {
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
    mapping: place.mapping,
    page: Math.max(before?.page ?? 0, place.page),
    path: place.path,
    version: version ?? before?.version ?? null,
    readAt: place.readAt,
    digest,
    checksum: null,
    deleted: false,
    assignedKey: before?.assignedKey ?? null,
    isOwner: before?.isOwner ?? false,
    childKeys: before?.childKeys.map((key) => ({ ...(key as object) })) ?? [],
    state: before?.state ?? null,
    isReplaced: false,
  };
  // Spreading `record` would give each one a hidden class of its own, which is far slower.
  return {
    unit,
    id,
    kind,
    external,
    version,
    rules,
    digest,
    sourceHash,
    before,
    entry,
    problems,
    requests: [...(record.requests ?? [])],
    assigned: new Map(),
    rows: new Map(),
    linked: new Set(),
    derivedKeys: 0,
    changed: false,
  };
}

export function isOlder(
  { version }: SourceRecord,
  before: LedgerEntry,
  { readAt }: Origin,
): boolean {
  if (version === null || before.version === null || version >= before.version) return false;
  // A time that lay in the future when it was read outranks nothing.
  if (Date.parse(before.version) > Date.parse(before.readAt) + MAX_SKEW_MS) return false;
  return Date.parse(readAt) - Date.parse(before.readAt) < MAX_LAG_MS;
}

export function isElsewhereInPass(other: { page: number; path: string }, place: Place): boolean {
  return other.page >= place.firstPage && (other.page !== place.page || other.path !== place.path);
}

export function wasCounted({ page }: { page: number }, { countedFrom }: Origin): boolean {
  return countedFrom !== undefined && page >= countedFrom;
}

export function placeOf(connection: string, origin: Origin, { unit }: SourceRecord): Place {
  const { page, firstPage, runId, readAt, mapping, parameters } = origin;
  const { path, position } = origin.at ?? { path: unit.path, position: unit.index };
  return { connection, page, firstPage, runId, readAt, mapping, parameters, path, position };
}
