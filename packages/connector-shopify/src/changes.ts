import { type Context, type Page, type ReadContext, z } from '@shelfsync/connector-kit';
import { connection, nextCursor, PAGE_INFO, Pager } from './graphql.ts';
import { compareDigits, digitsOf } from './ids.ts';
import { documentOf } from './product.ts';
import { PAGE_SIZE, ProductReader } from './product-reader.ts';

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/productVariants
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/events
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
      ${PAGE_INFO} nodes { action ... on BasicEvent { subjectId } }
    }
  }`,
  data: z.object({
    productVariants: connection(z.object({ product: z.object({ id: z.string() }) })),
    events: connection(z.object({ action: z.string(), subjectId: z.string().optional() })),
  }),
};

const checkpoint = z.object({ cursor: z.string().optional() }).catch({});

export async function* changes(context: ReadContext, since: string): AsyncGenerator<Page> {
  const reader = new ProductReader(context);
  const search = { query: `updated_at:${atOrAfter(since)}`, sortKey: 'UPDATED_AT' } as const;
  const start = checkpoint.parse(context.checkpoint).cursor;

  const read = new Set<string>();
  for await (const { products, cursor } of reader.search(search, start)) {
    for (const { id } of products) read.add(digitsOf(id));
    yield { document: documentOf(products), checkpoint: cursor && { cursor } };
  }

  const { touched, deleted } = await otherChanges(context, since);
  const unread = [...touched].filter((id) => !read.has(id)).sort(compareDigits);
  for await (const products of reader.byId(unread)) yield { document: documentOf(products) };
  if (deleted.size > 0) yield { deleted: [...deleted] };
}

/** Without the quotes, Shopify drops the time of day or matches nothing, and reports no error. */
function atOrAfter(time: string): string {
  return `>='${new Date(time).toISOString().slice(0, 19)}Z'`;
}

/** The ids of products that had a variant changed, and of those that were deleted. */
async function otherChanges(
  context: Context,
  since: string,
): Promise<{ touched: Set<string>; deleted: Set<string> }> {
  const pager = new Pager(context);
  const touched = new Set<string>();
  const deleted = new Set<string>();
  let variantsAfter: string | undefined;
  let eventsAfter: string | undefined;
  for (;;) {
    const { productVariants, events } = await pager.read(OTHER_CHANGES, (fit) => ({
      first: fit(PAGE_SIZE),
      variants: `updated_at:${atOrAfter(since)}`,
      variantsAfter,
      events: `action:destroy AND subject_type:PRODUCT AND created_at:${atOrAfter(since)}`,
      eventsAfter,
    }));
    for (const { product } of productVariants.nodes) touched.add(digitsOf(product.id));
    // Shopify ignores a search term that it does not know, so the events are checked here too.
    for (const { action, subjectId } of events.nodes) {
      if (action === 'destroy' && subjectId?.includes('/Product/'))
        deleted.add(digitsOf(subjectId));
    }

    const more = [nextCursor(productVariants, variantsAfter), nextCursor(events, eventsAfter)];
    if (!more.some(Boolean)) return { touched, deleted };
    variantsAfter = productVariants.pageInfo.endCursor ?? variantsAfter;
    eventsAfter = events.pageInfo.endCursor ?? eventsAfter;
  }
}
