import { deduplicationKey, type Job, scheduleKey } from './job.ts';
import type { Runner } from './runner.ts';
import { type ManagedScheduler, RETRY_DELAY_MS } from './scheduler.ts';
import { Ticker } from './ticker.ts';

const SECOND_MS = 1000;

interface WaitingJob {
  readonly job: Job;
  /** On the monotonic clock. */
  readonly notBefore: number;
}

/** Schedules in this process. After a restart, the stored runs show what is due. */
export class LocalScheduler implements ManagedScheduler {
  readonly #runner: Runner;
  readonly #concurrency: number;
  /** At most one job for each schedule and cause, oldest first. */
  readonly #waiting = new Map<string, WaitingJob>();
  readonly #running = new Map<string, Promise<void>>();
  #timer: NodeJS.Timeout | undefined;
  #isOpen = false;

  constructor(runner: Runner, concurrency: number) {
    this.#runner = runner;
    this.#concurrency = concurrency;
  }

  async start(): Promise<void> {
    this.#isOpen = true;
    for (const job of this.#runner.startupJobs()) this.#enqueue(job);
    this.#poll(new Ticker(this.#runner.schedules, Date.now()));
  }

  async syncNow(connection: string): Promise<void> {
    this.#enqueue(this.#runner.requestJob(connection));
    this.#fillSlots();
  }

  nextRun(connection: string): Promise<Date | undefined> {
    return this.#runner.nextRun(connection);
  }

  async close(): Promise<void> {
    this.#isOpen = false;
    clearTimeout(this.#timer);
    await Promise.all(this.#running.values());
  }

  /**
   * Checks the clock every second. One long timer would overflow after 24 days, stand still
   * while the machine sleeps, and not notice the clock being set.
   */
  #poll(ticker: Ticker): void {
    for (const job of ticker.advance(Date.now())) this.#enqueue(job);
    this.#fillSlots();
    this.#timer = setTimeout(() => this.#poll(ticker), SECOND_MS - (Date.now() % SECOND_MS));
  }

  #enqueue(job: Job, delayMs = 0): void {
    const key = deduplicationKey(job);
    const at = Math.max(job.at, this.#waiting.get(key)?.job.at ?? 0);
    this.#waiting.set(key, { job: { ...job, at }, notBefore: performance.now() + delayMs });
  }

  #fillSlots(): void {
    while (this.#isOpen && this.#running.size < this.#concurrency) {
      const job = this.#nextReady();
      if (!job) return;
      this.#waiting.delete(deduplicationKey(job));
      this.#running.set(scheduleKey(job), this.#process(job));
    }
  }

  /** A request goes first, since someone is waiting for it. */
  #nextReady(): Job | undefined {
    const now = performance.now();
    const ready = [...this.#waiting.values()]
      .filter(({ job, notBefore }) => notBefore <= now && !this.#running.has(scheduleKey(job)))
      .map(({ job }) => job);
    return ready.find(({ cause }) => cause === 'request') ?? ready[0];
  }

  async #process(job: Job): Promise<void> {
    if ((await this.#runner.process(job)) === 'again') this.#enqueue(job, RETRY_DELAY_MS);
    this.#running.delete(scheduleKey(job));
    this.#fillSlots();
  }
}
