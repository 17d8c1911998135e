import {
  connectionTable,
  type Database,
  describeChange,
  type Identity,
  messageTable,
  type Run,
  recordChanges,
  runTable,
  type StoredMessage,
  type StreamState,
  streamTable,
  type TablesByName,
  type Takeover,
} from '@shelfsync/database';
import { type Clock, type Message, messageOf, Secrets, systemClock } from '@shelfsync/http';
import type { Connection, ConnectionStream } from '../connection.ts';
import { SyncError } from '../errors.ts';
import { maskPersonalMessage } from '../personal-data.ts';
import type { ReadingContext, WriteContext } from '../rules.ts';
import { followChanges } from '../write/follow-changes.ts';
import { storable } from '../write/rejects.ts';
import type { RowStore } from '../write/row-store.ts';
import { Tally } from '../write/tally.ts';
import { checkIdentity } from './check-identity.ts';
import { type CommitTarget, databaseTarget, dryRunTarget } from './commit-target.ts';
import type { RunOptions } from './options.ts';
import type { StreamResult } from './result.ts';
import { storedMessageOf } from './stored-message.ts';
import { readStreamState, reservePage } from './stream-state.ts';

const DEFAULT_KEEP_MS = 30 * 24 * 60 * 60 * 1000;
const MAX_WARNINGS = 100;
const MAX_STORED_TAKEOVERS = 1000;
/** A run that was told to stop waits no longer than this to save its status. */
const SHUTDOWN_TIMEOUT_MS = 3_000;
/** A run that lost the database or its lock writes no more. It stays on record as interrupted. */
const CUT_OFF_CODES = new Set<unknown>(['DATABASE_LOCKED', 'DATABASE_UNAVAILABLE', 'SUPERSEDED']);

/** One transaction's work. It may change `state`, which is committed with its rows. */
type Work = (context: WriteContext, state: StreamState) => Promise<Tally | undefined>;

/** A run of one stream, in progress. All that it writes goes through `commit`. */
export class ActiveRun {
  readonly clock: Clock;
  readonly secrets: Secrets;
  /** Aborts when the run is told to stop, loses its lock, or ends. */
  readonly signal: AbortSignal;
  /** The stream's state as of the last commit. */
  state!: StreamState;
  total = new Tally();
  readonly run: Run;
  readonly #ending = new AbortController();
  readonly #warnings = new Set<string>();
  #target!: CommitTarget;
  #tables: TablesByName = new Map();
  #messages: StoredMessage[] = [];
  #identity: Identity | null = null;
  readonly #takeovers: Takeover[] = [];
  #nextPage = 0;
  #isPageTaken = false;

  /** Runs `work` as one run of a stream. A failure is a result, not an exception. */
  static async withRun(
    database: Database,
    connection: Connection,
    stream: ConnectionStream,
    mode: Run['mode'],
    options: RunOptions,
    work: (active: ActiveRun) => Promise<void>,
  ): Promise<StreamResult> {
    const active = new ActiveRun(connection, stream, mode, options);
    const stop = () => active.#ending.abort(options.signal?.reason);
    options.signal?.addEventListener('abort', stop);
    try {
      options.signal?.throwIfAborted();
      await active.#begin(database);
      await active.#prepare();
      await work(active);
      return await active.#end();
    } catch (error) {
      return await active.#fail(error);
    } finally {
      options.signal?.removeEventListener('abort', stop);
      active.#ending.abort();
      await active.#target?.release();
    }
  }

  private constructor(
    readonly connection: Connection,
    readonly stream: ConnectionStream,
    mode: Run['mode'],
    readonly options: RunOptions,
  ) {
    this.clock = options.clock ?? systemClock;
    this.secrets = options.secrets ?? new Secrets();
    this.signal = this.#ending.signal;
    this.run = {
      id: 0,
      connection: connection.name,
      stream: stream.name,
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
      takeovers: [],
      warnings: [],
      error: null,
    };
    for (const { warnings } of stream.mappings.values()) {
      for (const warning of warnings) this.warn(warning);
    }
  }

  get context(): ReadingContext {
    const { name: connection, rules } = this.connection;
    return {
      connection,
      rows: this.#target.reader,
      tables: this.#tables,
      rules,
      secrets: this.secrets,
      personal: { fields: this.stream.personalFields ?? [], isStored: this.stream.personalData },
    };
  }

  get isRefresh(): boolean {
    return this.run.mode === 'refresh';
  }

  /** The number that the next page will get. */
  get nextPage(): number {
    return this.#nextPage;
  }

  /** Gives out that number. The next commit reserves another. */
  takePage(): number {
    this.#isPageTaken = true;
    return this.#nextPage;
  }

  now(): string {
    return new Date(this.clock.now()).toISOString();
  }

  warn(text: string): void {
    this.#warnings.add(text);
  }

  /** Keeps a message until the next commit. */
  note(given: Message): void {
    const message = maskPersonalMessage(this.stream.personalFields ?? [], given);
    this.run.calls++;
    this.#messages.push(storedMessageOf(message, this.run, this.options.history?.bodies === 'all'));
    this.options.onEvent?.({ type: 'message', message });
  }

  /** Makes the tables what the connection declares, unless its mappings would double the records. */
  async #prepare(): Promise<void> {
    const { connection, stream, options } = this;
    this.#identity = await checkIdentity(
      this.#target.reader,
      connection,
      stream,
      options.acceptMapping,
    );
    const stored = await this.#target.prepareTables(this.signal);
    const declared = this.connection.tables.map((it) => stored.get(it.name) ?? it);
    this.#tables = new Map([...declared, ...stored.values()].map((it) => [it.name, it]));

    const filter = { where: { isUpgraded: null } };
    if ((await this.#target.reader.count(connectionTable, filter)) === 0) return;
    await this.commit(async (context) => {
      for (const rules of context.rules) await rules.upgradeLedger?.(context);
      await context.rows.updateWhere(connectionTable, filter, { isUpgraded: true });
      return undefined;
    });
  }

  /** Commits rows, rejects, the checkpoint and the run's figures together, or none of them. */
  async commit(work: Work): Promise<void> {
    this.signal.throwIfAborted();

    const done = await this.#target.transaction(async (rows) => {
      const state = structuredClone(await readStreamState(rows, this.connection, this.stream));
      if ((this.isRefresh ? state.refresh : state)?.runId !== this.run.id) {
        throw new SyncError('SUPERSEDED', 'Another run took the stream over, so this one ends.');
      }
      const tally = (await work({ ...this.context, rows }, state)) ?? new Tally();
      await followChanges({ ...this.context, rows }, tally);
      const total = new Tally().addFigures(this.total).addFigures(tally);
      const origin = { at: this.now(), runId: this.run.id, connection: this.connection.name };
      if (!this.options.dryRun) await recordChanges(rows, tally, origin);
      await rows.upsert(streamTable, [{ ...state, identity: this.#identity }]);
      const nextPage = this.#isPageTaken
        ? await reservePage(rows, this.connection.name)
        : this.#nextPage;
      return { state, nextPage, tally, total, saved: await this.#save(rows, total) };
    }, this.signal);

    this.state = done.state;
    this.#nextPage = done.nextPage;
    this.#isPageTaken = false;
    this.total = done.total;
    for (const takeover of done.tally.takeovers) this.#takeovers.push(takeover);
    this.#messages.splice(0, done.saved);
    this.#report(done.tally);
  }

  async #begin(database: Database): Promise<void> {
    const target = this.options.dryRun
      ? dryRunTarget(database, this.connection, this.stream, this.run, this.options.overlay)
      : await databaseTarget(database, this.connection, this.stream, this.run, this.options);
    this.#target = target;
    target.lost.addEventListener('abort', () => this.#ending.abort(target.lost.reason));
    if ((await this.options.isStillDue?.()) === false) {
      throw new SyncError('BUSY', `Another run has just synced "${this.connection.name}".`);
    }
    const begun = await target.begin(this.signal);
    this.run.id = begun.runId;
    this.#nextPage = begun.page;
    this.options.onEvent?.({ type: 'started', run: this.#snapshot() });
  }

  async #end(): Promise<StreamResult> {
    this.run.status = this.total.counts.rejected > 0 ? 'partial' : 'succeeded';
    await this.#close(AbortSignal.timeout(10 * SHUTDOWN_TIMEOUT_MS));
    return { ...this.#snapshot(), name: this.stream.name };
  }

  async #fail(thrown: unknown): Promise<StreamResult> {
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
      await this.#close(AbortSignal.timeout(SHUTDOWN_TIMEOUT_MS)).catch(() => {});
    }
    return {
      ...this.#snapshot(),
      name: this.stream.name,
      ...(!wasStopped && typeof code === 'string' && { errorCode: code }),
    };
  }

  #close(signal: AbortSignal): Promise<void> {
    const keepMs = this.options.history?.keepMs ?? DEFAULT_KEEP_MS;
    const before = new Date(Math.max(0, this.clock.now() - keepMs)).toISOString();
    return this.#target.end(
      async (rows) => void (await this.#save(rows, this.total)),
      before,
      signal,
    );
  }

  /** Gives the number of messages saved, since more may arrive meanwhile. */
  async #save(rows: RowStore, total: Tally): Promise<number> {
    const messages = [...this.#messages];
    await rows.upsert(messageTable, messages);
    await rows.update(runTable, [
      { ...this.#snapshot(total), takeovers: this.#takeovers.slice(0, MAX_STORED_TAKEOVERS) },
    ]);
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
      takeovers: this.#takeovers,
      warnings: warnings.slice(0, MAX_WARNINGS).map((text) => storable(this.secrets.mask(text))),
    };
  }

  #report({ rejects, changes }: Tally): void {
    const { onEvent, dryRun } = this.options;
    if (!onEvent) return;
    for (const { kept } of rejects) onEvent({ type: 'reject', reject: kept });
    for (const change of dryRun ? changes.map(describeChange) : []) {
      onEvent({ type: 'change', change });
    }
    onEvent({ type: 'progress', run: this.#snapshot() });
  }
}
