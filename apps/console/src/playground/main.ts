import { json } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { LIMITS } from './limits.ts';
import { type PreviewInput, runPreview } from './preview.ts';

/** The sandbox's process: reads one input from standard input, and writes its result to standard output. */
export async function main(): Promise<void> {
  // On a thread, the timer fires however busy the mapping is, and even if the worker has died.
  const watchdog = `setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${LIMITS.seconds * 1000})`;
  new Worker(watchdog, { eval: true }).unref();

  const input = (await json(process.stdin)) as PreviewInput;
  process.stdout.write(JSON.stringify(await runPreview(input)));
}
