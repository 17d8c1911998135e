import {
  allRecords,
  batchesOf,
  type Context,
  inParallel,
  type Json,
} from '@shelfsync/connector-kit';
import { PRODUCTS } from '../products.ts';

/** The most products in one page. */
const IDS_PER_CALL = 250;

/** Each product's `inventory_tracking`, which the inventory API does not give. */
export async function trackingOf(
  context: Context,
  productIds: readonly string[],
): Promise<Map<string, Json>> {
  const ids = [...new Set(productIds)].filter((id) => /^\d+$/.test(id));
  const batches = batchesOf(ids, IDS_PER_CALL);
  const found: [string, Json][] = [];
  for await (const batch of inParallel(context, batches, readBatch)) found.push(...batch);
  return new Map(found);
}

async function readBatch(ids: readonly string[], context: Context): Promise<Map<string, Json>> {
  const tracking = new Map<string, Json>();
  for (let asked = ids; asked.length > 0; ) {
    const products = await allRecords<{ id: Json; inventory_tracking?: Json }>(context, {
      function: { ...PRODUCTS, name: 'inventoryTracking' },
      query: { 'id:in': asked, include_fields: 'inventory_tracking', limit: IDS_PER_CALL },
      records: '/data',
    });
    for (const { id, inventory_tracking = null } of products) {
      tracking.set(String(id), inventory_tracking);
    }
    // A page may be cut short without a word, so only one that answers nothing shows who is gone.
    const unanswered = asked.filter((id) => !tracking.has(id));
    asked = unanswered.length < asked.length ? unanswered : [];
  }
  return tracking;
}
