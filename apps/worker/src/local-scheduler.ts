import type { Runner } from './runner.ts';
import { AGAIN_AFTER_MS, type OwnedScheduler } from './scheduler.ts';
import { Ticker } from './ticker.ts';
import { keyOf, type Turn } from './turn.ts';

const SECOND_MS = 1000;

interface Waiting {
  readonly turn: Turn;
  /** On the monotonic clock. */
  readonly notBefore: number;
}

/** Schedules in this process. It keeps nothing that the stored runs could not give back. */
export class LocalScheduler implements OwnedScheduler {
  readonly #runner: Runner;
  readonly #concurrency: number;
  /** At most one turn for each connection and cause, in the order that they came. */
  readonly #waiting = new Map<string, Waiting>();
  readonly #running = new Map<string, Promise<void>>();
  #timer: NodeJS.Timeout | undefined;
  #isOpen = false;

  constructor(runner: Runner, concurrency: number) {
    this.#runner = runner;
    this.#concurrency = concurrency;
  }

  async start(): Promise<void> {
    this.#isOpen = true;
    for (const turn of this.#runner.startTurns()) this.#offer(turn);
    this.#watch(new Ticker(this.#runner.schedules, Date.now()));
  }

  async syncNow(connection: string): Promise<void> {
    this.#offer(this.#runner.requestTurn(connection));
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
   * Looks at the clock on each second. One long timer would overflow after 24 days, stand still
   * while the machine sleeps, and not notice the clock being set.
   */
  #watch(ticker: Ticker): void {
    for (const turn of ticker.advance(Date.now())) this.#offer(turn);
    this.#fillSlots();
    this.#timer = setTimeout(() => this.#watch(ticker), SECOND_MS - (Date.now() % SECOND_MS));
  }

  #offer(turn: Turn, delayMs = 0): void {
    const key = keyOf(turn);
    const at = Math.max(turn.at, this.#waiting.get(key)?.turn.at ?? 0);
    this.#waiting.set(key, { turn: { ...turn, at }, notBefore: performance.now() + delayMs });
  }

  #fillSlots(): void {
    while (this.#isOpen && this.#running.size < this.#concurrency) {
      const turn = this.#choose();
      if (!turn) return;
      this.#waiting.delete(keyOf(turn));
      this.#running.set(turn.connection, this.#take(turn));
    }
  }

  /** A request goes first, since someone is waiting for it. */
  #choose(): Turn | undefined {
    const now = performance.now();
    const ready = [...this.#waiting.values()]
      .filter(({ turn, notBefore }) => notBefore <= now && !this.#running.has(turn.connection))
      .map(({ turn }) => turn);
    return ready.find(({ cause }) => cause === 'request') ?? ready[0];
  }

  async #take(turn: Turn): Promise<void> {
    if ((await this.#runner.take(turn)) === 'again') this.#offer(turn, AGAIN_AFTER_MS);
    this.#running.delete(turn.connection);
    this.#fillSlots();
  }
}
