// Runs that call no store: they map what earlier runs have kept.
import {
  type Database,
  pageTable,
  type Reject,
  rejectTable,
  type SavedPage,
  type StoredTable,
} from '@shelfsync/database';
import type { Connection } from '../connection.ts';
import { SyncError } from '../errors.ts';
import type { Origin } from '../rules.ts';
import { type FetchedPage, storePages } from '../store-pages.ts';
import { NO_PAYLOAD } from '../write/mark-deleted.ts';
import { ActiveRun } from './active-run.ts';
import type { RunOptions } from './options.ts';
import { noteIncomplete } from './read-again.ts';
import { type RunResult, runStreams } from './result.ts';
import { noteFingerprint } from './start-reading.ts';
import { mappingNamed } from './sync-pages.ts';

/** Maps a connection's rejects again, or those that `only` picks, with the mapping as it is now. */
export function retryRejects(
  database: Database,
  connection: Connection,
  options: RunOptions & { readonly only?: (reject: Reject) => boolean } = {},
): Promise<RunResult> {
  return mapKept(database, connection, 'retry', rejectTable, options, async function* (run) {
    const all = await database.find(rejectTable, {
      where: { connection: connection.name },
      orderBy: ['page', 'position'],
    });
    const rejects = all.filter(
      (it) =>
        run.stream.mappings.has(it.mapping) &&
        it.payload !== NO_PAYLOAD &&
        (options.only?.(it) ?? true),
    );
    run.run.total = rejects.length;
    for (const reject of rejects) yield keptPage(run, reject, { at: reject });
  });
}

/** Maps the kept pages again with the mapping as it is now. Each record gets its latest version. */
export function reprocessMessages(
  database: Database,
  connection: Connection,
  options: RunOptions = {},
): Promise<RunResult> {
  return mapKept(database, connection, 'reprocess', pageTable, options, async function* (run) {
    const fields = pageTable.fields.filter(({ name }) => name !== 'payload');
    const all = await database.find(
      { ...pageTable, fields },
      { where: { connection: connection.name } },
    );
    const keys = all.filter(({ mapping }) => run.stream.mappings.has(mapping));
    if (keys.length === 0) {
      const remedy =
        options.history?.bodies === 'all'
          ? 'Sync it with --full first.'
          : 'Set "history: { bodies: all }" in the config, and sync with --full.';
      throw new SyncError('NOTHING_SAVED', `No responses are kept for it. ${remedy}`);
    }
    for (const key of keys) {
      for (const page of await database.select(pageTable, pageTable.key, [key]))
        yield keptPage(run, page, { saved: true });
    }
  });
}

/** Runs each stream that has something kept in the table, or the first if none has. */
async function mapKept(
  database: Database,
  connection: Connection,
  mode: 'retry' | 'reprocess',
  table: StoredTable<SavedPage>,
  options: RunOptions,
  pagesOf: (run: ActiveRun) => AsyncIterable<FetchedPage>,
): Promise<RunResult> {
  const fields = table.fields.filter(({ name }) => name === 'mapping' || table.key.includes(name));
  const kept = await database.find(
    { ...table, fields },
    { where: { connection: connection.name } },
  );
  const having = connection.streams.filter(({ mappings }) =>
    kept.some(({ mapping }) => mappings.has(mapping)),
  );
  const streams = (having.length > 0 ? having : connection.streams.slice(0, 1)).map(
    ({ name }) => name,
  );
  return runStreams(connection, { streams, ...options }, (stream) =>
    ActiveRun.withRun(database, connection, stream, mode, options, (run) =>
      storePages(run, pagesOf(run)),
    ),
  );
}

function keptPage(run: ActiveRun, kept: SavedPage, how: Pick<Origin, 'at' | 'saved'>): FetchedPage {
  const parameters = { ...kept.parameters, ...run.connection.parameters };
  return {
    mapping: mappingNamed(run.stream, kept.mapping),
    document: JSON.parse(kept.payload),
    origin: { ...kept, parameters, ...how },
    async onCommit({ connection, rows }, state, { isFirst }) {
      noteFingerprint(run, state, parameters);
      if (!isFirst) return;
      const where = { connection, page: kept.page, path: how.at?.path };
      await noteIncomplete(run, rows, await rows.find(rejectTable, { where }));
      await rows.removeWhere(rejectTable, { where });
    },
  };
}
