import { type Context, type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { isQueryError } from './error.ts';
import { deletedIds, deletionSearch, EVENTS, events } from './events.ts';
import { connection, nextCursor, type Operation, PAGE_INFO, PAGE_SIZE, Pager } from './graphql.ts';
import { compareNumericIds, numericIdOf } from './ids.ts';
import { cursorIn } from './lists.ts';
import { documentOf } from './product.ts';
import { ProductReader } from './product-reader.ts';
import { atOrAfter } from './search.ts';

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/productVariants
 *
 * What a search of products does not show. Both lists share one call, as they are mostly empty.
 */
const OTHER_CHANGES = {
  name: 'otherChanges',
  cost: 37,
  query: `query OtherChanges(
    $first: Int!, $variants: String!, $variantsAfter: String, $events: String!, $eventsAfter: String
  ) {
    productVariants(first: $first, after: $variantsAfter, query: $variants, sortKey: ID) {
      ${PAGE_INFO} nodes { product { id } }
    }
    events(first: $first, after: $eventsAfter, query: $events, sortKey: CREATED_AT) {
      ${EVENTS}
    }
  }`,
  data: z.object({
    productVariants: connection(z.object({ product: z.object({ id: z.string() }) })),
    events,
  }),
};

/** For a store that does not give its events. */
const VARIANT_CHANGES = {
  name: 'variantChanges',
  cost: 24,
  query: `query VariantChanges($first: Int!, $variants: String!, $variantsAfter: String) {
    productVariants(first: $first, after: $variantsAfter, query: $variants, sortKey: ID) {
      ${PAGE_INFO} nodes { product { id } }
    }
  }`,
  data: OTHER_CHANGES.data
    .pick({ productVariants: true })
    .transform((data) => ({ ...data, events: { nodes: [], pageInfo: { hasNextPage: false } } })),
};

export async function* changes(context: ReadContext, since: string): AsyncGenerator<Page> {
  const reader = new ProductReader(context);
  const search = { query: `updated_at:${atOrAfter(since)}`, sortKey: 'UPDATED_AT' } as const;
  const start = cursorIn(context.checkpoint);

  const read = new Set<string>();
  for await (const { nodes: products, cursor } of reader.search(search, start)) {
    for (const { id } of products) read.add(numericIdOf(id));
    yield { document: documentOf(products), checkpoint: cursor && { cursor } };
  }

  const { touched, deleted } = await otherChanges(context, since, OTHER_CHANGES).catch(
    async (error: unknown) => {
      if (!isQueryError(error)) throw error;
      const found = await otherChanges(context, since, VARIANT_CHANGES);
      context.warn(`Deleted products will be found by the next full scan. ${error.message}`);
      return found;
    },
  );
  const unread = [...touched].filter((id) => !read.has(id)).sort(compareNumericIds);
  for await (const products of reader.byId(unread)) yield { document: documentOf(products) };
  if (deleted.size > 0) yield { deleted: [...deleted] };
}

/** The ids of products that had a variant changed, and of those that were deleted. */
async function otherChanges(
  context: Context,
  since: string,
  operation: Operation<z.output<typeof OTHER_CHANGES.data>>,
): Promise<{ touched: Set<string>; deleted: Set<string> }> {
  const pager = new Pager(context);
  const touched = new Set<string>();
  const deleted = new Set<string>();
  let variantsAfter: string | undefined;
  let eventsAfter: string | undefined;
  for (;;) {
    const { productVariants, events } = await pager.read(operation, (fit) => ({
      first: fit(PAGE_SIZE),
      variants: `updated_at:${atOrAfter(since)}`,
      variantsAfter,
      events: deletionSearch('Product', since),
      eventsAfter,
    }));
    for (const { product } of productVariants.nodes) touched.add(numericIdOf(product.id));
    for (const id of deletedIds('Product', events.nodes)) deleted.add(id);

    const more = [nextCursor(productVariants, variantsAfter), nextCursor(events, eventsAfter)];
    if (!more.some(Boolean)) return { touched, deleted };
    variantsAfter = productVariants.pageInfo.endCursor ?? variantsAfter;
    eventsAfter = events.pageInfo.endCursor ?? eventsAfter;
  }
}
