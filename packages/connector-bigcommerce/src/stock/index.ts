import {
  batchesOf,
  byIds,
  type Context,
  type Json,
  type Page,
  pages,
  type ReadContext,
  type Stream,
  stockId,
  valueAt,
  variantsOfStock,
} from '@shelfsync/connector-kit';
import { TOTAL } from '../products.ts';
import { mapping } from './mapping.ts';
import { trackingOf } from './tracking.ts';

/** https://developer.bigcommerce.com/docs/rest-management/inventory/items */
const INVENTORY = { name: 'inventory', path: '/v3/inventory/items' };

const ITEMS = {
  function: INVENTORY,
  records: '/data',
  id: 'identity/variant_id',
  paging: { type: 'page', size: 1000, count: TOTAL },
} as const;

/** Keeps the URL near 2,000 characters at most. */
const IDS_PER_CALL = 100;

/**
 * The list has no filter by date, so every run is a scan. Its pages are numbered, and a deletion
 * can move an item past the scan: the engine then asks for that one by id.
 */
export const stock: Stream = {
  mapping,
  optional: true,
  async missingScopes({ client }) {
    const { status } = await client.call(
      { ...INVENTORY, allowStatus: [403] },
      { query: { limit: 1 } },
    );
    return status === 403 ? ['store_inventory_read_only'] : [];
  },
  scan: (context) => levels(context),
  readByIds: (context, ids) =>
    byIds(
      variantsOfStock(ids).filter((id) => /^\d+$/.test(id)),
      IDS_PER_CALL,
      (batch, own) => levels(own, batch),
      context,
    ),
};

/** The ids of these products' records: one for each variant at each of its locations. */
export async function stockIdsOfProducts(
  context: Context,
  productIds: readonly string[],
): Promise<string[]> {
  const items: Json[] = [];
  for (const batch of batchesOf(productIds, IDS_PER_CALL)) {
    const query = { 'product_id:in': batch };
    let count = 0;
    for await (const { records, document } of pages(context, { ...ITEMS, query })) {
      items.push(...records);
      count += records.length;
      // The total may be trusted here: a record that is left out is only read later, never deleted.
      if (count === valueAt(document, TOTAL)) break;
    }
  }
  return items.flatMap((item) =>
    [valueAt(item, 'locations') ?? []]
      .flat()
      .map((level) =>
        stockId(
          String(valueAt(item, 'identity/variant_id')),
          String(valueAt(level, 'location_id')),
        ),
      ),
  );
}

async function* levels(context: ReadContext, variantIds?: readonly string[]): AsyncGenerator<Page> {
  const query = { 'variant_id:in': variantIds };
  const unread = new Set(variantIds);
  const productOf = (item: Json) => String(valueAt(item, 'identity/product_id'));

  for await (const { records, checkpoint } of pages(context, { ...ITEMS, query })) {
    const tracking = await trackingOf(context, records.map(productOf));
    const data = records.map((item) => ({
      ...(item as Record<string, Json>),
      inventory_tracking: tracking.get(productOf(item)) ?? null,
    }));
    yield { document: data.length > 0 ? { data } : undefined, checkpoint };
    for (const item of records) unread.delete(String(valueAt(item, ITEMS.id)));
    // This spares the call for the empty page that ends a list.
    if (variantIds && unread.size === 0) return;
  }
}
