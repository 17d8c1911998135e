import { promisify } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { constants, deflateRaw, inflateRawSync } from 'node:zlib';
import type { Page } from '@shelfsync/connector-kit';
import type { Place } from './run-queue.ts';

/** Compressed, this is some tens of thousands of products. */
const MAX_HELD_BYTES = 16 * 2 ** 20;

/**
 * Reads on while the runs before this one are still writing, and gives no record until they have
 * ended. If the source fails meanwhile, the pages before the failure are still given.
 */
export async function* holdPages(
  source: AsyncIterable<Page>,
  place: Place,
  signal: AbortSignal,
  maxBytes = MAX_HELD_BYTES,
): AsyncGenerator<Page> {
  const held: Buffer[] = [];
  let bytes = 0;
  async function* release(): AsyncGenerator<Page> {
    await place.waitFor('ended', signal);
    for (let page = held.shift(); page; page = held.shift())
      yield deserialize(inflateRawSync(page));
  }

  try {
    for await (const page of source) {
      const hasNothingToHold = held.length === 0 && page.document === undefined;
      const packed =
        !hasNothingToHold && place.isEarly() && bytes < maxBytes ? await pack(page) : undefined;
      if (packed) {
        held.push(packed);
        bytes += packed.length;
        // An empty page commits the run's messages, whose bodies would otherwise pile up.
        yield {};
        continue;
      }
      if (!hasNothingToHold) yield* release();
      yield page;
    }
  } catch (error) {
    if (held.length > 0) yield* release();
    throw error;
  }
  yield* release();
}

/** A plugin's page may hold what cannot be serialized, and then simply waits. */
async function pack(page: Page): Promise<Buffer | undefined> {
  try {
    return await promisify(deflateRaw)(serialize(page), { level: constants.Z_BEST_SPEED });
  } catch {
    return undefined;
  }
}
