// The three ways in which a list is read to its end.
import { type Json, valueAt } from '@shelfsync/connector-kit';
import { ShopifyError } from './error.ts';
import {
  type Connection,
  type Fit,
  nextCursor,
  type Operation,
  type Pager,
  type Variables,
} from './graphql.ts';

export interface ListPage<Node> {
  readonly nodes: Node[];
  /** Where the next page starts. Absent on the last. */
  readonly cursor: string | undefined;
}

/** How a list of ids is priced is not documented, so room is left for the most expensive query. */
export const BY_ID_COST = 1000;

export function cursorIn(checkpoint: Json | undefined): string | undefined {
  const cursor = valueAt(checkpoint, 'cursor');
  return typeof cursor === 'string' ? cursor : undefined;
}

export async function* pagesFrom<Node>(
  start: string | undefined,
  read: (after: string | undefined) => Promise<Connection<Node>>,
): AsyncGenerator<ListPage<Node>> {
  let after = start;
  do {
    const page = await read(after);
    after = nextCursor(page, after);
    yield { nodes: page.nodes, cursor: after };
  } while (after);
}

/** A nested list, from its first page on. Gives nothing if its owner is deleted meanwhile. */
export async function wholeList<Node>(
  first: Connection<Node>,
  read: (after: string) => Promise<Connection<Node> | undefined>,
): Promise<Node[] | undefined> {
  const nodes = [...first.nodes];
  for (let after = nextCursor(first, undefined); after; ) {
    const page = await read(after);
    if (!page) return undefined;
    nodes.push(...page.nodes);
    after = nextCursor(page, after);
  }
  return nodes;
}

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/queries/nodes
 *
 * Leaves out what the store no longer has. A look-up by id does not lag, as a search does.
 */
export async function* nodesById<Node>(
  pager: Pager,
  operation: Operation<{ nodes: (Node | null)[] }>,
  globalIds: readonly string[],
  size: number,
  nestedSizes: (fit: Fit) => Variables,
): AsyncGenerator<Node[]> {
  for (let start = 0; start < globalIds.length; ) {
    let ids: string[] = [];
    const { nodes } = await pager.read(operation, (fit, fitNested) => {
      ids = globalIds.slice(start, start + fit(size));
      return { ids, ...nestedSizes(fitNested) };
    });
    if (nodes.length !== ids.length) {
      const counts = `${ids.length} records, Shopify answered for ${nodes.length}`;
      throw new ShopifyError('BAD_RESPONSE', `Asked for ${counts}. Try again later.`);
    }
    start += ids.length;
    yield nodes.filter((node) => node !== null);
  }
}
