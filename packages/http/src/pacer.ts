import type { Allowance, Api } from './api.ts';
import type { Clock } from './clock.ts';
import { Failure } from './failure.ts';
import type { ApiFunction } from './function.ts';
import type { Wait } from './message.ts';
import { MAX_STATED_WAIT_MS } from './retry.ts';

/** Covers a timer that fires early, and a store that rounds its reset time down. */
const MARGIN_MS = 10;

type Report = Allowance & { readonly at: number };

type Waiter = (wait: Wait) => Promise<void>;

interface Call {
  readonly cost: number;
  readonly reportAtStart: Report | undefined;
}

/** Holds each call back until it fits the rate limit, as the API last reported it. */
export class Pacer {
  readonly concurrency: number;
  readonly #spacingMs: number;
  readonly #clock: Clock;

  /** What the API last said that each function costs. */
  readonly #costs = new Map<string, number>();
  /** Calls that have started, and that the last report may not include. */
  readonly #inFlight = new Set<Call>();
  #report: Report | undefined;
  #onSettled: (() => void) | undefined;
  #notBefore = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(limit: Api['rateLimit'], clock: Clock, parallelCalls = Number.POSITIVE_INFINITY) {
    this.concurrency = parallelCalls;
    this.#spacingMs = limit ? limit.perMs / limit.calls : 0;
    this.#clock = clock;
  }

  async run<T>(
    fn: ApiFunction,
    statedCost: number | undefined,
    wait: Waiter,
    send: (report: (allowance: Allowance | undefined) => void) => Promise<T>,
  ): Promise<T> {
    const cost = statedCost ?? this.#costs.get(fn.name) ?? fn.cost ?? 1;
    const turn = this.#queue.then(() => this.#admit(cost, wait));
    this.#queue = turn.catch(() => {});
    const call = await turn;

    let allowance: Allowance | undefined;
    try {
      return await send((reported) => {
        allowance = reported;
      });
    } catch (error) {
      // The caller now waits as long as it was told to, and the old report has proved wrong.
      if (error instanceof Failure && error.facts.kind === 'throttled') this.#report = undefined;
      throw error;
    } finally {
      if (allowance?.cost) this.#costs.set(fn.name, allowance.cost);
      this.#settle(call, allowance);
    }
  }

  async #admit(cost: number, wait: Waiter): Promise<Call> {
    // What the calls in flight report may shorten the wait, or lengthen it.
    while (
      this.#inFlight.size >= this.concurrency ||
      (this.#inFlight.size > 0 && this.#availableAt(cost) > this.#clock.now())
    ) {
      await new Promise<void>((resolve) => {
        this.#onSettled = resolve;
      });
    }
    const ms = Math.ceil(Math.max(this.#notBefore, this.#availableAt(cost)) - this.#clock.now());
    if (ms > 0) await wait({ reason: 'pacing', ms });
    this.#notBefore = this.#spacingMs && this.#clock.now() + this.#spacingMs;
    const call = { cost, reportAtStart: this.#report };
    this.#inFlight.add(call);
    return call;
  }

  #availableAt(cost: number): number {
    if (!this.#report) return 0;
    const { at, remaining, capacity, restorePerSecond, resetMs } = this.#report;
    const reserved = [...this.#inFlight].reduce((sum, call) => sum + call.cost, 0);
    const shortfall = Math.min(cost, capacity || cost) + reserved - remaining;
    const waitMs = restorePerSecond ? (shortfall / restorePerSecond) * 1000 : resetMs;
    if (!(shortfall > 0 && waitMs)) return 0;
    return at + Math.min(waitMs + MARGIN_MS, MAX_STATED_WAIT_MS);
  }

  #settle(call: Call, allowance: Allowance | undefined): void {
    const last = this.#report;
    if (allowance && Number.isFinite(allowance.remaining)) {
      // Calls that overlapped may answer out of order, so the lower of their reports is kept.
      const isOvertaken =
        last && last !== call.reportAtStart && last.remaining < allowance.remaining;
      if (!isOvertaken) this.#report = { ...allowance, at: this.#clock.now() };
    } else if (last) {
      // A call that failed without a report has probably been counted all the same.
      this.#report = { ...last, remaining: Math.max(0, last.remaining - call.cost) };
    }
    this.#inFlight.delete(call);
    this.#onSettled?.();
  }
}
