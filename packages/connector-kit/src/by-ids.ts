import type { Page } from './contract.ts';

/** Reads records by id, so many at a time, as a `recheck` does. */
export async function* byIds(
  ids: readonly string[],
  size: number,
  read: (batch: readonly string[]) => AsyncIterable<Page>,
): AsyncGenerator<Page> {
  if (!(size >= 1)) throw new RangeError(`byIds needs a size of at least 1, not ${size}.`);
  for (let start = 0; start < ids.length; start += size) {
    yield* read(ids.slice(start, start + size));
  }
}
