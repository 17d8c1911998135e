// What follows when a stream's `since` or `personalData` is first set, or changed.
import { type StreamSetup, type StreamState, streamSetupTable } from '@shelfsync/database';
import type { ConnectionStream } from '../connection.ts';
import { setPersonalFields } from '../personal-data.ts';
import { ChangeSet } from '../write/change-set.ts';
import type { RowReader } from '../write/row-store.ts';
import { Tally } from '../write/tally.ts';
import type { ActiveRun } from './active-run.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
const BATCH_SIZE = 1_000;

/** What the stream's last run left, or for its first, the settings as they are now. */
export async function readSetup(
  { connection, stream }: ActiveRun,
  rows: RowReader,
): Promise<StreamSetup> {
  const key = { connection: connection.name, stream: stream.name };
  const [stored] = await rows.select(streamSetupTable, streamSetupTable.key, [key]);
  const { personalData } = stream;
  return (
    stored ?? {
      ...key,
      since: null,
      defaultSince: null,
      personalData,
      rereadAt: null,
      incompleteIds: [],
    }
  );
}

/** With the settings of this run. */
export function nextSetup(
  { historyDays, since, personalData }: ConnectionStream,
  before: StreamSetup,
  now: number,
): StreamSetup {
  if (historyDays === undefined) return { ...before, personalData };
  const defaultSince =
    before.defaultSince ?? new Date(now - historyDays * DAY_MS).toISOString().replace(/\.\d+/, '');
  return { ...before, since: since ?? defaultSince, defaultSince, personalData };
}

/** Has the stream scan again if it now reads more than it did, and says why. */
export function noteSetup(
  state: StreamState,
  before: StreamSetup,
  setup: StreamSetup,
): string | undefined {
  // A checkpoint is a place in a list that the old time filtered.
  if (before.since !== setup.since) delete state.pass?.checkpoint;

  const isEarlier = Date.parse(setup.since ?? '') < Date.parse(before.since ?? '');
  if (!isEarlier && (before.personalData || !setup.personalData)) return undefined;
  Object.assign(state, { scannedAt: null, pass: null });
  return isEarlier ? 'since was moved earlier' : 'personalData was turned on';
}

/** Also reaches the records that no pass will read again. */
export async function clearPersonalData(run: ActiveRun): Promise<void> {
  const { connection, rows } = run.context;
  const written = [...run.stream.mappings.values()].flatMap(({ nodes }) =>
    nodes.map(({ table }) => table),
  );
  for (const table of new Set(written)) {
    if (!table.key.includes('connection') || !table.fields.some(({ personal }) => personal))
      continue;
    const fields = table.fields.filter(({ name }) => table.key.includes(name));
    const keys = await rows.find({ ...table, fields }, { where: { connection } });
    for (let at = 0; at < keys.length; at += BATCH_SIZE) {
      await run.commit(async (context) => {
        const changes = new ChangeSet(context.rows, context.tables);
        const tracked = keys.slice(at, at + BATCH_SIZE).map((key) => changes.row(table.name, key));
        await changes.read();
        for (const row of tracked) row.patch(setPersonalFields(row.table, {}, null));
        const tally = new Tally();
        await changes.write(tally);
        return tally;
      });
    }
  }
}
