// Runs that call no store: they map what earlier runs have kept.
import { type Database, pageTable, type Reject, rejectTable } from '@shelfsync/database';
import type { Connection } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { Tally } from '../write/tally.ts';
import { writePage } from '../write/write-page.ts';
import { Journal } from './journal.ts';
import type { RunOptions, RunResult } from './options.ts';
import { mappingNamed } from './read-pass.ts';
import { noteFingerprint } from './sync-connection.ts';

const REJECTS_A_COMMIT = 100;

/** Maps a connection's rejects again, or those that `only` picks, with the mapping as it is now. */
export function retryRejects(
  database: Database,
  connection: Connection,
  options: RunOptions & { readonly only?: (reject: Reject) => boolean } = {},
): Promise<RunResult> {
  return Journal.keep(database, connection, 'retry', options, async (journal) => {
    await journal.prepareTables();
    const orderBy = ['page', 'position'] as const;
    const all = await database.find(rejectTable, {
      where: { connection: connection.name },
      orderBy,
    });
    const rejects = all.filter(options.only ?? (() => true));
    journal.run.total = rejects.length;

    for (let from = 0; from < rejects.length; from += REJECTS_A_COMMIT) {
      await journal.commit(async (target, state) => {
        const tally = new Tally();
        for (const reject of rejects.slice(from, from + REJECTS_A_COMMIT)) {
          const parameters = { ...reject.parameters, ...connection.parameters };
          noteFingerprint(state, connection, parameters);
          await target.rows.remove(rejectTable, [reject]);
          const mapping = mappingNamed(connection, reject.mapping);
          const origin = { ...reject, parameters, at: reject };
          tally.add(await writePage(target, mapping, JSON.parse(reject.payload), origin));
        }
        return tally;
      });
    }
  });
}

/** Maps the kept pages again with the mapping as it is now. Each record gets its latest version. */
export function reprocessMessages(
  database: Database,
  connection: Connection,
  options: RunOptions = {},
): Promise<RunResult> {
  return Journal.keep(database, connection, 'reprocess', options, async (journal) => {
    await journal.prepareTables();
    const where = { connection: connection.name };
    const withoutPayload = pageTable.fields.filter(({ name }) => pageTable.key.includes(name));
    const pages = await database.find({ ...pageTable, fields: withoutPayload }, { where });
    if (pages.length === 0) {
      const remedy =
        options.history?.bodies === 'all'
          ? 'Sync it with --full first.'
          : 'Set "history: { bodies: all }" in the config, and sync with --full.';
      throw new SyncError('NOTHING_SAVED', `No responses are kept for it. ${remedy}`);
    }
    for (const key of pages) {
      await journal.commit(async (target, state) => {
        const [page] = await target.rows.select(pageTable, pageTable.key, [key]);
        if (!page) return undefined;
        const parameters = { ...page.parameters, ...connection.parameters };
        noteFingerprint(state, connection, parameters);
        await target.rows.removeWhere(rejectTable, { where: { ...where, page: page.page } });
        const mapping = mappingNamed(connection, page.mapping);
        const origin = { ...page, parameters, saved: true };
        return writePage(target, mapping, JSON.parse(page.payload), origin);
      });
    }
  });
}
