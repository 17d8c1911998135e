import { skippingClock } from '@shelfsync/http';
import type { Subject } from './subject.ts';
import { type Outcome, trial } from './trial.ts';
import { failed, PASSED, type Verdict } from './verdict.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

const ADVICE =
  'Rows must follow from the responses alone. Look for the time, a random value or a counter in ' +
  'a page, for state that outlives a run, and for an external_id that is not unique.';

/** Replays each recording twice into one database, the second time on the next day. */
export async function checkSecondRun({ connection, stages }: Subject): Promise<Verdict> {
  for (const stage of stages) {
    const again = await trial(connection, stage, async (play) => {
      await play();
      return play({ clock: skippingClock({ now: () => Date.now() + DAY_MS }) });
    });
    const problem = again.problem ?? writesOf(again);
    if (problem) return failed(`When ${stage.label} was repeated, ${problem}`, ADVICE);
  }
  return PASSED;
}

function writesOf({ run }: Outcome): string | undefined {
  const { created, updated, deleted } = run.counts;
  if (created + updated + deleted === 0) return undefined;
  return `it counted ${created} created, ${updated} updated and ${deleted} deleted.`;
}
