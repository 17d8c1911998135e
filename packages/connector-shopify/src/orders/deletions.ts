import { type Context, type Page, z } from '@shelfsync/connector-kit';
import { deletedIds, deletionSearch, EVENTS, events } from '../events.ts';
import { PAGE_SIZE, Pager } from '../graphql.ts';
import { pagesFrom } from '../lists.ts';

const DELETED_ORDERS = {
  name: 'deletedOrders',
  cost: 13,
  query: `query DeletedOrders($first: Int!, $after: String, $query: String!) {
    events(first: $first, after: $after, query: $query, sortKey: CREATED_AT) {
      ${EVENTS}
    }
  }`,
  data: z.object({ events }),
};

/** An order that is merely too old to be read looks just like a deleted one. Only its event tells. */
export async function* deletions(
  context: Context,
  since: string | undefined,
): AsyncGenerator<Page> {
  const pager = new Pager(context);
  const query = deletionSearch('Order', since);
  const read = async (after: string | undefined) =>
    (await pager.read(DELETED_ORDERS, (fit) => ({ first: fit(PAGE_SIZE), after, query }))).events;
  for await (const { nodes } of pagesFrom(undefined, read)) {
    const deleted = deletedIds('Order', nodes);
    if (deleted.length > 0) yield { deleted };
  }
}
