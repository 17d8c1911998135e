import { bold, cyan } from '@shelfsync/output';
import { createLog, startWorker } from '@shelfsync/worker';
import { withShutdownTimeout } from '@shelfsync/worker/timeouts';
import type { Invocation, Outcome } from '../../action.ts';
import { startScenario } from './scenario.ts';

const CHANGE_EVERY_MS = 7000;
const BANNER = 'This is a demo. The stores are simulated, and change every few seconds.';

export async function serveDemo(
  invocation: Invocation,
  folder: string,
  port: number,
): Promise<Outcome> {
  const url = await withShutdownTimeout(invocation.signal, () => serve(invocation, folder, port));
  return { json: { url: url ?? null } };
}

async function serve(
  { out, err, json, signal }: Invocation,
  folder: string,
  port: number,
): Promise<string> {
  const screen = json ? err : out;
  screen.line('Starting three simulated stores, and giving them a short history…');
  const { config, change, close } = await startScenario(folder, signal);
  const timer = setInterval(change, CHANGE_EVERY_MS);
  try {
    const log = createLog(err, { level: 'error', json });
    const options = { config, port, host: '127.0.0.1', signal, log, banner: BANNER };
    const { url, stopped } = await startWorker(options);
    screen.line();
    screen.line('The console is at ', bold(url));
    screen.line(
      'Commands work on the same data: ',
      cyan(`shelfsync status --config "${config.file}"`),
    );
    screen.line('Press Ctrl-C to stop.');
    await stopped;
    return url;
  } finally {
    clearInterval(timer);
    await close();
  }
}
