import type { Store } from '@shelfsync/connector-kit';
import { connectionTable, type StreamState, streamTable } from '@shelfsync/database';
import { SyncError } from '../errors.ts';
import type { RowStore } from '../write/row-store.ts';
import { readConnectionState } from './stream-state.ts';

/** Ids mean something within one store only, so a mix-up would overwrite or double every item. */
export async function checkStore(
  rows: RowStore,
  state: StreamState,
  store: Store,
  isAccepted: boolean,
): Promise<void> {
  const { connection } = state;
  const { storeId, storeTraits } = await readConnectionState(rows, connection);
  if (storeId !== store.id) {
    const isSame = storeId !== null && store.isSameAs?.({ id: storeId, traits: storeTraits });
    if (!isAccepted && !isSame) await refuseOtherStore(rows, connection, storeId, store);
    const unread = { watermark: null, pass: null, refresh: null };
    Object.assign(state, unread);
    // A run of another stream that is under way read the store as it was, and may not commit.
    if (storeId !== null)
      await rows.updateWhere(streamTable, { where: { connection } }, { ...unread, runId: 0 });
  }
  await rows.update(connectionTable, [
    { connection, storeId: store.id, storeTraits: store.traits ?? null },
  ]);
}

async function refuseOtherStore(
  rows: RowStore,
  connection: string,
  storeId: string | null,
  store: Store,
): Promise<void> {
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
