const FIRST_DELAY_MS = 500;
const MAX_DELAY_MS = 30_000;

/** The pause after a failure, which doubles with each one in a row. */
export class Backoff {
  #delayMs = 0;
  #until = 0;

  get isWaiting(): boolean {
    return performance.now() < this.#until;
  }

  note(hasFailed: boolean): void {
    this.#delayMs = hasFailed ? Math.min(2 * this.#delayMs || FIRST_DELAY_MS, MAX_DELAY_MS) : 0;
    this.#until = performance.now() + this.#delayMs;
  }
}
