import type { Context, Store } from '@shelfsync/connector-kit';
import { HttpError } from '@shelfsync/http';
import type { ActiveRun } from './active-run.ts';
import type { SyncOptions } from './options.ts';
import { readConnectionState } from './stream-state.ts';

export interface Described {
  /** The answer to `describe`, or the store's refusal of it. */
  store?: Store | HttpError;
  /** Settles once the last stream that asked has its answer. */
  asking?: Promise<unknown>;
}

/** The streams of a session ask only once, and not at all if the first can confirm the known store. */
export function describeStore(
  run: ActiveRun,
  context: Context,
  session: Described,
): Promise<Store> {
  const ask = () => askStore(run, context, session);
  const store = session.asking?.then(ask, ask) ?? ask();
  session.asking = store;
  return store;
}

async function askStore(run: ActiveRun, context: Context, session: Described): Promise<Store> {
  const confirmed = session.store ? undefined : await confirmStore(run, context);
  if (confirmed) return confirmed;

  session.store ??= await run.connection.connector.describe(context).catch((error: unknown) => {
    if (error instanceof HttpError) return error;
    throw error;
  });
  if (session.store instanceof HttpError) throw session.store;
  // Parameters that only some of its runs had would look like a changed mapping.
  return run.stream.confirmStore ? { ...session.store, parameters: undefined } : session.store;
}

async function confirmStore(run: ActiveRun, context: Context): Promise<Store | undefined> {
  // A recording must hold all the calls that its replay into an empty database makes.
  if (!run.stream.confirmStore || (run.options as SyncOptions).restart) return undefined;
  const { storeId, storeTraits } = await readConnectionState(run.context.rows, run.connection.name);
  if (storeId === null) return undefined;
  return run.stream.confirmStore(context, { id: storeId, traits: storeTraits });
}
