import type { Connection } from '@shelfsync/sync';
import { type Exchange, labelOf } from '../recording/recording.ts';
import type { Fault } from '../simulators/store.ts';
import type { Stage, Subject } from './subject.ts';
import { trial } from './trial.ts';
import { failed, PASSED, type Verdict } from './verdict.ts';

const FAULTS: Readonly<Record<string, Fault>> = {
  'a 429': 'throttle',
  'a 500': { status: 500 },
  'a cut body': 'cut',
};

const ADVICE =
  'The client repeats such a call by itself, unless allowStatus takes the status for an answer, ' +
  'classify calls it fatal, or it is a POST without idempotent: true.';

/** Fails each recorded call once, in each way. The run must still end with the same rows. */
export async function checkFaults({ connection, stages }: Subject): Promise<Verdict> {
  for (const stage of stages) {
    const { exchanges } = stage.recording;
    for (const [name, fault] of Object.entries(FAULTS)) {
      // One run takes the fault at every call. Only if that goes wrong is the call searched for.
      const overall = await problemWith(connection, stage, fault, exchanges);
      if (!overall) continue;
      for (const [index, exchange] of exchanges.entries()) {
        const problem = await problemWith(connection, stage, fault, [exchange]);
        if (!problem) continue;
        const call = `${labelOf(exchange, index)} of ${stage.label}`;
        return failed(`After ${name} at ${call}, ${problem}`, ADVICE);
      }
    }
  }
  return PASSED;
}

async function problemWith(
  connection: Connection,
  stage: Stage,
  fault: Fault,
  at: readonly Exchange[],
): Promise<string | undefined> {
  const pending = new Set<Exchange | undefined>(at);
  const { problem } = await trial(connection, stage, (play) =>
    play({ faults: ({ exchange }) => (pending.delete(exchange) ? fault : undefined) }),
  );
  return problem;
}
