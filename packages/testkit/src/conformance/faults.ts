import type { Connection } from '@shelfsync/sync';
import { type Exchange, labelOf } from '../recording/recording.ts';
import type { Fault } from '../simulators/store.ts';
import { type CheckResult, failed, PASSED } from './check-result.ts';
import { withRerun } from './rerun.ts';
import type { Baseline, Subject } from './subject.ts';

const FAULTS: Readonly<Record<string, Fault>> = {
  'a 429': 'throttle',
  'a 500': { status: 500 },
  'a cut body': 'cut',
};

const ADVICE =
  'The client repeats such a call by itself, unless allowStatus takes the status for an answer, ' +
  'classify calls it fatal, or it is a POST without idempotent: true.';

/** Fails each recorded call once, in each way. The run must still end with the same rows. */
export async function checkFaults({ connection, baselines }: Subject): Promise<CheckResult> {
  for (const baseline of baselines) {
    const { exchanges } = baseline.recording;
    for (const [name, fault] of Object.entries(FAULTS)) {
      // Fail every call in one run first. Try the calls one by one only if that run goes wrong.
      const overall = await problemWith(connection, baseline, fault, exchanges);
      if (!overall) continue;
      for (const [index, exchange] of exchanges.entries()) {
        const problem = await problemWith(connection, baseline, fault, [exchange]);
        if (!problem) continue;
        const call = `${labelOf(exchange, index)} of ${baseline.label}`;
        return failed(`After ${name} at ${call}, ${problem}`, ADVICE);
      }
    }
  }
  return PASSED;
}

async function problemWith(
  connection: Connection,
  baseline: Baseline,
  fault: Fault,
  at: readonly Exchange[],
): Promise<string | undefined> {
  const pending = new Set<Exchange | undefined>(at);
  const { problem } = await withRerun(connection, baseline, (play) =>
    play({ faults: ({ exchange }) => (pending.delete(exchange) ? fault : undefined) }),
  );
  return problem;
}
