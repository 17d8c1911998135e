import { type Database, ledgerTable, type Pass, rejectTable } from '@shelfsync/database';

import type { Connection, ConnectionStream } from '../connection.ts';
import { Overlay } from '../write/overlay.ts';
import { ActiveRun } from './active-run.ts';
import { endPass, ofOtherStreams } from './end-pass.ts';
import type { SyncOptions } from './options.ts';
import { readAgain } from './read-again.ts';
import { type RunResult, type StreamResult, selectStreams, sumUp } from './result.ts';
import { RunQueue } from './run-queue.ts';
import { newPass, resumeOrStartPass } from './start-pass.ts';
import { createSession, type Reading, type Session, startReading } from './start-reading.ts';
import { syncPages } from './sync-pages.ts';
import { watchSources } from './watch-sources.ts';

/** Brings the tables in line with one store. A failure is told in the result, not thrown. */
export async function syncConnection(
  database: Database,
  connection: Connection,
  options: SyncOptions = {},
): Promise<RunResult> {
  const session = createSession();
  const shared = { ...options, overlay: new Overlay(database) };
  const { queue = new RunQueue(options) } = options;
  const results = await queue.add(connection, selectStreams(connection, options), (stream, place) =>
    syncStream(database, connection, stream, session, { ...shared, place }),
  );
  return sumUp(connection, results);
}

/** A run that cannot begin early, as when its stream is locked, is tried again in its turn. */
export async function syncStream(
  database: Database,
  connection: Connection,
  stream: ConnectionStream,
  session: Session,
  options: SyncOptions,
): Promise<StreamResult> {
  const { place } = options;
  if (place?.isEarly()) {
    const early = await runStream(database, connection, stream, session, {
      ...options,
      lockWaitMs: 0,
    });
    if (early.id > 0 && early.errorCode !== 'SUPERSEDED') return early;
    await place.waitFor('ended');
  }
  return runStream(database, connection, stream, session, options);
}

function runStream(
  database: Database,
  connection: Connection,
  stream: ConnectionStream,
  session: Session,
  options: SyncOptions,
): Promise<StreamResult> {
  return ActiveRun.withRun(
    database,
    connection,
    stream,
    options.mode ?? 'full',
    options,
    async (run) => {
      options.place?.reach('recorded');
      const reading = await startReading(run, options, session, resumeOrStartPass);
      const { mode, checkpoint } = reading.passOf(run.state);
      await runPass(reading);
      if (mode === 'full' && checkpoint !== undefined) await catchUp(reading);
    },
  );
}

async function runPass(reading: Reading): Promise<void> {
  const { stream, state } = reading.run;
  const { since, checkpoint } = reading.passOf(state);
  // A recorded scan must make the same calls whatever the runs before it noted.
  const isAfresh = reading.options.restart && since === undefined;
  const bookmark = isAfresh ? undefined : (state.bookmark ?? undefined);
  const context = { ...reading.context, checkpoint, bookmark };
  const changes = since === undefined ? undefined : stream.changes?.(context, since);
  const pages = changes ?? stream.scan(context);
  // A source may have matched in the part of the store that this run does not read.
  const isWhole = !changes && checkpoint === undefined;
  await syncPages(reading, isWhole ? watchSources(reading.run, pages) : pages);
  await readAgain(reading);
  if ((await endPass(reading)) === 'done') return;
  Object.assign(reading.run.run, { mode: 'full', reason: 'a new record may replace a stored one' });
  await runNewPass(reading, 'full');
}

async function runNewPass(reading: Reading, mode: Pass['mode']): Promise<void> {
  await reading.run.commit(async (context, state) => {
    state.pass = await newPass(reading, context, state, mode);
    return undefined;
  });
  await runPass(reading);
}

/**
 * A resumed scan read its first pages some time ago. This reads what has changed since, and if the
 * store turns out to have moved, scans it again for the changes that move no timestamp.
 */
async function catchUp(reading: Reading): Promise<void> {
  const { run, info } = reading;
  const changes = () => {
    const { created, updated, deleted } = run.total.counts;
    return created + updated + deleted;
  };

  const before = changes();
  if (run.stream.changes && run.state.watermark) await runNewPass(reading, 'incremental');

  const { connection, rows } = run.context;
  const except = ofOtherStreams(run);
  // The store's count includes the records that were never stored.
  const known =
    (await rows.count(ledgerTable, { where: { connection, deleted: false }, except })) +
    (await rows.count(rejectTable, { where: { connection }, except }));
  if (changes() > before || known > (info.count ?? known)) await runNewPass(reading, 'full');
}
