import { withScratch } from '../rig/database.ts';
import { type Figure, type Size, scaled, show } from '../rig/figure.ts';
import { timeSync } from '../rig/shelfsync.ts';
import { REAL_LATENCY_MS, STANDARD_QUOTA, withStore } from '../rig/store.ts';

const PAGE_SIZE = 250;

/** A first sync that needs several windows of the quota, against the least time that it could take. */
export async function* quota(size: Size): AsyncIterable<Figure> {
  const products = scaled(100_000, size);
  const [unhindered, slowed] = await withStore(
    { connector: 'bigcommerce', products },
    async (store) => {
      const sync = () => withScratch('SQLite', (scratch) => timeSync(scratch, store, 'created'));
      await sync();
      return [await sync(), await store.slowed(REAL_LATENCY_MS, sync)] as const;
    },
  );

  // Not even the last window's calls are allowed any time.
  const fullWindows = Math.ceil(products / PAGE_SIZE / STANDARD_QUOTA.calls) - 1;
  const quotaSeconds = (fullWindows * STANDARD_QUOTA.windowMs) / 1000;
  const ratio = slowed.seconds / Math.max(quotaSeconds, unhindered.seconds);
  yield {
    measure: `${show(products)} BigCommerce products at 1 s a call and the standard quota, against what the quota or the CPU forces`,
    result:
      `**${show(ratio, 2)}x**: ${show(slowed.seconds)} s against ${show(quotaSeconds)} s and ${show(unhindered.seconds)} s, ` +
      `with ${slowed.throttled} of ${slowed.calls} calls throttled and ${show(slowed.peakMb)} MB`,
    target: 'At most 1.3x',
    isMet: ratio <= 1.3,
  };
}
