import { type Reject, streamSetupTable } from '@shelfsync/database';
import { UNIDENTIFIED } from '../map/identify.ts';
import type { RowStore } from '../write/row-store.ts';
import type { ActiveRun } from './active-run.ts';
import type { Reading } from './start-reading.ts';
import { readSetup } from './stream-settings.ts';
import { syncPages } from './sync-pages.ts';

/**
 * Ends a read of changes with the records that it cannot find: the open ones, when they are due,
 * and those that were stored from a kept payload, which lacks their personal data.
 */
export async function readAgain(reading: Reading): Promise<void> {
  const { run, context, options } = reading;
  const { stream, state } = run;
  // A recording and its replay must make the same calls, whenever each is run.
  if (!stream.readByIds || options.restart) return;

  const { rereadAt, incompleteIds } = await readSetup(run, run.context.rows);
  const lastMs = Math.max(
    ...[state.scannedAt, rereadAt].map((time) => Date.parse(time ?? '') || 0),
  );
  const isDue =
    stream.rereadsOpen &&
    reading.passOf(state).mode === 'incremental' &&
    Math.abs(run.clock.now() - lastMs) >= stream.openEveryMs;
  const ids = new Set([...incompleteIds, ...(isDue ? await openIdsOf(run) : [])]);
  if (ids.size === 0 && !isDue) return;

  const startedAt = run.now();
  if (ids.size > 0) {
    await syncPages(
      reading,
      stream.readByIds({ ...context, checkpoint: undefined }, [...ids]),
      ids,
    );
  }
  await run.commit(async ({ rows }) => {
    const setup = await readSetup(run, rows);
    await rows.upsert(streamSetupTable, [
      { ...setup, incompleteIds: [], rereadAt: isDue ? startedAt : rereadAt },
    ]);
    return undefined;
  });
}

/** Has the next run read the records that are now mapped from their rejects. */
export async function noteIncomplete(
  run: ActiveRun,
  rows: RowStore,
  rejects: readonly Reject[],
): Promise<void> {
  const { personalFields = [], personalData } = run.stream;
  const ids = rejects.filter(({ kind }) => kind !== UNIDENTIFIED).map(({ id }) => id);
  if (personalFields.length === 0 || !personalData || ids.length === 0) return;
  const setup = await readSetup(run, rows);
  const incompleteIds = [...new Set([...setup.incompleteIds, ...ids])];
  await rows.upsert(streamSetupTable, [{ ...setup, incompleteIds }]);
  run.warn('A reject keeps no names or addresses. The next sync reads them from the store.');
}

async function openIdsOf({ context, stream }: ActiveRun): Promise<string[]> {
  let ids: string[] = [];
  for (const mapping of stream.mappings.values()) {
    for (const rules of context.rules)
      ids = ids.concat((await rules.openIds?.(context, mapping)) ?? []);
  }
  return ids;
}
