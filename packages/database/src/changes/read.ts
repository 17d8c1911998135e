import type { Json } from '@shelfsync/mapping';
import { and, gt, gte, sql } from 'drizzle-orm/sql';
import { columnsOf } from '../columns.ts';
import type { Reader } from '../rows.ts';
import { withFields } from '../stored-table.ts';
import { type ChangeBatch, changeTable, runTable } from '../system-tables/index.ts';
import { type Change, type Subject, unpackChanges } from './pack.ts';
import { batchHeads, latestCursor } from './write.ts';

export interface RecordedChange extends Change {
  readonly cursor: number;
  readonly at: string;
  /** Null for a change that a command made. */
  readonly run: number | null;
  readonly connection: string | null;
}

export interface ChangeWithSubjects extends RecordedChange {
  /** The keys that its row is about: two if it moved from one to another. */
  readonly subjects: readonly Subject[];
}

export interface ChangeQuery {
  /** The `cursor` of an earlier page, change or export. Without it, from the oldest that is kept. */
  readonly after?: number;
  /** An ISO time. Only changes that were recorded at or after it. */
  readonly since?: string;
  /** Only the changes of this run. */
  readonly run?: number;
  /** The most changes in a page. Defaults to 1,000. */
  readonly limit?: number;
}

export interface ChangePage<C = RecordedChange> {
  /** Oldest first. */
  readonly changes: C[];
  /** The `after` of the next page. */
  readonly cursor: number;
  readonly more: boolean;
}

/** The feed cannot give all the changes that were asked for. */
export class CursorError extends Error {
  override readonly name = 'CursorError';
  readonly code = 'CURSOR_EXPIRED';

  constructor(reason: string) {
    super(
      `${reason} Export afresh with "shelfsync export", and go on from the cursor that it states.`,
    );
  }
}

const DEFAULT_LIMIT = 1_000;
const BATCHES_PER_READ = 10;
const SUBJECT_LISTS_PER_READ = 200;
const { cursor: CURSOR, at: AT, subjects: SUBJECTS } = columnsOf(changeTable);

export async function listChanges(reader: Reader, query: ChangeQuery = {}): Promise<ChangePage> {
  const page = await listChangesWithSubjects(reader, query);
  return { ...page, changes: page.changes.map(({ subjects: _, ...change }) => change) };
}

export async function listChangesWithSubjects(
  reader: Reader,
  query: ChangeQuery,
): Promise<ChangePage<ChangeWithSubjects>> {
  const { limit = DEFAULT_LIMIT } = query;
  // Taken first, so that a commit in between cannot fall behind the cursor unseen.
  const latest = await latestCursor(reader);
  const changes: ChangeWithSubjects[] = [];
  for await (const batch of readChanges(reader, query, latest)) {
    for (const change of batch) {
      const last = changes[limit - 1];
      if (last) return { changes, cursor: last.cursor, more: true };
      changes.push(change);
    }
  }
  return { changes, cursor: latest, more: false };
}

/** All the changes of a query up to a cursor, a batch at a time. */
export async function* readChanges(
  reader: Reader,
  { after, since, run }: ChangeQuery,
  latest: number,
): AsyncGenerator<ChangeWithSubjects[]> {
  if (run === undefined && after !== undefined && after > latest) {
    throw new CursorError(
      `The cursor ${after} is past the newest change, ${latest}. It is from another database, or this one was restored.`,
    );
  }
  let from = after ?? (run === undefined ? (await horizonOf(reader)).cursor : 0);
  for (;;) {
    const batches = await reader.find(changeTable, {
      where: { runId: run },
      below: { cursor: latest + 1 },
      having: and(gt(CURSOR, from), since === undefined ? undefined : gte(AT, since)),
      limit: BATCHES_PER_READ,
    });
    // Checked after the read, since another process may prune at any moment.
    if (run === undefined) await refuseGap(reader, from, after === undefined ? since : undefined);
    for (const batch of batches) yield changesIn(batch).filter(({ cursor }) => cursor > from);
    from = batches.at(-1)?.cursor ?? latest;
    if (batches.length < BATCHES_PER_READ) return;
  }
}

/** The changes to a row and to the rows that relate to it, newest first. */
export async function listChangesAbout(
  reader: Reader,
  { field, value }: Subject,
  limit: number,
): Promise<RecordedChange[]> {
  const pattern = `%${JSON.stringify(value).replace(/[!%_]/g, '!$&')}%`;
  const having = sql`${SUBJECTS} like ${pattern} escape '!'`;
  const isAbout = (subject: Subject) => subject.field === field && subject.value === value;
  const found: RecordedChange[] = [];
  for (let cursor: number | undefined; found.length < limit; ) {
    const batch = await reader.findOne(changeTable, {
      having,
      below: { cursor },
      descending: true,
    });
    if (!batch) break;
    found.push(
      ...changesIn(batch)
        .filter(({ subjects }) => subjects.some(isAbout))
        .reverse(),
    );
    cursor = batch.cursor;
  }
  return found.slice(0, limit);
}

/** For a key such as `item.no`: the values whose rows have changed after a cursor, and when last. */
export async function listChangedSubjects(
  reader: Reader,
  field: string,
  after: number,
): Promise<{ times: Map<Json, string>; cursor: number; hasGap: boolean }> {
  const table = withFields(changeTable, ['cursor', 'size', 'at', 'subjects']);
  const found = { times: new Map<Json, string>(), cursor: after, hasGap: false };
  for (;;) {
    const having = gt(CURSOR, found.cursor);
    const batches = await reader.find(table, { having, limit: SUBJECT_LISTS_PER_READ });
    for (const { cursor, size, at, subjects } of batches) {
      for (const value of JSON.parse(subjects ?? '{}')[field] ?? []) found.times.set(value, at);
      found.hasGap ||= size === 0;
      found.cursor = cursor;
    }
    if (batches.length < SUBJECT_LISTS_PER_READ) return found;
  }
}

function changesIn({ cursor, size, at, runId: run, connection, packed }: ChangeBatch) {
  return (packed === null ? [] : unpackChanges(packed)).map(
    ({ change, subjects }, index): ChangeWithSubjects => {
      return { cursor: cursor - size + index + 1, at, run, connection, ...change, subjects };
    },
  );
}

async function refuseGap(reader: Reader, after: number, since: string | undefined): Promise<void> {
  const { cursor, at } = await horizonOf(reader);
  if (after < cursor) {
    throw new CursorError(
      `The cursor ${after} is older than the changes that are kept, which start after ${cursor}.`,
    );
  }
  if (since !== undefined && at !== undefined && since <= at) {
    throw new CursorError(
      `${since} is older than the changes that are kept, which start after ${at}.`,
    );
  }
}

async function horizonOf(reader: Reader): Promise<{ cursor: number; at: string | undefined }> {
  const horizon = await reader.findOne(batchHeads, { where: { size: 0 }, descending: true });
  if (horizon) return horizon;
  // Runs of format 1 recorded no changes.
  const run = await reader.findOne(runTable, { where: { stream: null }, descending: true });
  return { cursor: 0, at: run?.finishedAt };
}
