import { setImmediate } from 'node:timers/promises';

/**
 * Asks for the next element before handing this one over, so that the store works while we do.
 * Whoever stops early must abort the source, which is not waited for until it has ended.
 */
export async function* readAhead<T>(source: AsyncIterable<T>, abort: () => void): AsyncIterable<T> {
  const iterator = source[Symbol.asyncIterator]();
  let next = iterator.next();
  let isDone = false;
  try {
    for (let result = await next; !result.done; result = await next) {
      next = iterator.next();
      // Its failure is told when its turn comes, after this element is safely dealt with.
      next.catch(() => {});
      // SQLite works on this thread, so let the request leave first.
      await setImmediate();
      yield result.value;
    }
    isDone = true;
  } finally {
    if (!isDone) {
      abort();
      await next.catch(() => {});
      await iterator.return?.();
    }
  }
}
