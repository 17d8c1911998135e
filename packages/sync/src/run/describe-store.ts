import type { Context, Store } from '@shelfsync/connector-kit';
import { HttpError } from '@shelfsync/http';
import type { ActiveRun } from './active-run.ts';

export interface Described {
  /** The answer to `describe`, or the store's refusal of it. */
  store?: Store | HttpError;
}

/** The streams of a session ask only once. */
export async function describeStore(
  run: ActiveRun,
  context: Context,
  session: Described,
): Promise<Store> {
  session.store ??= await run.connection.connector.describe(context).catch((error: unknown) => {
    if (error instanceof HttpError) return error;
    throw error;
  });
  if (session.store instanceof HttpError) throw session.store;
  return session.store;
}
