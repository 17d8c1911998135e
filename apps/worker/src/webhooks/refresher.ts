import {
  addCues,
  type CuedStream,
  completeCues,
  type Database,
  failCues,
  nextCues,
  type StoredCue,
  streamTable,
  WHOLE_STREAM,
} from '@shelfsync/database';
import type { Connection, ConnectionStream, Session, StreamResult } from '@shelfsync/sync';
import { canRefresh } from '@shelfsync/sync';
import { type Runner, TRANSIENT_CODES } from '../runner.ts';
import { pause } from '../timeouts.ts';
import { Backoff } from './backoff.ts';
import type { Task } from './pool.ts';

const MAX_BATCH_SIZE = 1000;
/** A burst has ended after this long without a delivery, and is not waited for any longer than that. */
const QUIET_MS = 100;
const MAX_BURST_MS = 750;
const BUSY_RETRY_MS = 200;
/** How long the store's description of itself is believed. */
const SESSION_MS = 10 * 60_000;
/** These are no fault of one record, so a smaller batch would not help. */
const BATCH_FAULTS: ReadonlySet<unknown> = new Set(['NEEDS_SYNC', 'MASS_DELETE']);

export interface TaskOptions {
  readonly database: Database;
  readonly connection: Connection;
  readonly stream: ConnectionStream;
  readonly runner: Runner;
  readonly signal: AbortSignal;
}

/** New cues never share a batch with those that have failed, so a bad id cannot hold them up. */
interface Lane {
  readonly isRetry: boolean;
  readonly backoff: Backoff;
  /** It halves when a batch fails, until the record at fault is alone. */
  limit: number;
}

/** Reads the records in one stream's backlog, a batch at each step. */
export class Refresher implements Task {
  readonly #options: TaskOptions;
  readonly #where: CuedStream;
  readonly #lanes: Lane[] = [false, true].map((isRetry) => ({
    isRetry,
    backoff: new Backoff(),
    limit: MAX_BATCH_SIZE,
  }));
  #burst: { readonly startMs: number; readonly lastMs: number } | undefined;
  #session: { readonly value: Session; readonly untilMs: number } | undefined;

  constructor(options: TaskOptions) {
    this.#options = options;
    this.#where = { connection: options.connection.name, stream: options.stream.name };
  }

  noteDelivery(): void {
    const nowMs = performance.now();
    this.#burst = { startMs: this.#burst?.startMs ?? nowMs, lastMs: nowMs };
  }

  async step(): Promise<boolean> {
    let hasWorked = false;
    for (const lane of this.#lanes.filter(({ backoff }) => !backoff.isWaiting)) {
      if (!lane.isRetry) await this.#awaitEndOfBurst();
      const cues = await nextCues(this.#options.database, this.#where, lane);
      if (cues.length === 0) continue;
      await this.#process(cues, lane);
      hasWorked = true;
    }
    return hasWorked;
  }

  async #awaitEndOfBurst(): Promise<void> {
    const { signal } = this.#options;
    while (this.#burst && !signal.aborted) {
      const { startMs, lastMs } = this.#burst;
      const leftMs = Math.min(lastMs + QUIET_MS, startMs + MAX_BURST_MS) - performance.now();
      if (leftMs > 0) await pause(leftMs, signal);
      else this.#burst = undefined;
    }
  }

  async #process(cues: readonly StoredCue[], lane: Lane): Promise<void> {
    const { database, connection, stream, runner, signal } = this.#options;
    // The mapping may have changed since these came.
    if (!canRefresh(stream)) {
      await this.#cueWholeStream();
      return database.transaction((it) => completeCues(it, cues), signal);
    }
    const ids = cues.map(({ id }) => id);
    const result = await runner.refresh(connection, stream, ids, this.#currentSession());
    if (signal.aborted) return;
    if (TRANSIENT_CODES.has(result.errorCode)) {
      if (result.errorCode === 'BUSY') return pause(BUSY_RETRY_MS, signal);
      return lane.backoff.note(true);
    }

    lane.backoff.note(result.status === 'failed');
    if (result.status === 'failed') return this.#fail(cues, result);
    lane.limit = Math.min(2 * lane.limit, MAX_BATCH_SIZE);
    await database.transaction((it) => completeCues(it, cues), signal);
  }

  async #fail(cues: readonly StoredCue[], { error, errorCode }: StreamResult): Promise<void> {
    const { database, signal } = this.#options;
    this.#session = undefined;
    if (errorCode === 'NEEDS_SYNC') await this.#cueWholeStream();
    for (const lane of this.#lanes.filter((it) => it.isRetry && !BATCH_FAULTS.has(errorCode))) {
      lane.limit = Math.ceil(cues.length / 2);
    }
    await database.transaction(async (transaction) => {
      await failCues(transaction, cues, error);
      // A scan that began after a cue has done its work, so a record is not tried for ever.
      const { scannedAt } = (await transaction.findOne(streamTable, { where: this.#where })) ?? {};
      await completeCues(
        transaction,
        cues.filter(({ lastAt }) => lastAt < (scannedAt ?? '')),
      );
    }, signal);
  }

  #cueWholeStream(): Promise<void> {
    const { database, signal } = this.#options;
    const keys = [{ ...this.#where, id: WHOLE_STREAM }];
    return database.transaction((it) => addCues(it, keys, new Date().toISOString()), signal);
  }

  #currentSession(): Session {
    const { runner, connection } = this.#options;
    const nowMs = performance.now();
    if (!this.#session || nowMs > this.#session.untilMs) {
      this.#session = { value: runner.createSession(connection.name), untilMs: nowMs + SESSION_MS };
    }
    return this.#session.value;
  }
}
