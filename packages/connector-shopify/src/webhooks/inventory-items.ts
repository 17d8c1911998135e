// A delivery about stock names an inventory item, and neither its variant nor its product.
import { type Context, stockId, z } from '@shelfsync/connector-kit';
import { connection, type Fit, PAGE_INFO, Pager } from '../graphql.ts';
import { globalIdsOf, numericIdOf } from '../ids.ts';
import { nodesById, pagesFrom } from '../lists.ts';

const PAGE_SIZE = 250;
const REF = /^item:([\w-]+)(?:@(\d+))?$/;

const reference = z.object({ id: z.string().transform(numericIdOf) });
const variant = reference.extend({ product: reference });
const item = reference.extend({ variants: z.object({ nodes: z.array(variant) }).nullable() });

/** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/InventoryItem */
const INVENTORY_ITEMS = {
  name: 'inventoryItems',
  // How a list of ids is priced is not documented, so room is left for the most expensive query.
  cost: 1000,
  query: `query InventoryItems($ids: [ID!]!) {
    nodes(ids: $ids) { ... on InventoryItem { id variants(first: 2) { nodes { id product { id } } } } }
  }`,
  data: z.object({ nodes: z.array(item.nullable()) }),
};

const LOCATIONS = {
  name: 'locations',
  cost: 13,
  query: `query Locations($first: Int!, $after: String) {
    locations(first: $first, after: $after, sortKey: ID, includeInactive: true, includeLegacy: true) {
      ${PAGE_INFO} nodes { id }
    }
  }`,
  data: z.object({ locations: connection(reference) }),
};

/** Stands for an item's product, or for its stock at one location or else at all. */
export function inventoryItemRef(itemId: string, locationId?: string): string {
  return locationId ? `item:${itemId}@${locationId}` : `item:${itemId}`;
}

/** Puts the stream's own ids in the place of each `inventoryItemRef`. */
export async function resolveInventoryItems(
  context: Context,
  stream: string,
  ids: readonly string[],
): Promise<string[]> {
  const resolved = new Set<string>();
  const refs: { itemId: string; locationId: string | undefined }[] = [];
  for (const id of ids) {
    const [, itemId, locationId] = REF.exec(id) ?? [];
    if (itemId) refs.push({ itemId, locationId });
    else resolved.add(id);
  }

  const pager = new Pager(context);
  const variants = await variantsByItem(pager, [...new Set(refs.map(({ itemId }) => itemId))]);
  let everywhere: string[] | undefined;
  for (const { itemId, locationId } of refs) {
    for (const { id, product } of variants.get(itemId) ?? []) {
      if (stream !== 'stock') resolved.add(product.id);
      else if (locationId) resolved.add(stockId(id, locationId));
      else {
        everywhere ??= await locationIds(pager);
        for (const location of everywhere) resolved.add(stockId(id, location));
      }
    }
  }
  return [...resolved];
}

async function variantsByItem(pager: Pager, itemIds: readonly string[]) {
  const variants = new Map<string, z.output<typeof variant>[]>();
  const globalIds = globalIdsOf('InventoryItem', itemIds);
  for await (const items of nodesById(pager, INVENTORY_ITEMS, globalIds, PAGE_SIZE, () => ({}))) {
    for (const item of items) variants.set(item.id, item.variants?.nodes ?? []);
  }
  return variants;
}

async function locationIds(pager: Pager): Promise<string[]> {
  const read = async (after: string | undefined) =>
    (await pager.read(LOCATIONS, (fit: Fit) => ({ first: fit(PAGE_SIZE), after }))).locations;
  const ids: string[] = [];
  for await (const { nodes } of pagesFrom(undefined, read)) ids.push(...nodes.map(({ id }) => id));
  return ids;
}
