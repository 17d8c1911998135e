const WINDOW_MS = 30_000;

/** A quota of calls for a window that opens with the first call after the last one closed. */
export class RateWindow {
  readonly #quota: number;
  #closesAt = Number.NEGATIVE_INFINITY;
  #left = 0;

  constructor(quota: number) {
    this.#quota = quota;
  }

  /** Counts a call, and says whether it fits. */
  admit(now: number): boolean {
    if (now >= this.#closesAt) {
      this.#closesAt = now + WINDOW_MS;
      this.#left = this.#quota;
    }
    if (this.#left === 0) return false;
    this.#left -= 1;
    return true;
  }

  headers(now: number): Record<string, string> {
    return this.#headers(this.#left, this.#closesAt - now);
  }

  /** As if another app had used up the quota, and the window closed in so long. */
  spentHeaders(resetMs: number): Record<string, string> {
    return this.#headers(0, resetMs);
  }

  #headers(left: number, resetMs: number): Record<string, string> {
    return {
      'X-Rate-Limit-Requests-Left': String(left),
      'X-Rate-Limit-Time-Reset-Ms': String(Math.floor(resetMs)),
      'X-Rate-Limit-Requests-Quota': String(this.#quota),
      'X-Rate-Limit-Time-Window-Ms': String(WINDOW_MS),
    };
  }
}
