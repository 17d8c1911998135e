import { compareIds } from '@shelfsync/testkit/simulators';
import { GraphQLError } from 'graphql';

export const MAX_PAGE_SIZE = 250;

export interface PageArguments {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly query?: string | null;
  readonly sortKey?: string;
}

/** What a cursor holds. It names a place in the order, so it outlives the row that it came from. */
interface Place {
  readonly last_id: string;
  readonly last_value: number;
}

/** One page of a list, in order of `sortValue` and then of id. */
export function connection<Row extends { readonly id: string }>(
  rows: readonly Row[],
  { first, after }: PageArguments,
  { inBulk }: { readonly inBulk: boolean },
  toNode: (row: Row) => object,
  sortValue: (row: Row) => number = () => 0,
): object {
  const size = inBulk ? rows.length : pageSize(first);
  const start = after ? decode(after) : undefined;
  const remaining = rows
    .map((row) => ({ row, last_id: row.id, last_value: sortValue(row) }))
    .filter((place) => !start || compare(place, start) > 0)
    .sort(compare);
  const page = remaining.slice(0, size);
  const last = page.at(-1);
  return {
    nodes: () => page.map(({ row }) => toNode(row)),
    edges: () => page.map((place) => ({ cursor: () => encode(place), node: toNode(place.row) })),
    pageInfo: { hasNextPage: remaining.length > size, endCursor: () => last && encode(last) },
  };
}

function pageSize(first: PageArguments['first']): number {
  if (typeof first !== 'number') throw new GraphQLError('you must provide one of first or last');
  if (first > MAX_PAGE_SIZE) throw new GraphQLError(`first cannot exceed ${MAX_PAGE_SIZE}`);
  return first;
}

function compare(a: Place, b: Place): number {
  return a.last_value - b.last_value || compareIds(a.last_id, b.last_id);
}

function encode({ last_id, last_value }: Place): string {
  return Buffer.from(JSON.stringify({ last_id, last_value })).toString('base64');
}

function decode(cursor: string): Place {
  try {
    return JSON.parse(Buffer.from(cursor, 'base64').toString());
  } catch {
    throw new GraphQLError('Invalid cursor for current pagination sort.');
  }
}
