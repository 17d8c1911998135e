import { withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { compare, inPairs } from '../rig/pairs.ts';
import { timeSync } from '../rig/shelfsync.ts';
import { CONNECTORS, PLATFORMS, type Store, withStore } from '../rig/store.ts';

/** What a store ten times the size costs a first sync into SQLite. Shopify's is a bulk job. */
export async function* growth(size: Size): AsyncIterable<Figure> {
  const products = scaled(10_000, size);
  for (const connector of CONNECTORS) {
    const pairs = await withStore({ connector, products }, (small) =>
      withStore({ connector, products: 10 * products }, async (large) => {
        await inPairs(1, firstSyncOf(small), firstSyncOf(large));
        return inPairs(size.rounds, firstSyncOf(small), firstSyncOf(large));
      }),
    );
    const span = `from ${show(products)} to ${show(10 * products)} ${PLATFORMS[connector]} products`;
    const time = compare(pairs, ({ seconds }) => seconds);
    yield {
      measure: `Time, ${span}`,
      result: `**${show(time.ratio, 1)}x**: ${show(time.one, 1)} s to ${show(time.other, 1)} s`,
      target: 'At most 12x',
      isMet: time.ratio <= 12,
    };
    const memory = compare(pairs, ({ peakMb }) => peakMb);
    yield {
      measure: `Peak memory, ${span}`,
      result: `**${show(memory.ratio, 2)}x**: ${show(memory.one)} MB to ${show(memory.other)} MB`,
      target: 'At most 1.3x, under 300 MB',
      isMet: memory.ratio <= 1.3 && memory.other < 300,
    };
  }
}

function firstSyncOf(store: Store) {
  return () => withScratch('SQLite', (scratch) => timeSync(scratch, store, 'created'));
}
