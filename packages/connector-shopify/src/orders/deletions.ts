import { type Context, type Page, z } from '@shelfsync/connector-kit';
import { connection, PAGE_INFO, Pager } from '../graphql.ts';
import { numericIdOf } from '../ids.ts';
import { pagesFrom } from '../lists.ts';
import { atOrAfter } from '../search.ts';

const PAGE_SIZE = 250;

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/events */
const DELETED_ORDERS = {
  name: 'deletedOrders',
  cost: 13,
  query: `query DeletedOrders($first: Int!, $after: String, $query: String!) {
    events(first: $first, after: $after, query: $query, sortKey: CREATED_AT) {
      ${PAGE_INFO} nodes { action ... on BasicEvent { subjectId } }
    }
  }`,
  data: z.object({
    events: connection(z.object({ action: z.string(), subjectId: z.string().optional() })),
  }),
};

/** An order that is merely too old to be read looks just like a deleted one. Only its event tells. */
export async function* deletions(
  context: Context,
  since: string | undefined,
): AsyncGenerator<Page> {
  const pager = new Pager(context);
  const query = `action:destroy AND subject_type:ORDER${since ? ` AND created_at:${atOrAfter(since)}` : ''}`;
  const read = async (after: string | undefined) =>
    (await pager.read(DELETED_ORDERS, (fit) => ({ first: fit(PAGE_SIZE), after, query }))).events;
  for await (const { nodes } of pagesFrom(undefined, read)) {
    // Shopify ignores a search term that it does not know, so the events are checked here too.
    const deleted = nodes.flatMap(({ action, subjectId }) =>
      action === 'destroy' && subjectId?.includes('/Order/') ? numericIdOf(subjectId) : [],
    );
    if (deleted.length > 0) yield { deleted };
  }
}
