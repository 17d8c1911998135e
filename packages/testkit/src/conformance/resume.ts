import type { Page } from '@shelfsync/connector-kit';
import type { Connection } from '@shelfsync/sync';
import { type CheckResult, failed, inapplicable, PASSED } from './check-result.ts';
import { withPages, withStreamOverrides } from './overrides.ts';
import { type RerunResult, withRerun } from './rerun.ts';
import type { Baseline, Subject } from './subject.ts';

const ADVICE =
  'A checkpoint must lead to the first record that its page and those before it do not hold, and ' +
  'must carry, as JSON, all that the read needs to go on. pages() does this for one list.';

/** Stops each recording's run after each of its checkpoints, and lets the next run go on. */
export async function checkResume({ connection, baselines }: Subject): Promise<CheckResult> {
  if (!baselines.some(({ pages }) => hasRecordsAfterCheckpoint(pages))) {
    return inapplicable(
      'No checkpoint is followed by a page of records.',
      'Give each page a checkpoint, and record a store that fills at least two pages.',
    );
  }
  for (const baseline of baselines) {
    for (const [index, { checkpoint }] of baseline.pages.entries()) {
      if (checkpoint === undefined) continue;
      const { problem } = await stopAndResume(connection, baseline, index + 1);
      if (!problem) continue;
      const where = `page ${index + 1}, at the checkpoint ${JSON.stringify(checkpoint)}`;
      return failed(`When ${baseline.label} was resumed after ${where}, ${problem}`, ADVICE);
    }
  }
  return PASSED;
}

function hasRecordsAfterCheckpoint(pages: readonly Page[]): boolean {
  const first = pages.findIndex(({ checkpoint }) => checkpoint !== undefined);
  return first >= 0 && pages.slice(first + 1).some(({ document }) => document !== undefined);
}

function stopAndResume(
  connection: Connection,
  baseline: Baseline,
  lastPage: number,
): Promise<RerunResult> {
  let pages = 0;
  const stopping = withPages(connection, () => {
    if (++pages === lastPage) throw new Error('Stopped, to be resumed.');
  });
  // After a resumed scan the engine asks for changes, which a full recording does not hold.
  const isScan = baseline.run.mode === 'full';
  const resuming = isScan
    ? withStreamOverrides(connection, () => ({ changes: undefined }))
    : connection;
  return withRerun(connection, baseline, async (play) => {
    await play({ connection: stopping });
    return play({ connection: resuming, restart: false });
  });
}
