import { describeFailure } from '@shelfsync/config/errors';
import type { Scheduler } from '@shelfsync/console';
import type { Database } from '@shelfsync/database';
import { type Connection, ConnectionSubscriptions, createContext } from '@shelfsync/sync';
import type { Log } from './log.ts';
import { pause } from './timeouts.ts';

const INTERVAL_MS = 15 * 60_000;
const RETRY_MS = 60_000;

interface Options {
  readonly database: Database;
  readonly scheduler: Pick<Scheduler, 'syncNow'>;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Stores drop or disable a subscription after failures. This restores them until the signal aborts. */
export async function watchSubscriptions(
  connections: readonly Connection[],
  options: Options,
): Promise<void> {
  const { signal } = options;
  await Promise.all(
    connections.map(async (connection) => {
      while (connection.webhooks && !signal.aborted) {
        const isChecked = await restoreSubscriptions(connection, options);
        await pause(isChecked ? INTERVAL_MS : RETRY_MS, signal);
      }
    }),
  );
}

/** Says whether the check reached its end. */
async function restoreSubscriptions(
  connection: Connection,
  { database, scheduler, log: parent, signal }: Options,
): Promise<boolean> {
  const store = connection.connector.webhooks?.subscriptions;
  if (!store) return true;
  const log = parent.child({ connection: connection.name });
  const context = createContext(connection, { signal });
  try {
    const changes = await new ConnectionSubscriptions(
      database,
      connection,
      store,
      context,
    ).restore();
    for (const { topic, action, reason } of changes) {
      if (action === 'refused') log.warn({ topic, error: reason }, `cannot subscribe to ${topic}`);
      if (action === 'removed') log.info({ topic }, `unsubscribed from ${topic}`);
    }
    const topics = changes
      .filter(({ action }) => action === 'created' || action === 'replaced')
      .map(({ topic }) => topic);
    if (topics.length === 0) return true;
    log.warn({ topics }, `restored webhooks, and will sync what was missed: ${topics.join(', ')}`);
    await scheduler.syncNow(connection.name);
    return true;
  } catch (error) {
    const message = context.client.secrets.mask(describeFailure(error).message);
    if (!signal.aborted) log.warn({ error: message }, 'its webhooks could not be checked');
    return false;
  }
}
