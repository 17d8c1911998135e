import { type Stream, variantsOfStock, z } from '@shelfsync/connector-kit';
import { PAGE_SIZE, send } from '../graphql.ts';
import { cursorIn } from '../lists.ts';
import { missingScopes } from '../scopes.ts';
import { changedVariants } from './changed-variants.ts';
import { mapping } from './mapping.ts';
import { StockReader } from './reader.ts';

const SCOPES = ['read_products', 'read_inventory', 'read_locations'];

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/productVariantsCount */
const VARIANT_COUNT = {
  name: 'variantCount',
  cost: 10,
  query: `query VariantCount { productVariantsCount(limit: null) { count } }`,
  data: z.object({ productVariantsCount: z.object({ count: z.number() }).nullable() }),
};

export const stock: Stream = {
  mapping,
  optional: true,
  missingScopes: (context) => missingScopes(context, SCOPES),
  async describe(context) {
    const { productVariantsCount: variants } = (await send(context, VARIANT_COUNT)).data;
    return variants ? { scanCalls: Math.ceil(variants.count / PAGE_SIZE) } : {};
  },
  scan: (context) => new StockReader(context).all(cursorIn(context.checkpoint)),
  async *changes(context, since) {
    yield* new StockReader(context).ofVariants(await changedVariants(context, since));
  },
  readByIds: (context, ids) => new StockReader(context).ofVariants(variantsOfStock(ids)),
};
