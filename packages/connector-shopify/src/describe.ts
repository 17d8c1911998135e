import { type Context, type Store, z } from '@shelfsync/connector-kit';
import { API_VERSION, allowance } from './api.ts';
import { isQueryError } from './error.ts';
import { send } from './graphql.ts';
import { numericIdOf } from './ids.ts';
import { scanCalls } from './scan-method.ts';
import type { Settings } from './settings.ts';

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/shop
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/productsCount
 *
 * The count stops at 10,000 unless its limit is lifted. One variant is read, the way that a scan
 * reads it, so that a missing scope shows here and not at the end of a bulk job.
 */
const shopQuery = (count: string) => ({
  name: 'shop',
  cost: 19,
  query: `query Shop {
    shop { id currencyCode taxesIncluded }
    ${count}
    products(first: 1) {
      nodes { variants(first: 1) { nodes { inventoryItem { unitCost { amount } } } } }
    }
  }`,
  data: z.object({
    shop: z.object({
      id: z.string(),
      currencyCode: z.string(),
      taxesIncluded: z.boolean().optional(),
    }),
    productsCount: z.object({ count: z.number() }).nullish(),
  }),
});

export async function describe(context: Context<Settings>): Promise<Store> {
  const { data, response } = await readShop(context);
  const version = response.headers['x-shopify-api-version'];
  if (version && version !== API_VERSION) {
    context.warn(
      `Shopify answered with API version ${version}, not ${API_VERSION}, which it may have retired. Update shelfsync.`,
    );
  }
  const { currencyCode: currency, taxesIncluded } = data.shop;
  const count = data.productsCount?.count;
  const { capacity: bucket, restorePerSecond } = allowance(response) ?? {};
  return {
    id: `${context.settings.shop} (shop ${numericIdOf(data.shop.id)})`,
    ...(bucket && restorePerSecond && { traits: { bucket, restorePerSecond } }),
    count,
    scanCalls: scanCalls(context.settings, count),
    parameters: {
      currency,
      ...(taxesIncluded !== undefined && { pricesIncludeTax: taxesIncluded }),
    },
  };
}

/** Counting can time out in a large store, and a run can do without the count. */
async function readShop(context: Context) {
  try {
    return await send(context, shopQuery('productsCount(limit: null) { count }'));
  } catch (error) {
    if (!isQueryError(error) || error.code !== 'SERVER_ERROR') throw error;
    const answer = await send(context, shopQuery(''));
    context.warn(`The products were not counted. ${error.message}`);
    return answer;
  }
}
