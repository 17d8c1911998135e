import type { Counts } from '@shelfsync/database';
import { type RunResult, Tally } from '@shelfsync/sync';

/** The records of all streams. A run's own `counts` leave out the optional ones. */
export function countsOf(run: RunResult | undefined): Counts {
  const { counts: sum } = new Tally();
  for (const { counts } of run?.streams ?? []) {
    for (const name of Object.keys(sum) as (keyof Counts)[]) sum[name] += counts[name];
  }
  return sum;
}
