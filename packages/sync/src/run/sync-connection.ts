import {
  type ConnectionState,
  type Database,
  ledgerTable,
  type Pass,
  rejectTable,
} from '@shelfsync/database';
import type { Json } from '@shelfsync/mapping';
import type { Connection } from '../connection.ts';
import { createContext } from '../context.ts';
import { digestOf } from '../write/identify.ts';
import type { Target } from '../write/row-store.ts';
import { checkStore } from './check-store.ts';
import { choosePass } from './choose-pass.ts';
import { endPass } from './end-pass.ts';
import { Journal } from './journal.ts';
import type { RunResult, SyncOptions } from './options.ts';
import { commitPages, passOf, type Reading } from './read-pass.ts';

/** Brings the tables in line with one store. A failure is told in the result, not thrown. */
export function syncConnection(
  database: Database,
  connection: Connection,
  options: SyncOptions = {},
): Promise<RunResult> {
  return Journal.keep(database, connection, options.mode ?? 'full', options, async (journal) => {
    await journal.prepareTables();
    const reading = await meetStore(journal, options);
    const { mode, checkpoint } = passOf(journal.state);
    await runPass(reading, options);
    if (mode === 'full' && checkpoint !== undefined) await catchUp(reading, options);
  });
}

/** Fetch, map, assign keys and commit, page by page; then mark what is gone. */
async function runPass(reading: Reading, options: SyncOptions): Promise<void> {
  const { connector } = reading.journal.connection;
  const { since, checkpoint } = passOf(reading.journal.state);
  const context = { ...reading.context, checkpoint };
  const pages =
    since !== undefined && connector.changes
      ? connector.changes(context, since)
      : connector.scan(context);
  await commitPages(reading, pages);
  await endPass(reading, options.allowMassDelete ?? false);
}

/** Asks the store what it is, makes sure that it is the right one, and starts or resumes a pass. */
async function meetStore(journal: Journal, options: SyncOptions): Promise<Reading> {
  const { connection, clock, secrets, run } = journal;
  const calls = new AbortController();
  journal.signal.addEventListener('abort', () => calls.abort(journal.signal.reason));
  journal.signal.throwIfAborted();
  const context = createContext(connection, {
    clock,
    secrets,
    signal: calls.signal,
    transport: options.transport,
    warn: (text) => journal.warn(text),
    onMessage: (message) => journal.note(message),
    onWait: (wait) => options.onEvent?.({ type: 'wait', wait }),
  });
  const store = await connection.connector.describe(context);
  const parameters = { ...store.parameters, ...connection.parameters };

  await journal.commit(async (target, state) => {
    if (!options.acceptStore) await checkStore(target.rows, state, store);
    if (state.storeId !== store.id) {
      Object.assign(state, { storeId: store.id, watermark: null, pass: null });
    }
    noteFingerprint(state, connection, parameters);
    if (options.restart) delete state.pass?.checkpoint;
    if (options.since) Object.assign(state, { watermark: options.since, pass: null });
    const asked = options.since ? 'incremental' : options.mode;
    const { mode, reason, resumes } = choosePass({
      connection,
      state,
      store,
      asked,
      now: clock.now(),
    });
    Object.assign(run, { mode, reason, total: mode === 'full' ? (store.count ?? null) : null });
    if (resumes) resumes.stalls++;
    else await startPass(journal, target, state, mode, context.client.serverTime);
    if (asked === 'full') passOf(state).asked = true;
    return undefined;
  });

  const { keepsResponses = options.history?.bodies === 'all' } = options;
  const [mapping, ...others] = connection.mappings.values();
  const keysRead = (source: string) => (others.length > 0 ? undefined : mapping?.keysRead(source));
  return {
    journal,
    context: { ...context, store, keysRead, keepsResponses },
    parameters,
    countedFrom: passOf(journal.state).firstPage,
    abort: () => calls.abort(),
  };
}

/** Rows that another mapping wrote are out of date, wherever they are, so a whole scan is due. */
export function noteFingerprint(
  state: ConnectionState,
  { mappings }: Connection,
  parameters: Readonly<Record<string, Json | undefined>>,
): void {
  const fingerprint = digestOf([
    [...mappings].map(([name, mapping]) => [name, mapping.fingerprint]).sort(),
    Object.keys(parameters)
      .sort()
      .map((name) => [name, parameters[name]]),
  ]);
  if (state.fingerprint === fingerprint) return;
  Object.assign(state, { fingerprint, scannedAt: null, pass: null });
}

async function startPass(
  { connection, clock }: Journal,
  { rows }: Target,
  state: ConnectionState,
  mode: Pass['mode'],
  storeTime: number | undefined,
): Promise<void> {
  const where = { connection: connection.name, deleted: false };
  // A pass that was refused for deleting too much must not be outweighed by what it added.
  const known = state.pass?.known || (await rows.count(ledgerTable, { where }));
  const firstPage = state.page + 1;
  state.pass = {
    mode,
    startedAt: clock.now(),
    storeTime,
    firstPage,
    known,
    deleted: [],
    stalls: 0,
  };
  if (mode === 'full') return;
  const from = Math.min(Date.parse(state.watermark ?? ''), storeTime ?? Number.POSITIVE_INFINITY);
  state.pass.since = new Date(from - connection.overlapMs).toISOString().replace(/\.\d+/, '');
}

/**
 * A resumed scan read its first pages some time ago. This reads what has changed since, and if the
 * store turns out to have moved, scans it again for the changes that move no timestamp.
 */
async function catchUp(reading: Reading, options: SyncOptions): Promise<void> {
  const { journal, context } = reading;
  const changes = () => {
    const { created, updated, deleted } = journal.total.counts;
    return created + updated + deleted;
  };
  const pass = async (mode: Pass['mode']) => {
    await journal.commit(async (target, state) => {
      await startPass(journal, target, state, mode, context.client.serverTime);
      return undefined;
    });
    await runPass(reading, options);
  };

  const before = changes();
  if (journal.connection.connector.changes && journal.state.watermark) await pass('incremental');
  let known = 0;
  await journal.commit(async ({ connection, rows }) => {
    known = await rows.count(ledgerTable, { where: { connection, deleted: false } });
    // The store's count includes the records that were never stored.
    known += await rows.count(rejectTable, { where: { connection } });
    return undefined;
  });
  if (changes() > before || known > (context.store.count ?? known)) await pass('full');
}
