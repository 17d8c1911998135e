import type { Reject, Run } from '@shelfsync/database';
import { retryRejects } from '@shelfsync/sync';
import { PageError } from './request.ts';
import { connectionNamed, type Services } from './services.ts';

/** Retries a connection's rejects, and returns the stored run. */
export async function retry(
  services: Services,
  name: string | undefined,
  only?: (reject: Reject) => boolean,
): Promise<Run> {
  const connection = connectionNamed(services, name);
  if (!connection) throw new PageError(404, 'The config has no such connection.');
  const { database, config, log, signal } = services;
  const run = await retryRejects(database, connection, { only, history: config.history, signal });
  if (run.id === 0) throw new PageError(409, run.error ?? 'The retry could not start.');
  const { id: runId, status, counts } = run;
  log.info({ connection: name, runId, status, counts }, 'retried rejects');
  return run;
}
