import type { Database } from '@shelfsync/database';
import { formatDuration } from '@shelfsync/http';
import type { Log } from '../log.ts';
import { pause } from '../timeouts.ts';
import { type Notice, postNotice, type Topic, withoutUrl } from './notice.ts';
import { connectionTopics, type NotifyChoices, sendPending } from './topics.ts';

const FIRST_RETRY_DELAY_MS = 2000;
const MAX_RETRY_DELAY_MS = 5 * 60_000;
const GATHER_MS = 30_000;

export interface NotifierOptions extends NotifyChoices {
  readonly url: string;
  readonly database: Database;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Posts a worker's notices in the background, and tries again until the URL takes them. */
export class Notifier {
  readonly #options: NotifierOptions;
  readonly #checks: Lane;
  /** Apart from the checks, so that these go out while the database makes those wait. */
  readonly #unstored: Lane;
  /** By subject, the last notice that was posted but may not be remembered yet. */
  readonly #posted = new Map<string, string>();
  readonly #gathering = new Set<string>();

  constructor(options: NotifierOptions) {
    this.#options = options;
    this.#checks = new Lane(options);
    this.#unstored = new Lane(options);
  }

  /** Returns at once: no sync waits for the URL. A subject must always come with the same topics. */
  check(subject: string, topics: readonly Topic[] = connectionTopics(this.#options)): void {
    this.#checks.add(subject, async () => {
      await sendPending(this.#options.database, subject, topics, async (notice) => {
        // A recovery must not overtake the news of the failure.
        await this.#unstored.working;
        const text = JSON.stringify(notice);
        if (this.#posted.get(subject) !== text) await this.#post(notice);
        this.#posted.set(subject, text);
      });
      this.#posted.delete(subject);
    });
  }

  /** Checks once for all the calls of the next half minute. */
  checkSoon(subject: string): void {
    if (this.#gathering.has(subject)) return;
    this.#gathering.add(subject);
    void pause(GATHER_MS, this.#options.signal).then(() => {
      this.#gathering.delete(subject);
      this.check(subject);
    });
  }

  /** Sends a notice without the database. It replaces one of the same subject that still waits. */
  send(subject: string, notice: Notice): void {
    this.#unstored.add(subject, () => this.#post(notice));
  }

  /** Resolves once nothing is left to send, or the signal has aborted. */
  async idle(): Promise<void> {
    await Promise.all([this.#checks.working, this.#unstored.working]);
  }

  async #post(notice: Notice): Promise<void> {
    const { url, log, signal } = this.#options;
    const { connection, runId, event } = notice;
    await postNotice(url, notice, signal);
    log.info({ connection, runId, event }, `notified: ${event}`);
  }
}

/** Runs tasks one at a time, at most one waiting for each subject, and retries those that fail. */
class Lane {
  working: Promise<void> | undefined;
  readonly #tasks = new Map<string, () => Promise<void>>();

  constructor(private readonly options: Pick<NotifierOptions, 'log' | 'signal'>) {}

  add(subject: string, task: () => Promise<void>): void {
    if (this.options.signal.aborted) return;
    this.#tasks.set(subject, task);
    this.working ??= this.#work();
  }

  async #work(): Promise<void> {
    const { log, signal } = this.options;
    let delayMs = FIRST_RETRY_DELAY_MS;
    let failing: string | undefined;
    // A map's iterator also reaches what is added meanwhile.
    for (const [subject, task] of this.#tasks) {
      if (signal.aborted) break;
      this.#tasks.delete(subject);
      try {
        await task();
        if (subject === failing) delayMs = FIRST_RETRY_DELAY_MS;
      } catch (error) {
        if (signal.aborted) break;
        const message = `could not notify, and will try again in ${formatDuration(delayMs)}`;
        log.warn({ connection: subject, error: withoutUrl(error) }, message);
        failing = subject;
        if (!this.#tasks.has(subject)) this.#tasks.set(subject, task);
        await pause(delayMs, signal);
        delayMs = Math.min(2 * delayMs, MAX_RETRY_DELAY_MS);
      }
    }
    this.working = undefined;
  }
}
