import type { Allowance } from './api.ts';

/** Of what other apps have not used yet, this share is left to them. */
const SHARE = 0.2;
/** An app that calls while we wait for the next window goes unseen, so it is remembered. */
const REMEMBERED_MS = 5 * 60_000;

export interface EndedCall {
  readonly cost: number;
  readonly startedAt: number;
  readonly endedAt: number;
}

/** Tells from the reports of a windowed quota whether other apps use it, and what to leave them. */
export class OtherApps {
  /** Our own calls that may lie in the current window. */
  #own: EndedCall[] = [];
  /** What was gone before our first call. That may have been an earlier run of ours. */
  #atFirst: { readonly used: number; readonly until: number } | undefined;
  #seenAt = Number.NEGATIVE_INFINITY;
  #share = 0;

  /** How much of the quota should stay unused. */
  reserveAt(now: number): number {
    if (now < this.#seenAt + REMEMBERED_MS) return this.#share;
    return Math.min(this.#share, this.#usedAtFirst(now));
  }

  see(call: EndedCall, allowance: Allowance | undefined, costInFlight: number): void {
    const { remaining = 0, capacity, resetMs, windowMs } = allowance ?? {};
    const isWindow = capacity !== undefined && resetMs !== undefined && windowMs !== undefined;
    if (isWindow || this.#atFirst) this.#own.push(call);
    if (!isWindow) return;

    // Any call of ours that may be in the window is counted, so none passes for another app's.
    const earliestStart = call.startedAt + resetMs - windowMs - 1;
    const own = this.#own.filter(({ endedAt }) => endedAt >= earliestStart);
    const ownCost = own.reduce((sum, { cost }) => sum + cost, costInFlight);
    const used = Math.max(0, capacity - remaining - ownCost);
    // A slow call may yet report on the window before.
    this.#own = this.#own.filter(({ endedAt }) => endedAt >= earliestStart - windowMs);

    this.#share = Math.floor((capacity - used) * SHARE);
    this.#atFirst ??= { used: used + costInFlight, until: call.endedAt + resetMs };
    if (used > this.#usedAtFirst(call.startedAt)) this.#seenAt = call.endedAt;
  }

  #usedAtFirst(time: number): number {
    return this.#atFirst && time < this.#atFirst.until ? this.#atFirst.used : 0;
  }
}
