import { json } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { LIMITS } from './limits.ts';
import { runTrial, type Trial } from './trial.ts';

/** The sandbox's process: one trial from standard input, and its result to standard output. */
export async function main(): Promise<void> {
  // On a thread, the timer fires however busy the mapping is, and even if the worker has died.
  const watchdog = `setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${LIMITS.seconds * 1000})`;
  new Worker(watchdog, { eval: true }).unref();

  const trial = (await json(process.stdin)) as Trial;
  process.stdout.write(JSON.stringify(await runTrial(trial)));
}
