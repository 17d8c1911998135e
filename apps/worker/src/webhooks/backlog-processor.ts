import {
  type CuedStream,
  type CueKey,
  cueTable,
  type Database,
  listCuedStreams,
  streamKey,
  WHOLE_STREAM,
} from '@shelfsync/database';
import type { Connection } from '@shelfsync/sync';
import { type Log, recurringWarning } from '../log.ts';
import type { Runner } from '../runner.ts';
import { pause } from '../timeouts.ts';
import { CuedSync } from './cued-sync.ts';
import { Pool } from './pool.ts';
import { Refresher } from './refresher.ts';

const POLL_MS = 1000;
/** Workers' configs may differ for a while. After this long, a stream that one lacks is off. */
const UNKNOWN_CUE_TTL_MS = 24 * 60 * 60_000;

export interface BacklogOptions {
  readonly database: Database;
  readonly connections: readonly Connection[];
  readonly runner: Runner;
  readonly concurrency: number;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Works the backlog off. It is in the database, so any worker can, also after a kill. */
export class BacklogProcessor {
  readonly #options: BacklogOptions;
  readonly #tasks = new Map<string, { readonly refresher: Refresher; readonly sync: CuedSync }>();
  readonly #refreshes: Pool;
  /** Apart from the refreshes, which must not wait for a scan. */
  readonly #syncs: Pool;
  readonly #warn: (error: unknown) => void;

  constructor(options: BacklogOptions) {
    const { connections, concurrency, log, signal } = options;
    const warn = recurringWarning(log, 'the webhook backlog is waiting for the database');
    this.#options = options;
    this.#warn = (error) => void (signal.aborted || warn(error));
    this.#refreshes = new Pool(concurrency, signal, this.#warn);
    this.#syncs = new Pool(concurrency, signal, this.#warn);
    for (const connection of connections) {
      for (const stream of connection.streams) {
        const own = { ...options, connection, stream };
        const tasks = { refresher: new Refresher(own), sync: new CuedSync(own) };
        this.#tasks.set(streamKey(connection.name, stream.name), tasks);
      }
    }
  }

  /** Spares cues that this worker has just stored the wait for the next poll. */
  wake(keys: readonly CueKey[]): void {
    for (const { connection, stream, id } of keys) {
      const tasks = this.#tasks.get(streamKey(connection, stream));
      if (!tasks || id === WHOLE_STREAM) continue;
      tasks.refresher.noteDelivery();
      this.#refreshes.enqueue(tasks.refresher);
    }
  }

  /** Resolves after the signal has aborted, once no work is under way. */
  async run(): Promise<void> {
    const { signal } = this.#options;
    for (; !signal.aborted; await pause(POLL_MS, signal)) await this.poll().catch(this.#warn);
    await this.idle();
  }

  /** Finds what other workers have stored, and what is due for another try. */
  async poll(): Promise<void> {
    for (const cued of await listCuedStreams(this.#options.database)) {
      const tasks = this.#tasks.get(streamKey(cued.connection, cued.stream));
      if (tasks) {
        this.#refreshes.enqueue(tasks.refresher);
        this.#syncs.enqueue(tasks.sync);
      } else await this.#expire(cued);
    }
  }

  async idle(): Promise<void> {
    await Promise.all([this.#refreshes.idle(), this.#syncs.idle()]);
  }

  async #expire(where: CuedStream): Promise<void> {
    const { database, signal } = this.#options;
    const below = { lastAt: new Date(Date.now() - UNKNOWN_CUE_TTL_MS).toISOString() };
    if ((await database.count(cueTable, { where, below })) === 0) return;
    await database.transaction((it) => it.removeWhere(cueTable, { where, below }), signal);
  }
}
