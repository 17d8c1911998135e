import { setTimeout } from 'node:timers/promises';

export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Rejects as soon as the signal aborts. */
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
  /** How long this thread has been busy so far. An answer that comes meanwhile is read late. */
  busyMs?(): number;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  sleep: (ms, signal) => setTimeout(ms, undefined, { signal }),
  busyMs: () => performance.eventLoopUtilization().active,
};

/** A clock that skips every wait, and moves on by as much. */
export function skippingClock(base: Pick<Clock, 'now'> = systemClock): Clock {
  let skippedMs = 0;
  return {
    now: () => base.now() + skippedMs,
    async sleep(ms, signal) {
      signal?.throwIfAborted();
      skippedMs += ms;
    },
  };
}
