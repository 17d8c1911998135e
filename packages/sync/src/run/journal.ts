import {
  type Catalogue,
  type ConnectionState,
  connectionTable,
  type Database,
  messageTable,
  type Run,
  runTable,
  type StoredMessage,
} from '@shelfsync/database';
import { type Clock, type Message, messageOf, Secrets, systemClock } from '@shelfsync/http';
import type { Connection } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { storable } from '../write/rejects.ts';
import type { RowStore, Target } from '../write/row-store.ts';
import { Tally } from '../write/tally.ts';
import { claimConnection, type Destination, pretendConnection, stateOf } from './destination.ts';
import type { RunOptions, RunResult } from './options.ts';

const DEFAULT_KEEP_MS = 30 * 24 * 60 * 60 * 1000;
const LONGEST_FAILED_BODY = 64 * 1024;
const MOST_WARNINGS = 100;
/** A run that was told to stop waits no longer than this to put that on record. */
const FAREWELL_MS = 3_000;
/** A run that lost the database or its claim writes no more. It stays on record as interrupted. */
const CUT_OFF_CODES = new Set<unknown>(['DATABASE_LOCKED', 'DATABASE_UNAVAILABLE', 'SUPERSEDED']);

/** One transaction's work. It may change `state`, which is committed with its rows. */
type Work = (target: Target, state: ConnectionState) => Promise<Tally | undefined>;

/** A run in progress. All that it writes goes through `commit`. */
export class Journal {
  readonly clock: Clock;
  readonly secrets: Secrets;
  /** Aborts when the run is told to stop, loses its claim, or ends. */
  readonly signal: AbortSignal;
  /** The connection's state as of the last commit. */
  state!: ConnectionState;
  total = new Tally();
  readonly run: Run;
  readonly #ending = new AbortController();
  readonly #warnings = new Set<string>();
  #destination!: Destination;
  #tables: Catalogue = new Map();
  #messages: StoredMessage[] = [];

  /** Runs `work` as one run of a connection. A failure is a result, not an exception. */
  static async keep(
    database: Database,
    connection: Connection,
    mode: Run['mode'],
    options: RunOptions,
    work: (journal: Journal) => Promise<void>,
  ): Promise<RunResult> {
    const journal = new Journal(connection, mode, options);
    const stop = () => journal.#ending.abort(options.signal?.reason);
    options.signal?.addEventListener('abort', stop);
    try {
      options.signal?.throwIfAborted();
      await journal.#begin(database);
      await work(journal);
      return await journal.#end();
    } catch (error) {
      return await journal.#fail(error);
    } finally {
      options.signal?.removeEventListener('abort', stop);
      journal.#ending.abort();
      await journal.#destination?.release();
    }
  }

  private constructor(
    readonly connection: Connection,
    mode: Run['mode'],
    readonly options: RunOptions,
  ) {
    this.clock = options.clock ?? systemClock;
    this.secrets = options.secrets ?? new Secrets();
    this.signal = this.#ending.signal;
    this.run = {
      id: 0,
      connection: connection.name,
      mode,
      reason: null,
      status: 'running',
      startedAt: this.now(),
      finishedAt: this.now(),
      calls: 0,
      total: null,
      counts: this.total.counts,
      tables: {},
      derivedKeys: 0,
      warnings: [],
      error: null,
    };
    for (const { warnings } of connection.mappings.values()) {
      for (const warning of warnings) this.warn(warning);
    }
  }

  now(): string {
    return new Date(this.clock.now()).toISOString();
  }

  warn(text: string): void {
    this.#warnings.add(text);
  }

  /** Keeps a message until the next commit. */
  note(message: Message): void {
    const keepsAll = this.options.history?.bodies === 'all';
    const bodies = keepsAll || message.error !== undefined ? message.bodies() : {};
    const keep = (text: string | undefined) =>
      text === undefined ? null : storable(keepsAll ? text : text.slice(0, LONGEST_FAILED_BODY));
    this.#messages.push({
      runId: this.run.id,
      no: ++this.run.calls,
      connection: this.connection.name,
      function: message.function,
      method: message.method,
      url: message.url,
      attempt: message.attempt,
      status: message.status ?? null,
      startedAt: new Date(message.startedAt).toISOString(),
      durationMs: Math.round(message.durationMs),
      error: keep(message.error),
      request: keep(bodies.request),
      response: keep(bodies.response),
    });
    this.options.onEvent?.({ type: 'message', message });
  }

  /** Makes the tables what the connection declares. */
  async prepareTables(): Promise<void> {
    const catalogue = await this.#destination.prepareTables(this.signal);
    const declared = this.connection.tables.map((it) => catalogue.get(it.name) ?? it);
    this.#tables = new Map([...declared, ...catalogue.values()].map((it) => [it.name, it]));
  }

  /** Commits rows, rejects, the checkpoint and the run's figures together, or none of them. */
  async commit(work: Work): Promise<void> {
    this.signal.throwIfAborted();
    const { name: connection } = this.connection;
    const { secrets } = this;
    const done = await this.#destination.transaction(async (rows) => {
      const state = structuredClone(await stateOf(rows, connection));
      if (state.runId !== this.run.id) {
        throw new SyncError(
          'SUPERSEDED',
          'Another run took the connection over, so this one ends.',
        );
      }
      const tally =
        (await work({ connection, rows, tables: this.#tables, secrets }, state)) ?? new Tally();
      const total = new Tally().addFigures(this.total).addFigures(tally);
      await rows.upsert(connectionTable, [state]);
      return { state, tally, total, saved: await this.#save(rows, total) };
    }, this.signal);

    this.state = done.state;
    this.total = done.total;
    this.#messages.splice(0, done.saved);
    this.#report(done.tally);
  }

  async #begin(database: Database): Promise<void> {
    const destination = this.options.dryRun
      ? pretendConnection(database, this.connection)
      : await claimConnection(database, this.connection, this.options);
    this.#destination = destination;
    destination.lost.addEventListener('abort', () => this.#ending.abort(destination.lost.reason));
    if ((await this.options.isStillDue?.()) === false) {
      throw new SyncError('BUSY', `Another run has just synced "${this.connection.name}".`);
    }
    this.run.id = await destination.begin(this.run, this.signal);
    this.options.onEvent?.({ type: 'started', run: this.#snapshot() });
  }

  async #end(): Promise<RunResult> {
    this.run.status = this.total.counts.rejected > 0 ? 'partial' : 'succeeded';
    await this.#close(AbortSignal.timeout(10 * FAREWELL_MS));
    return this.#snapshot();
  }

  async #fail(thrown: unknown): Promise<RunResult> {
    // Whatever was in flight fails in its own way when the run is stopped.
    const error = this.signal.aborted ? this.signal.reason : thrown;
    const wasStopped = this.options.signal?.aborted === true;
    this.#ending.abort();
    this.run.status = wasStopped ? 'interrupted' : 'failed';
    this.run.error = wasStopped
      ? 'Stopped before its end. The next run resumes from the last commit.'
      : storable(this.secrets.mask(messageOf(error)));
    const code: unknown = Reflect.get(Object(error), 'code');
    if (this.run.id > 0 && !CUT_OFF_CODES.has(code)) {
      await this.#close(AbortSignal.timeout(FAREWELL_MS)).catch(() => {});
    }
    return {
      ...this.#snapshot(),
      ...(!wasStopped && typeof code === 'string' && { errorCode: code }),
    };
  }

  #close(signal: AbortSignal): Promise<void> {
    const keepMs = this.options.history?.keepMs ?? DEFAULT_KEEP_MS;
    const before = new Date(Math.max(0, this.clock.now() - keepMs)).toISOString();
    return this.#destination.end(
      async (rows) => void (await this.#save(rows, this.total)),
      before,
      signal,
    );
  }

  /** Gives the number of messages saved, since more may arrive meanwhile. */
  async #save(rows: RowStore, total: Tally): Promise<number> {
    const messages = [...this.#messages];
    await rows.upsert(messageTable, messages);
    await rows.update(runTable, [this.#snapshot(total)]);
    return messages.length;
  }

  #snapshot(total: Tally = this.total): Run {
    const warnings = [...this.#warnings, ...total.listWarnings()];
    return {
      ...this.run,
      finishedAt: this.now(),
      counts: total.counts,
      tables: total.tablesIn(this.#tables.keys()),
      derivedKeys: total.derivedKeys,
      warnings: warnings.slice(0, MOST_WARNINGS).map((text) => storable(this.secrets.mask(text))),
    };
  }

  #report({ rejects, changes }: Tally): void {
    const { onEvent, dryRun } = this.options;
    if (!onEvent) return;
    for (const { kept } of rejects) onEvent({ type: 'reject', reject: kept });
    for (const change of dryRun ? changes.flatMap((list) => list()) : []) {
      onEvent({ type: 'change', change });
    }
    onEvent({ type: 'progress', run: this.#snapshot() });
  }
}
