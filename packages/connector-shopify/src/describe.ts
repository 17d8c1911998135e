import { type Context, type Store, z } from '@shelfsync/connector-kit';
import { API_VERSION } from './api.ts';
import { send } from './graphql.ts';
import { digitsOf } from './ids.ts';
import { scanCalls } from './scan.ts';
import type { Settings } from './settings.ts';

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/shop
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/productsCount
 *
 * The count stops at 10,000 unless its limit is lifted. One variant is read, the way that a scan
 * reads it, so that a missing scope shows here and not at the end of a bulk job.
 */
const SHOP = {
  name: 'shop',
  cost: 19,
  query: `query Shop {
    shop { id currencyCode }
    productsCount(limit: null) { count }
    products(first: 1) {
      nodes { variants(first: 1) { nodes { inventoryItem { unitCost { amount } } } } }
    }
  }`,
  data: z.object({
    shop: z.object({ id: z.string(), currencyCode: z.string() }),
    productsCount: z.object({ count: z.number() }).nullable(),
  }),
};

export async function describe(context: Context<Settings>): Promise<Store> {
  const { data, version } = await send(context, SHOP);
  if (version && version !== API_VERSION) {
    context.warn(
      `Shopify answered with API version ${version}, not ${API_VERSION}, which it may have retired. Update shelfsync.`,
    );
  }
  const count = data.productsCount?.count;
  return {
    id: `${context.settings.shop} (shop ${digitsOf(data.shop.id)})`,
    count,
    scanCalls: scanCalls(context.settings, count),
    parameters: { currency: data.shop.currencyCode },
  };
}
