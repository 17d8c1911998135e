import { describeFailure } from '@shelfsync/config/errors';
import {
  type Database,
  MAIN_STREAM,
  noticeTable,
  type Run,
  readConnectionHealth,
  runTable,
} from '@shelfsync/database';
import { createClient, formatDuration, HttpError } from '@shelfsync/http';
import type { Log } from './log.ts';
import { pause } from './timeouts.ts';

const TIMEOUT_MS = 10_000;
const FIRST_RETRY_DELAY_MS = 2000;
const MAX_RETRY_DELAY_MS = 5 * 60_000;
const POST = { name: 'notify', method: 'POST', path: '', expects: 'anything' } as const;

export interface NotifierOptions {
  readonly url: string;
  readonly database: Database;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** The body of a POST. Slack and similar services show `text`. */
type Notice = {
  readonly event: 'failing' | 'recovered';
  readonly connection: string;
  /** Unless it is `products`. */
  readonly stream?: string;
  readonly runId: number;
  readonly at: string;
  readonly error: string | null;
  readonly text: string;
};

/**
 * Posts to a URL when a connection starts failing or recovers. It compares the stored runs with the
 * stored last notice, so it works across workers, commands and restarts.
 */
export class Notifier {
  readonly #options: NotifierOptions;
  readonly #unchecked = new Set<string>();
  #working: Promise<void> | undefined;

  constructor(options: NotifierOptions) {
    this.#options = options;
  }

  /** Returns at once: no sync waits for the URL. */
  check(connection: string): void {
    this.#unchecked.add(connection);
    this.#working ??= this.#work();
  }

  /** Resolves once nothing is left to send, or the signal has aborted. */
  async idle(): Promise<void> {
    await this.#working;
  }

  async #work(): Promise<void> {
    const { log, signal } = this.#options;
    let delayMs = FIRST_RETRY_DELAY_MS;
    // A set's iterator also reaches what is added meanwhile.
    for (const connection of this.#unchecked) {
      this.#unchecked.delete(connection);
      try {
        if (await this.#notify(connection)) delayMs = FIRST_RETRY_DELAY_MS;
      } catch (error) {
        if (signal.aborted) break;
        const message = `could not notify, and will try again in ${formatDuration(delayMs)}`;
        log.warn({ connection, error: withoutUrl(error) }, message);
        this.#unchecked.add(connection);
        await pause(delayMs, signal);
        delayMs = Math.min(2 * delayMs, MAX_RETRY_DELAY_MS);
      }
    }
    this.#working = undefined;
  }

  /** Whether it sent anything. */
  async #notify(connection: string): Promise<boolean> {
    const { database, log, signal } = this.#options;
    signal.throwIfAborted();
    if (!(await this.#pendingNotice(connection))) return false;
    // No connection's name starts with a dash, so this is never the lock of a run.
    const lock = await database.lock(`-notify/${connection}`);
    if (!lock) return false;
    try {
      // Another worker may have sent it between the first check and the lock.
      const notice = await this.#pendingNotice(connection);
      if (!notice) return false;
      await this.#post(notice);
      const { runId, stream = MAIN_STREAM, event } = notice;
      await database.transaction(async (transaction) => {
        await transaction.removeWhere(noticeTable, { where: { connection } });
        await transaction.upsert(noticeTable, [
          { runId, connection, stream, failing: event === 'failing' },
        ]);
      });
      log.info({ connection, runId, event }, `notified: ${event}`);
    } finally {
      await lock.release();
    }
    // The connection may have changed again while this worker held the lock.
    this.#unchecked.add(connection);
    return true;
  }

  async #pendingNotice(connection: string): Promise<Notice | undefined> {
    const { database } = this.#options;
    const lastSent = await database.findOne(noticeTable, {
      where: { connection },
      descending: true,
    });
    const {
      failures,
      lastSuccess: oldest,
      streams,
    } = await readConnectionHealth(database, connection);
    const lastSuccess = streams.find((it) => it.stream === lastSent?.stream)?.lastSuccess ?? oldest;
    if (lastSent?.failing) return failures === 0 && lastSuccess ? noticeOf(lastSuccess) : undefined;
    if (failures === 0) return undefined;
    const stream = streams.find((it) => it.failures > 0)?.stream;
    const where = { connection, stream, status: 'failed' } as const;
    const failed = await database.findOne(runTable, { where, descending: true });
    return failed && noticeOf(failed);
  }

  async #post(notice: Notice): Promise<void> {
    const { url, signal } = this.#options;
    const options = { signal, timeoutMs: TIMEOUT_MS, retry: { attempts: 1 } };
    await createClient({ baseUrl: url }, options).call(POST, { body: notice });
  }
}

function noticeOf({ id, connection, stream, status, finishedAt, error }: Run): Notice {
  const isFailing = status === 'failed';
  return {
    event: isFailing ? 'failing' : 'recovered',
    connection,
    ...(stream !== null && stream !== MAIN_STREAM && { stream }),
    runId: id,
    at: finishedAt,
    error,
    text: `shelfsync: ${connection} ${isFailing ? `is failing. ${error}` : 'has recovered.'}`,
  };
}

/** A webhook's URL is its secret, and the client's messages quote it. */
function withoutUrl(error: unknown): string {
  if (!(error instanceof HttpError)) return describeFailure(error).message;
  return error.status ? `the URL answered ${error.status}` : 'the URL gave no answer';
}
