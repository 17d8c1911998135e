import type { Allowance, Api } from './api.ts';
import type { Clock } from './clock.ts';
import { Concurrency } from './concurrency.ts';
import { Failure } from './failure.ts';
import type { ApiFunction } from './function.ts';
import type { Wait } from './message.ts';
import { OtherApps } from './other-apps.ts';
import { MAX_STATED_WAIT_MS } from './retry.ts';

/** Covers a timer that fires early, and a store that rounds its reset time down. */
const MARGIN_MS = 10;

type Report = Allowance & { readonly at: number };

interface Caller {
  readonly signal: AbortSignal | undefined;
  wait(wait: Wait): Promise<void>;
}

interface Call {
  readonly name: string;
  readonly cost: number;
  readonly startedAt: number;
  readonly generation: number;
  readonly reportAtStart: Report | undefined;
  wasAlone: boolean;
}

/**
 * Holds each call back until it fits the rate limit, as the API last reported it, and the number
 * of calls that may be in flight. Calls start in the order that they came.
 */
export class Pacer {
  readonly #spacingMs: number;
  readonly #clock: Clock;
  readonly #concurrency: Concurrency;
  readonly #otherApps = new OtherApps();

  /** What the API last said that each function costs. */
  readonly #costs = new Map<string, number>();
  /** Calls that have started, and that the last report may not include. */
  readonly #inFlight = new Set<Call>();
  #report: Report | undefined;
  #onSettled: (() => void) | undefined;
  #notBefore = 0;
  #queue: Promise<void> = Promise.resolve();

  constructor(limit: Api['rateLimit'], clock: Clock, parallelCalls = Number.POSITIVE_INFINITY) {
    this.#spacingMs = limit ? limit.perMs / limit.calls : 0;
    this.#clock = clock;
    this.#concurrency = new Concurrency(parallelCalls);
  }

  get concurrency(): number {
    return this.#concurrency.limit;
  }

  async run<T>(
    fn: ApiFunction,
    statedCost: number | undefined,
    caller: Caller,
    send: (report: (allowance: Allowance | undefined) => void) => Promise<T>,
  ): Promise<T> {
    const cost = statedCost ?? this.#costs.get(fn.name) ?? fn.cost ?? 1;
    const turn = abortable(this.#queue, caller.signal).then(() => this.#admit(fn, cost, caller));
    this.#queue = Promise.allSettled([this.#queue, turn]).then(() => {});
    const call = await turn;

    const busyMs = () => this.#clock.busyMs?.() ?? 0;
    const busyMsAtStart = busyMs();
    let allowance: Allowance | undefined;
    try {
      const result = await send((reported) => {
        allowance = reported;
      });
      this.#concurrency.succeeded({
        ...call,
        durationMs: this.#clock.now() - call.startedAt,
        busyMs: busyMs() - busyMsAtStart,
      });
      return result;
    } catch (error) {
      if (error instanceof Failure && !caller.signal?.aborted) this.#backOff(call, error);
      throw error;
    } finally {
      if (allowance?.cost) this.#costs.set(fn.name, allowance.cost);
      this.#settle(call, allowance);
    }
  }

  async #admit({ name }: ApiFunction, cost: number, caller: Caller): Promise<Call> {
    while (this.#mustAwaitAnswer(cost)) {
      const settled = new Promise<void>((resolve) => {
        this.#onSettled = resolve;
      });
      await abortable(settled, caller.signal);
    }
    const ms = Math.ceil(Math.max(this.#notBefore, this.#availableAt(cost)) - this.#clock.now());
    if (ms > 0) await caller.wait({ reason: 'pacing', ms });

    const startedAt = this.#clock.now();
    if (this.#spacingMs) this.#notBefore = Math.max(this.#notBefore, startedAt + this.#spacingMs);
    const { generation } = this.#concurrency;
    const wasAlone = this.#inFlight.size === 0;
    const call = { name, cost, startedAt, generation, wasAlone, reportAtStart: this.#report };
    for (const other of this.#inFlight) other.wasAlone = false;
    this.#inFlight.add(call);
    return call;
  }

  /** What the calls in flight report may shorten a wait, or lengthen it. */
  #mustAwaitAnswer(cost: number): boolean {
    if (this.#inFlight.size === 0) return false;
    if (this.#inFlight.size >= this.concurrency) return true;
    // After a window that was used up, one call finds out how much the next has left.
    const freeAt = this.#report?.restorePerSecond ? this.#clock.now() : 0;
    return this.#availableAt(cost) > freeAt;
  }

  #availableAt(cost: number): number {
    if (!this.#report) return 0;
    const { at, remaining, capacity, restorePerSecond, resetMs } = this.#report;
    const reserved = this.#costInFlight() + this.#otherApps.reserveAt(at);
    const shortfall = Math.min(cost, capacity || cost) + reserved - remaining;
    const waitMs = restorePerSecond ? (shortfall / restorePerSecond) * 1000 : resetMs;
    if (!(shortfall > 0 && waitMs)) return 0;
    return at + Math.min(waitMs + MARGIN_MS, MAX_STATED_WAIT_MS);
  }

  #costInFlight(): number {
    return [...this.#inFlight].reduce((sum, call) => sum + call.cost, 0);
  }

  #backOff(call: Call, { facts: { kind, waitMs = 0 } }: Failure): void {
    if (kind === 'throttled' || kind === 'transient') this.#concurrency.overloaded(call);
    if (kind !== 'throttled') return;
    // The old report has proved wrong. Every call now waits as long as this one was told to.
    this.#report = undefined;
    if (waitMs > MAX_STATED_WAIT_MS) return;
    this.#notBefore = Math.max(this.#notBefore, this.#clock.now() + waitMs - MARGIN_MS);
  }

  #settle(call: Call, allowance: Allowance | undefined): void {
    const last = this.#report;
    const now = this.#clock.now();
    if (allowance && Number.isFinite(allowance.remaining)) {
      // Calls that overlapped may answer out of order, so the lower of their reports is kept.
      const isOvertaken =
        last && last !== call.reportAtStart && last.remaining < allowance.remaining;
      if (!isOvertaken) this.#report = { ...allowance, at: now };
    } else if (last) {
      // A call that failed without a report has probably been counted all the same.
      this.#report = { ...last, remaining: Math.max(0, last.remaining - call.cost) };
    }
    this.#inFlight.delete(call);
    this.#otherApps.see({ ...call, endedAt: now }, allowance, this.#costInFlight());
    this.#onSettled?.();
  }
}

async function abortable(promise: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  signal?.throwIfAborted();
  let wake = (): void => {};
  await new Promise<void>((resolve) => {
    wake = () => resolve();
    signal?.addEventListener('abort', wake);
    promise.then(wake);
  });
  signal?.removeEventListener('abort', wake);
  signal?.throwIfAborted();
}
