import { labelOf } from '../recording/recording.ts';
import type { Fault } from '../simulators/store.ts';
import { type CheckResult, failed, PASSED } from './check-result.ts';
import { withStreamOverrides } from './overrides.ts';
import { withRerun } from './rerun.ts';
import { firstDeleted } from './rows.ts';
import type { Subject } from './subject.ts';

const FAULTS: Readonly<Record<string, Fault>> = {
  'kept failing with a 500': { status: 500 },
  'was refused with a 403': { status: 403 },
  'was answered with {}': {
    status: 200,
    headers: { 'content-type': 'application/json' },
    body: '{}',
  },
};

const ADVICE =
  'A scan that returns says that it has read everything. Let errors through, and throw when a ' +
  'list is absent rather than take it for an empty one. pages() and allRecords() do both.';

/** Stores every row, then repeats the scan once for each call, with that call always failing. */
export function checkIncompleteScan({
  connection,
  baselines: [scan],
}: Subject): Promise<CheckResult> {
  // A recheck would fail on a request that is not in the recording, and so hide the deletions.
  const unguarded = withStreamOverrides(connection, () => ({ readByIds: undefined }));
  return withRerun(unguarded, scan, async (play) => {
    const before = await play();
    for (const [index, broken] of scan.recording.exchanges.entries()) {
      for (const [name, fault] of Object.entries(FAULTS)) {
        const { rows, isEndless } = await play({
          faults: ({ exchange }) => (exchange === broken ? fault : undefined),
        });
        const when = `When ${labelOf(broken, index)} ${name}`;
        if (isEndless) return failed(`${when}, it made calls without end.`, ADVICE);
        const deleted = firstDeleted(connection, before.rows, rows);
        if (deleted) return failed(`${when}, ${deleted} was deleted.`, ADVICE);
      }
    }
    return PASSED;
  });
}
