import { UsageError } from '@shelfsync/config/errors';
import { withShutdownTimeout } from '@shelfsync/worker/timeouts';
import type { Invocation, Outcome } from '../../action.ts';

interface Options {
  readonly port: number;
  readonly host: string;
  readonly webhookPort?: number;
  readonly webhookHost?: string;
  readonly logLevel: string;
}

export async function worker(invocation: Invocation, options: Options): Promise<Outcome> {
  // Node would take an empty host for every address of the machine.
  if (options.host.trim() === '') throw new UsageError('--host is empty. Give an address.');
  if (options.webhookHost?.trim() === '')
    throw new UsageError('--webhook-host is empty. Give an address.');
  if (options.webhookHost !== undefined && options.webhookPort === undefined) {
    throw new UsageError('--webhook-host needs --webhook-port.');
  }
  // The signal handlers are set before anything heavy loads, so that an early SIGTERM exits 0 too.
  const url = await withShutdownTimeout(invocation.signal, () => serve(invocation, options));
  return { json: { url: url ?? null } };
}

async function serve(invocation: Invocation, { logLevel, ...addresses }: Options): Promise<string> {
  const { configFile, err, json, signal } = invocation;
  const { loadConfig } = await import('@shelfsync/config');
  const { createLog, startWorker } = await import('@shelfsync/worker');

  const config = await loadConfig({ file: configFile });
  const log = createLog(err, { level: logLevel, json });
  const { url, stopped } = await startWorker({ ...addresses, config, signal, log });
  await stopped;
  return url;
}
