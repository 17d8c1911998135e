import {
  type ConnectionState,
  connectionTable,
  type Run,
  runTable,
  type StreamState,
  streamTable,
} from '@shelfsync/database';
import type { Connection, ConnectionStream } from '../connection.ts';
import type { RowReader, RowStore } from '../write/row-store.ts';

const NOTHING_READ = { runId: 0, fingerprint: null, watermark: null, scannedAt: null, pass: null };

export async function readConnectionState(
  rows: RowReader,
  connection: string,
): Promise<ConnectionState> {
  const [state] = await rows.select(connectionTable, ['connection'], [{ connection }]);
  return (
    state ?? {
      ...NOTHING_READ,
      connection,
      storeId: null,
      storeTraits: null,
      isUpgraded: true,
      page: 0,
    }
  );
}

export async function readStreamState(
  rows: RowReader,
  connection: Connection,
  stream: ConnectionStream,
): Promise<StreamState> {
  const key = { connection: connection.name, stream: stream.name };
  const [state] = await rows.select(streamTable, streamTable.key, [key]);
  const declared = {
    isEnabled: true,
    isOptional: stream.optional === true,
    mappings: [...stream.mappings.keys()],
  };
  return {
    ...key,
    ...NOTHING_READ,
    scannedFrom: 0,
    identity: null,
    refresh: null,
    ...state,
    ...declared,
  };
}

export async function reservePage(rows: RowStore, connection: string): Promise<number> {
  const state = await readConnectionState(rows, connection);
  await rows.upsert(connectionTable, [{ ...state, page: state.page + 1 }]);
  return state.page + 1;
}

/** Makes the run the one that may commit to its stream, and reserves its first page. */
export async function assignStream(
  rows: RowStore,
  connection: Connection,
  stream: ConnectionStream,
  { id: runId, mode }: Pick<Run, 'id' | 'mode'>,
): Promise<number> {
  const assigned = mode === 'refresh' ? { refresh: { runId, ids: [] } } : { runId };
  await splitFormat1State(rows, connection);
  const states: StreamState[] = [];
  for (const each of connection.streams) {
    const state = await readStreamState(rows, connection, each);
    states.push(each.name === stream.name ? { ...state, ...assigned } : state);
  }
  await rows.updateWhere(
    streamTable,
    { where: { connection: connection.name } },
    { isEnabled: false },
  );
  await rows.upsert(streamTable, states);
  return reservePage(rows, connection.name);
}

/** This cannot be part of the migration, since only the config knows a connection's streams. */
async function splitFormat1State(rows: RowStore, connection: Connection): Promise<void> {
  const earlier = await readConnectionState(rows, connection.name);
  const { runId, fingerprint, watermark, scannedAt, pass } = earlier;
  const streams = connection.streams.filter(({ optional }) => !optional);
  if (runId === 0 || !streams[0]) return;

  const [only, ...others] = streams.flatMap(({ mappings }) => [...mappings.keys()]);
  const known = pass && only && others.length === 0 ? { [only]: pass.known } : {};
  const moved = pass && { ...pass, known, deleted: pass.deleted.map((id) => ({ id })) };
  for (const stream of streams) {
    const state = await readStreamState(rows, connection, stream);
    await rows.upsert(streamTable, [{ ...state, fingerprint, watermark, scannedAt, pass: moved }]);
  }
  const where = { connection: connection.name, stream: null };
  await rows.updateWhere(runTable, { where }, { stream: streams[0].name });
  await rows.upsert(connectionTable, [{ ...earlier, ...NOTHING_READ }]);
}
