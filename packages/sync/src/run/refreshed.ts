// A refresh runs beside its stream's pass, and nothing tells which of two reads of a record is the
// newer: a page may wait long before it commits, and many changes move no timestamp. So once a
// refresh sets out to read a record, the pass leaves that record alone. Where the pass would have
// written it, it puts it in the backlog, to be read once more.
import { addCues, refreshedTable, type StreamState } from '@shelfsync/database';
import type { MappedPage } from '../map/map-page.ts';
import type { ReadingContext, WriteContext } from '../rules.ts';
import type { ActiveRun } from './active-run.ts';

/** A refresh calls this before it reads records. Every page that it takes later outranks theirs. */
export function reserveRecords(run: ActiveRun, state: StreamState, ids: Iterable<string>): void {
  if (!run.isRefresh) return;
  state.refresh = { runId: run.run.id, ids: [...new Set([...(state.refresh?.ids ?? []), ...ids])] };
  run.takePage();
}

/** Keeps records from the pass after the refresh has ended too. One that fails keeps none. */
export function noteRefreshed(
  { rows }: WriteContext,
  state: StreamState,
  ids: readonly string[],
): Promise<void> {
  return rows.upsert(refreshedTable, keysOf(state, ids));
}

/** A new pass reads later than any refresh that has ended. */
export function forgetRefreshed(
  { rows }: WriteContext,
  { connection, stream }: StreamState,
): Promise<void> {
  return rows.removeWhere(refreshedTable, { where: { connection, stream } });
}

/** Which of these records the run must leave alone. */
export async function findRefreshed(
  run: ActiveRun,
  { rows }: ReadingContext,
  state: StreamState,
  ids: readonly string[],
): Promise<Set<string>> {
  if (run.isRefresh) return new Set();
  const read = await rows.select(refreshedTable, refreshedTable.key, keysOf(state, ids));
  return new Set([...read.map(({ id }) => id), ...(state.refresh?.ids ?? [])]);
}

export function leaveToRefresh(
  run: ActiveRun,
  { rows }: WriteContext,
  state: StreamState,
  ids: readonly string[],
): Promise<void> {
  return addCues(rows, keysOf(state, ids), run.now());
}

/** The records of a page that the run may write. One may also depend on those that it replaces. */
export async function withoutRefreshed(
  run: ActiveRun,
  context: WriteContext,
  state: StreamState,
  page: MappedPage,
  predecessorsOf: (id: string) => readonly string[] = () => [],
): Promise<MappedPage> {
  const changed = page.records.map(({ id }) => id);
  const unchanged = page.unchanged.map(({ entry }) => entry.id);
  if (run.isRefresh) {
    await noteRefreshed(context, state, [...changed, ...unchanged]);
    return page;
  }
  const involved = (id: string) => [id, ...predecessorsOf(id)];
  const all = [...changed.flatMap(involved), ...unchanged];
  const refreshed = await findRefreshed(run, context, state, all);
  if (refreshed.size === 0) return page;

  const isLeft = (id: string) => involved(id).some((it) => refreshed.has(it));
  await leaveToRefresh(run, context, state, changed.filter(isLeft));
  // The pass has not marked them as seen, so they must stay left alone even if the refresh fails.
  await noteRefreshed(context, state, all.filter(isLeft));
  return {
    ...page,
    records: page.records.filter(({ id }) => !isLeft(id)),
    unchanged: page.unchanged.filter(({ entry }) => !isLeft(entry.id)),
  };
}

function keysOf({ connection, stream }: StreamState, ids: readonly string[]) {
  return [...new Set(ids)].map((id) => ({ connection, stream, id }));
}
