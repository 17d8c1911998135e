/** A call is slow if it takes this many times as long as usual, and the margin besides. */
const SLOW_FACTOR = 2;
const SLOW_MARGIN_MS = 100;
/** One or two may be heavy pages. */
const SLOW_CALLS_IN_A_ROW = 3;
/** One quick answer, such as an empty page, lowers the usual time to no less than this share. */
const USUAL_DECAY = 0.75;

export interface FinishedCall {
  readonly name: string;
  /** The `generation` in which it began. */
  readonly generation: number;
  readonly durationMs: number;
  /** The part of that in which our own work may have kept its answer waiting. */
  readonly busyMs: number;
  /** No other call was in flight at any time during it. */
  readonly wasAlone: boolean;
}

/**
 * How many calls an API can bear at once. The limit halves when the API throttles, fails or slows,
 * and grows by one with each round of calls that goes well.
 */
export class Concurrency {
  /** Counts the reductions. A call from before the last one says nothing of the present limit. */
  generation = 0;
  readonly #max: number;
  /** By function: how long a call takes when it has the API to itself. */
  readonly #usualMs = new Map<string, number>();
  #limit: number;
  #slowCalls = 0;

  constructor(max: number) {
    this.#max = max;
    this.#limit = max;
  }

  get limit(): number {
    return Math.floor(this.#limit);
  }

  succeeded(call: FinishedCall): void {
    const { name, durationMs, busyMs, wasAlone } = call;
    const usualMs = this.#usualMs.get(name) ?? durationMs;
    const isMeasure = wasAlone || !this.#usualMs.has(name);
    if (isMeasure) this.#usualMs.set(name, Math.max(durationMs, usualMs * USUAL_DECAY));
    if (call.generation !== this.generation) return;

    if (isMeasure || durationMs - busyMs <= usualMs * SLOW_FACTOR + SLOW_MARGIN_MS) {
      this.#slowCalls = 0;
      this.#limit = Math.min(this.#max, this.#limit + 1 / this.limit);
    } else if (++this.#slowCalls >= SLOW_CALLS_IN_A_ROW) {
      this.overloaded(call);
    }
  }

  overloaded({ generation }: Pick<FinishedCall, 'generation'>): void {
    if (generation !== this.generation) return;
    this.generation++;
    this.#slowCalls = 0;
    this.#limit = Math.max(1, this.#limit / 2);
  }
}
