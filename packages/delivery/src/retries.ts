import type { WriteOutcome } from './contract.ts';
import type { DeliveryRun } from './delivery-run.ts';
import { DeliveryError } from './errors.ts';

export type WriteFailure = Exclude<WriteOutcome, { kind: 'done' }>;

/** As in the client, being throttled counts for less than a failure. */
const THROTTLES_PER_ATTEMPT = 3;
const MAX_STATED_WAIT_MS = 15 * 60_000;

/** Counts one record's failed writes. */
export class Retries {
  #attempts = 0;
  /** When it may be tried again. */
  notBeforeMs = 0;

  constructor(private readonly run: DeliveryRun) {}

  /**
   * Whether to try again. It throws if the trouble is the destination's and not the record's,
   * since every other record would meet it too.
   */
  allow({ kind, message, waitMs }: WriteFailure): boolean {
    const { run } = this;
    const isFirst = this.#attempts === 0;
    this.#attempts += kind === 'throttled' ? 1 / THROTTLES_PER_ATTEMPT : 1;
    const pauseMs = waitMs ?? (kind === 'stale' && isFirst ? 0 : run.backoffMs(this.#attempts));
    this.notBeforeMs = run.nowMs() + pauseMs;
    const limit = kind === 'stale' ? run.maxAttempts + 1 : run.maxAttempts;
    if (this.#attempts < limit && pauseMs <= MAX_STATED_WAIT_MS) return true;
    if (kind !== 'throttled' && kind !== 'unanswered') return false;
    throw new DeliveryError(
      kind === 'throttled' ? 'THROTTLED' : 'OUTCOME_UNKNOWN',
      `${run.concealer.maskError(message)} Nothing is lost: the next run finds out what arrived, and sends the rest.`,
    );
  }
}
