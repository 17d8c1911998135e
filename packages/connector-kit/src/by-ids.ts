import type { Page } from './contract.ts';
import { inParallel } from './in-parallel.ts';
import type { Caller } from './task-queue.ts';

/**
 * Reads records by id, so many at a time, as a `recheck` does. Given a context, it asks for several
 * batches at once, and `read` must make its calls with the context that it is passed.
 */
export async function* byIds<Own extends Caller>(
  ids: readonly string[],
  size: number,
  read: (batch: readonly string[], context: Own) => AsyncIterable<Page>,
  context = {} as Own,
): AsyncGenerator<Page> {
  if (!(size >= 1)) throw new RangeError(`byIds needs a size of at least 1, not ${size}.`);
  // Only a batch's first page is read ahead, since large records can make it many pages.
  const started = inParallel(context, batchesOf(ids, size), async (batch, own) => {
    const rest = read(batch, own)[Symbol.asyncIterator]();
    return { first: await rest.next(), rest };
  });
  for await (const { first, rest } of started) {
    try {
      for (let next = first; !next.done; next = await rest.next()) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
}

export function batchesOf(ids: readonly string[], size: number): string[][] {
  const batches: string[][] = [];
  for (let start = 0; start < ids.length; start += size) {
    batches.push(ids.slice(start, start + size));
  }
  return batches;
}
