// A pasted mapping can loop or use memory without limit, so each preview gets its own process. A
// thread is not enough: one allocation far past a thread's memory limit aborts the whole process.
import { type ExecFileException, execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { LIMITS } from './limits.ts';
import type { PreviewInput, PreviewResult } from './preview.ts';

/** Built from entries/playground.ts, to sit beside the bundle that holds this file. */
const PROGRAM = new URL('playground.js', import.meta.url);
/** Once loaded, the process enforces its own time limit. This covers one that hangs before that. */
const PROCESS_TIMEOUT_MS = 30_000;

export class Sandbox {
  #running = 0;

  async run(input: PreviewInput, signal: AbortSignal): Promise<PreviewResult> {
    if (this.#running >= LIMITS.concurrency) {
      return { errors: ['The playground is busy with other mappings. Try again in a moment.'] };
    }
    this.#running += 1;
    try {
      return await runInProcess(input, signal);
    } catch (error) {
      return { errors: [explain(error as ExecFileException)] };
    } finally {
      this.#running -= 1;
    }
  }
}

async function runInProcess(input: PreviewInput, signal: AbortSignal): Promise<PreviewResult> {
  const running = promisify(execFile)(
    process.execPath,
    [`--max-old-space-size=${LIMITS.heapMb}`, fileURLToPath(PROGRAM)],
    {
      // The worker's environment holds the stores' credentials.
      env: {},
      maxBuffer: LIMITS.resultMb * 1024 * 1024,
      timeout: PROCESS_TIMEOUT_MS,
      killSignal: 'SIGKILL',
      signal,
    },
  );
  // A process that ends before it has read its input is reported by its exit.
  running.child.stdin?.on('error', () => {}).end(JSON.stringify(input));
  return JSON.parse((await running).stdout);
}

/** Says which limit was exceeded. Rethrows a failure that the mapping did not cause. */
function explain(error: ExecFileException): string {
  if (error.code === 'ABORT_ERR') return 'The preview was cancelled.';
  if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') {
    return `The result is larger than ${LIMITS.resultMb} MB. Paste fewer records.`;
  }
  if (error.stderr?.includes('out of memory')) {
    return `The mapping was stopped for needing more than ${LIMITS.heapMb} MB of memory. Look for a transform that makes a value grow.`;
  }
  if (!error.signal && error.stderr !== '') throw error;
  return `The mapping was stopped after ${LIMITS.seconds} seconds. Look for a regular expression that backtracks, or paste fewer records.`;
}
