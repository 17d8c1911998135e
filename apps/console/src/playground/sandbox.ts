// A pasted mapping can loop or swell without end, so each try gets a process of its own. A thread
// would not do: one allocation far past a thread's memory limit aborts the whole process.
import { type ExecFileException, execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { LIMITS } from './limits.ts';
import type { Trial, TrialResult } from './trial.ts';

/** Built from entries/playground.ts, to sit beside the bundle that holds this file. */
const PROGRAM = new URL('playground.js', import.meta.url);
/** The process keeps its own time once it has loaded. This is for one that never gets that far. */
const LONGEST_LIFE_MS = 30_000;

export class Sandbox {
  #running = 0;

  async run(trial: Trial, signal: AbortSignal): Promise<TrialResult> {
    if (this.#running >= LIMITS.atOnce) {
      return { errors: ['The playground is busy with other mappings. Try again in a moment.'] };
    }
    this.#running += 1;
    try {
      return await runInProcess(trial, signal);
    } catch (error) {
      return { errors: [explain(error as ExecFileException)] };
    } finally {
      this.#running -= 1;
    }
  }
}

async function runInProcess(trial: Trial, signal: AbortSignal): Promise<TrialResult> {
  const running = promisify(execFile)(
    process.execPath,
    [`--max-old-space-size=${LIMITS.heapMb}`, fileURLToPath(PROGRAM)],
    {
      // The worker's environment holds the stores' credentials.
      env: {},
      maxBuffer: LIMITS.resultMb * 1024 * 1024,
      timeout: LONGEST_LIFE_MS,
      killSignal: 'SIGKILL',
      signal,
    },
  );
  // A process that ends before it has read its input is reported by its exit.
  running.child.stdin?.on('error', () => {}).end(JSON.stringify(trial));
  return JSON.parse((await running).stdout);
}

/** Says which limit was passed, and throws again any failure that is not the mapping's doing. */
function explain(error: ExecFileException): string {
  if (error.code === 'ABORT_ERR') return 'The try was cancelled.';
  if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') {
    return `The result is larger than ${LIMITS.resultMb} MB. Paste fewer records.`;
  }
  if (error.stderr?.includes('out of memory')) {
    return `The mapping was stopped for needing more than ${LIMITS.heapMb} MB of memory. Look for a transform that makes a value grow.`;
  }
  if (!error.signal && error.stderr !== '') throw error;
  return `The mapping was stopped after ${LIMITS.seconds} seconds. Look for a regular expression that backtracks, or paste fewer records.`;
}
