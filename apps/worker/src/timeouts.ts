import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';

/** Leaves room to exit within the 10 seconds that `docker stop` allows. */
const SHUTDOWN_TIMEOUT_MS = 7000;

/** The result of `work`, or `undefined` if it does not end soon after the signal aborts. */
export async function withShutdownTimeout<T>(
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T | undefined> {
  const working = work();
  await Promise.race([working, aborted(signal)]);
  return withTimeout(SHUTDOWN_TIMEOUT_MS, working);
}

export async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

/** The result of `work`, or `undefined` after `ms`. The work is not cancelled. */
export async function withTimeout<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const settled = new AbortController();
  try {
    return await Promise.race([work, setTimeout(ms, undefined, { signal: settled.signal })]);
  } finally {
    settled.abort();
  }
}

/** Waits, but no longer than until the signal aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return setTimeout(ms, undefined, { signal }).catch(() => {});
}
