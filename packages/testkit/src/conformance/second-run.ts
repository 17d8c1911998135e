import { skippingClock } from '@shelfsync/http';
import { type CheckResult, failed, PASSED } from './check-result.ts';
import { countsOf } from './counts.ts';
import { type RerunResult, withRerun } from './rerun.ts';
import type { Subject } from './subject.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

const ADVICE =
  'Rows must follow from the responses alone. Look for the time, a random value or a counter in ' +
  'a page, for state that outlives a run, and for an external_id that is not unique.';

/** Replays each recording twice into one database, the second time on the next day. */
export async function checkSecondRun({ connection, baselines }: Subject): Promise<CheckResult> {
  for (const baseline of baselines) {
    const again = await withRerun(connection, baseline, async (play) => {
      await play();
      return play({ clock: skippingClock({ now: () => Date.now() + DAY_MS }) });
    });
    const problem = again.problem ?? writesOf(again);
    if (problem) return failed(`When ${baseline.label} was repeated, ${problem}`, ADVICE);
  }
  return PASSED;
}

function writesOf({ run }: RerunResult): string | undefined {
  const { created, updated, deleted } = countsOf(run);
  if (created + updated + deleted === 0) return undefined;
  return `it counted ${created} created, ${updated} updated and ${deleted} deleted.`;
}
