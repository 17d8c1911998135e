import type { Store } from '@shelfsync/connector-kit';
import { type ConnectionState, connectionTable } from '@shelfsync/database';
import { SyncError } from '../errors.ts';
import type { RowStore } from '../write/row-store.ts';

/** Ids mean something within one store only, so a mix-up would overwrite or double every item. */
export async function checkStore(
  rows: RowStore,
  { connection, storeId }: ConnectionState,
  store: Store,
): Promise<void> {
  if (storeId === store.id) return;
  if (storeId !== null) {
    throw new SyncError(
      'WRONG_STORE',
      `It was synced from the store ${storeId}, but now points at another store, ${store.id}. ` +
        'Give the new store a connection name of its own. If it is the same catalogue with the ' +
        `same ids, run "shelfsync sync ${connection} --accept-store" once.`,
    );
  }
  const [other] = await rows.find(connectionTable, { where: { storeId: store.id } });
  if (!other) return;
  throw new SyncError(
    'WRONG_STORE',
    `The store ${store.id} is already synced as the connection ${other.connection}. ` +
      `If that was renamed, add "renamedFrom: ${other.connection}" to ${connection}. ` +
      `To sync the store twice, run "shelfsync sync ${connection} --accept-store" once.`,
  );
}
