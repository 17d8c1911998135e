import { formatDuration } from './duration.ts';
import type { HttpError } from './errors.ts';
import type { Failure } from './failure.ts';
import type { Overload } from './function.ts';
import type { Wait } from './message.ts';

export interface RetryOptions {
  /** How many failed attempts end a call. 5 unless given. */
  readonly attempts?: number | undefined;
  /** Caps the backoff, but not a wait that the store asks for. 30 seconds unless given. */
  readonly maxDelayMs?: number | undefined;
}

export const MAX_STATED_WAIT_MS = 15 * 60_000;
const FIRST_DELAY_MS = { retry: 500, throttled: 2000 } as const;
const REDUCTION_DELAY_MS = 250;
const MIN_THROTTLED_WAIT_MS = 25;
/** Being throttled is ordinary when other apps share the limit, so it counts for less than a failure. */
const THROTTLES_PER_ATTEMPT = 3;

export interface FinalFailure {
  readonly code: HttpError['code'];
  readonly why?: string;
}

/** Decides, failure by failure, whether one call is sent again and after how long. */
export class Retries {
  readonly #attempts: number;
  readonly #maxDelayMs: number;
  readonly #idempotent: boolean;
  readonly #counts = { retry: 0, throttled: 0 };
  #reductions = 0;

  constructor(idempotent: boolean, { attempts = 5, maxDelayMs = 30_000 }: RetryOptions = {}) {
    this.#idempotent = idempotent;
    this.#attempts = attempts;
    this.#maxDelayMs = maxDelayMs;
  }

  /** Why the call should ask for less, if it should. One fault may be chance, so it takes two. */
  overload({ facts }: Failure): Overload | undefined {
    const { kind, code, hadNoEffect, waitMs, isTooLarge } = facts;
    if (!this.#idempotent) return undefined;
    if (isTooLarge) return 'tooLarge';
    // A server that was not reached, or that says when to come back, has no trouble with the size.
    if (kind !== 'transient' || hadNoEffect || waitMs !== undefined) return undefined;
    const isRepeated = this.#counts.retry + this.#reductions > 0;
    return isRepeated || code === 'TIMEOUT' || this.#attempts === 1 ? 'failing' : undefined;
  }

  /** The wait before a smaller call, which uses up none of the attempts. */
  afterReduction({ facts }: Failure): Wait {
    this.#reductions++;
    const ms = facts.isTooLarge ? 0 : Math.min(this.#maxDelayMs, REDUCTION_DELAY_MS);
    return { reason: 'retry', ms };
  }

  after({ facts }: Failure): Wait | FinalFailure {
    const { kind, code, hadNoEffect, waitMs } = facts;
    if (kind === 'fatal') return { code };
    if (kind === 'expired') return { reason: 'retry', ms: 0 };
    if (!this.#idempotent && !hadNoEffect) {
      const why = 'It may have taken effect, so it was not sent again: check before repeating it.';
      return { code: 'OUTCOME_UNKNOWN', why };
    }

    const reason = kind === 'throttled' ? 'throttled' : 'retry';
    const count = ++this.#counts[reason];
    if (count >= this.#attempts * (reason === 'throttled' ? THROTTLES_PER_ATTEMPT : 1)) {
      const total = this.#counts.retry + this.#counts.throttled + this.#reductions;
      return { code, why: `Gave up after ${total} ${total === 1 ? 'attempt' : 'attempts'}.` };
    }
    if (waitMs !== undefined && waitMs > MAX_STATED_WAIT_MS) {
      return { code, why: `It asks for a wait of ${formatDuration(waitMs)}: try again then.` };
    }

    const ceilingMs = Math.min(this.#maxDelayMs, FIRST_DELAY_MS[reason] * 2 ** (count - 1));
    const backoffMs = ceilingMs * (0.5 + Math.random() / 2);
    const floorMs = reason === 'throttled' ? MIN_THROTTLED_WAIT_MS : 0;
    return { reason, ms: Math.ceil(Math.max(waitMs ?? backoffMs, floorMs)) };
  }
}
