import type { ReadContext, Store, StreamInfo } from '@shelfsync/connector-kit';
import {
  MAIN_STREAM,
  type Pass,
  type StreamSetup,
  type StreamState,
  streamSetupTable,
} from '@shelfsync/database';
import type { Account } from '@shelfsync/http';
import type { Json, Mapping } from '@shelfsync/mapping';
import { createContext } from '../context.ts';
import { digestOf } from '../map/identify.ts';
import type { WriteContext } from '../rules.ts';
import type { ActiveRun } from './active-run.ts';
import { checkStore } from './check-store.ts';
import { type Described, describeStore } from './describe-store.ts';
import type { SyncOptions } from './options.ts';
import { clearPersonalData, nextSetup, noteSetup, readSetup } from './stream-settings.ts';

type ParameterValues = Readonly<Record<string, Json | undefined>>;

/** What the streams of one connection share while they sync together. */
export interface Session extends Described {
  readonly account: Account;
  /** What each stream has learnt of the store, for its later runs in this session. */
  readonly streams: Map<string, { readonly store: Store; readonly info: StreamInfo }>;
}

export function createSession(account: Account = {}): Session {
  return { account, streams: new Map() };
}

/** A run whose store has described itself. */
export interface Reading {
  readonly run: ActiveRun;
  readonly options: SyncOptions;
  readonly context: Omit<ReadContext, 'checkpoint'>;
  readonly info: StreamInfo;
  readonly parameters: Readonly<Record<string, Json>>;
  /** The first page of the run's first pass. */
  countedFrom: number;
  /** Why the connector thinks that it may have left records out. */
  doubt?: string | undefined;
  /** The pass under way. */
  passOf(state: StreamState): Pass;
  /** Ends any call in flight. */
  abort(): void;
}

/** Asks the store what it is, and if it is the right one, commits what `start` does. */
export async function startReading(
  run: ActiveRun,
  options: SyncOptions,
  session: Session,
  start: (reading: Reading, context: WriteContext, state: StreamState) => Promise<void>,
): Promise<Reading> {
  const { reading, before, setup } = await openReading(run, options, session);
  await options.place?.waitFor('checked', run.signal);
  if (before.personalData && !setup.personalData) await clearPersonalData(run);
  await run.commit(async (writing, state) => {
    await checkStore(writing.rows, state, reading.context.store, options.acceptStore === true);
    noteFingerprint(run, state, reading.parameters);
    const reason = noteSetup(state, before, setup);
    await writing.rows.upsert(streamSetupTable, [setup]);
    await start(reading, writing, state);
    if (reason && run.run.mode === 'full') run.run.reason = reason;
    return undefined;
  });
  options.place?.reach('checked');
  return reading;
}

/** Asks the store what it is, and writes nothing. Gives the stream's last setup and its next too. */
export async function openReading(
  run: ActiveRun,
  options: SyncOptions,
  session: Session,
): Promise<{ reading: Reading; before: StreamSetup; setup: StreamSetup }> {
  const { connection, stream, clock, secrets } = run;
  const calls = new AbortController();
  run.signal.addEventListener('abort', () => calls.abort(run.signal.reason));
  run.signal.throwIfAborted();
  const context = createContext(connection, {
    clock,
    secrets,
    signal: calls.signal,
    account: session.account,
    transport: options.transport,
    warn: (text) => run.warn(text),
    onMessage: (message) => run.note(message),
    onWait: (wait) => options.onEvent?.({ type: 'wait', wait }),
  });
  const known = session.streams.get(stream.name);
  const store = known?.store ?? (await describeStore(run, context, session));
  const before = await readSetup(run, run.context.rows);
  const setup = nextSetup(stream, before, context.client.serverTime ?? store.time ?? clock.now());
  const own = {
    ...context,
    stream: { since: setup.since ?? undefined, personalData: setup.personalData },
  };
  const info =
    known?.info ?? (await stream.describe?.(own)) ?? (stream.name === MAIN_STREAM ? store : {});
  session.streams.set(stream.name, { store, info });

  const { keepsResponses = options.history?.bodies === 'all' } = options;
  const [mapping, ...others] = stream.mappings.values();
  const keysRead = (source: string) => (others.length > 0 ? undefined : mapping?.keysRead(source));
  const reading: Reading = {
    run,
    options,
    context: {
      ...own,
      store,
      keysRead,
      keepsResponses,
      doubt(text) {
        run.warn(text);
        reading.doubt = text;
      },
    },
    info,
    parameters: {
      ...store.parameters,
      ...info.parameters,
      ...connection.parameters,
    },
    countedFrom: run.nextPage,
    passOf({ pass }) {
      if (!pass) throw new TypeError('No pass is under way.');
      return pass;
    },
    abort: () => calls.abort(),
  };
  return { reading, before, setup };
}

/** Rows that another mapping wrote are out of date, wherever they are, so a whole scan is due. */
export function noteFingerprint(
  run: ActiveRun,
  state: StreamState,
  parameters: ParameterValues,
): void {
  if (!hasFingerprint(run, state, parameters))
    Object.assign(state, { scannedAt: null, pass: null });
  state.fingerprint = fingerprintOf(run.stream.mappings, parameters);
}

/** Whether the stream's rows were written with the run's mappings and these parameters. */
export function hasFingerprint(
  { connection, stream }: ActiveRun,
  { fingerprint }: StreamState,
  parameters: ParameterValues,
): boolean {
  // A connector may have gained a parameter, which changes no row unless a mapping reads it.
  const read = [...stream.mappings.values()].flatMap((mapping) => mapping.parameters);
  const unread = Object.keys(parameters).filter((name) => !read.includes(name));
  // Format 1 kept one for all the connection's mappings.
  return [stream.mappings, connection.mappings].some((mappings) =>
    [undefined, ...unread].some(
      (name) => fingerprintOf(mappings, parameters, name) === fingerprint,
    ),
  );
}

function fingerprintOf(
  mappings: ReadonlyMap<string, Mapping>,
  parameters: ParameterValues,
  without?: string,
): string {
  return digestOf([
    [...mappings].map(([name, mapping]) => [name, mapping.fingerprint]).sort(),
    Object.keys(parameters)
      .filter((name) => name !== without)
      .sort()
      .map((name) => [name, parameters[name]]),
  ]);
}
