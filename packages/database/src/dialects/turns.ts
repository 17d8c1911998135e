/** However long a writer has queued in this process, it waits this long for another process. */
const MIN_LOCK_WAIT_MS = 1000;

/** Lets this process's writers go one at a time. Time in the queue counts against their lock wait. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly lockWaitMs: number) {}

  /** `work` is told how long it may still wait for a lock. An abort ends the wait for its turn. */
  take<T>(work: (lockWaitMs: number) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const deadline = performance.now() + this.lockWaitMs;
    const leastMs = Math.min(this.lockWaitMs, MIN_LOCK_WAIT_MS);
    return new Promise((resolve, reject) => {
      const leave = () => reject(signal?.reason);
      signal?.throwIfAborted();
      signal?.addEventListener('abort', leave);
      this.#last = this.#last
        .then(() => {
          signal?.removeEventListener('abort', leave);
          signal?.throwIfAborted();
          return work(Math.ceil(Math.max(leastMs, deadline - performance.now())));
        })
        .then(resolve, reject);
    });
  }

  /** Resolves once all who have queued so far are done. */
  async idle(): Promise<void> {
    await this.#last;
  }
}
