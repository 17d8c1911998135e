/** Node fires a longer timer at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * A signal that aborts when its parent does or when time is up. It runs on real time: a clock
 * that skips waits must not make every call late.
 */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #abort = (): void => this.#controller.abort();
  readonly #parent: AbortSignal | undefined;
  readonly #timer: NodeJS.Timeout;
  readonly signal = this.#controller.signal;

  constructor(ms: number, parent: AbortSignal | undefined) {
    this.#parent = parent;
    this.#timer = setTimeout(this.#abort, Math.min(ms, MAX_TIMER_MS));
    if (parent?.aborted) this.#abort();
    parent?.addEventListener('abort', this.#abort);
  }

  /** Starts the time again. */
  extend(): void {
    this.#timer.refresh();
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#parent?.removeEventListener('abort', this.#abort);
  }
}
