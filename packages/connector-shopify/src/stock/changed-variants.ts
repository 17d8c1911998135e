import { type Context, z } from '@shelfsync/connector-kit';
import { connection, type Fit, PAGE_INFO, PAGE_SIZE, Pager } from '../graphql.ts';
import { compareNumericIds, numericIdOf } from '../ids.ts';
import { pagesFrom, wholeList } from '../lists.ts';
import { atOrAfter } from '../search.ts';

const LOCATIONS_PER_PAGE = 20;

const ITEM = 'variants(first: 2) { nodes { id } }';
const item = z.object({
  variants: z.object({ nodes: z.array(z.object({ id: z.string() })) }).nullable(),
});
const location = z.object({ id: z.string(), inventoryLevels: connection(z.object({ item })) });

function locationFields(paging: string): string {
  return `id inventoryLevels(${paging}, query: $query, includeInactive: true) {
    ${PAGE_INFO} nodes { item { ${ITEM} } }
  }`;
}

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/locations
 *
 * Levels can be searched only location by location. Unless it is asked to, the list leaves out
 * deactivated locations and those of fulfilment services.
 */
const CHANGED_LEVELS = {
  name: 'changedLevels',
  cost: 292,
  query: `query ChangedLevels($first: Int!, $after: String, $levels: Int!, $query: String!) {
    locations(first: $first, after: $after, sortKey: ID, includeInactive: true, includeLegacy: true) {
      ${PAGE_INFO} nodes { ${locationFields('first: $levels')} }
    }
  }`,
  data: z.object({ locations: connection(location) }),
};

const MORE_CHANGED_LEVELS = {
  name: 'moreChangedLevels',
  cost: 58,
  query: `query MoreChangedLevels($id: ID!, $first: Int!, $after: String, $query: String!) {
    location(id: $id) { ${locationFields('first: $first, after: $after')} }
  }`,
  data: z.object({ location: location.nullable() }),
};

/** The ids of the variants that had a level changed. A level's time moves with `available`. */
export async function changedVariants(context: Context, since: string): Promise<string[]> {
  const pager = new Pager(context);
  const query = `updated_at:${atOrAfter(since)}`;
  const locations = pagesFrom(undefined, async (after) => {
    const sizes = (fit: Fit) => ({ first: fit(LOCATIONS_PER_PAGE), levels: fit(PAGE_SIZE) });
    return (await pager.read(CHANGED_LEVELS, (fit) => ({ ...sizes(fit), after, query }))).locations;
  });

  const ids = new Set<string>();
  for await (const { nodes } of locations) {
    for (const { id, inventoryLevels } of nodes) {
      const levels = await wholeList(inventoryLevels, async (after) => {
        const variables = (fit: Fit) => ({ id, first: fit(PAGE_SIZE), after, query });
        return (await pager.read(MORE_CHANGED_LEVELS, variables)).location?.inventoryLevels;
      });
      const variants = (levels ?? []).flatMap(({ item }) => item.variants?.nodes ?? []);
      for (const variant of variants) ids.add(numericIdOf(variant.id));
    }
  }
  return [...ids].sort(compareNumericIds);
}
