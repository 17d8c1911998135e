import type { Page } from '@shelfsync/connector-kit';
import type { Connection } from '@shelfsync/sync';
import type { Stage, Subject } from './subject.ts';
import { type Outcome, trial, withPages, withParts } from './trial.ts';
import { failed, inapplicable, PASSED, type Verdict } from './verdict.ts';

const ADVICE =
  'A checkpoint must lead to the first record that its page and those before it do not hold, and ' +
  'must carry, as JSON, all that the read needs to go on. pages() does this for one list.';

/** Stops each recording's run after each of its checkpoints, and lets the next run go on. */
export async function checkResume({ connection, stages }: Subject): Promise<Verdict> {
  if (!stages.some(({ pages }) => hasRecordsAfterCheckpoint(pages))) {
    return inapplicable(
      'No checkpoint is followed by a page of records.',
      'Give each page a checkpoint, and record a store that fills at least two pages.',
    );
  }
  for (const stage of stages) {
    for (const [index, { checkpoint }] of stage.pages.entries()) {
      if (checkpoint === undefined) continue;
      const { problem } = await stopAndResume(connection, stage, index + 1);
      if (!problem) continue;
      const where = `page ${index + 1}, at the checkpoint ${JSON.stringify(checkpoint)}`;
      return failed(`When ${stage.label} was resumed after ${where}, ${problem}`, ADVICE);
    }
  }
  return PASSED;
}

function hasRecordsAfterCheckpoint(pages: readonly Page[]): boolean {
  const first = pages.findIndex(({ checkpoint }) => checkpoint !== undefined);
  return first >= 0 && pages.slice(first + 1).some(({ document }) => document !== undefined);
}

function stopAndResume(connection: Connection, stage: Stage, lastPage: number): Promise<Outcome> {
  let pages = 0;
  const stopping = withPages(connection, () => {
    if (++pages === lastPage) throw new Error('Stopped, to be resumed.');
  });
  // After a resumed scan the engine asks for changes, which a full recording does not hold.
  const isScan = stage.run.mode === 'full';
  const resuming = isScan ? withParts(connection, { changes: undefined }) : connection;
  return trial(connection, stage, async (play) => {
    await play({ connection: stopping });
    return play({ connection: resuming, restart: false });
  });
}
