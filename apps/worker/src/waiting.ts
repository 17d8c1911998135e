import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';

/** Leaves room to exit within the 10 seconds that `docker stop` allows. */
const GRACE_MS = 7000;

/** What `work` gives, or `undefined` if it is still at it too long after the signal aborted. */
export async function withinGrace<T>(
  signal: AbortSignal,
  work: () => Promise<T>,
): Promise<T | undefined> {
  const working = work();
  await Promise.race([working, aborted(signal)]);
  return within(GRACE_MS, working);
}

export async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

/** What `work` gives, or `undefined` if it takes longer than this. It is left to go on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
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
