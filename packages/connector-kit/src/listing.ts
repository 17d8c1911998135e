import type { ApiFunction, ApiResponse, Inputs } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { asPosition, type Paging, PagingError, type Position } from './paging-styles.ts';
import { listAt, listPaths, valueAt } from './record-list.ts';

/** A list that an API gives out. Its `params`, `query` and `body` go with the call for each page. */
export interface Listing<Item = Json> extends Pick<Inputs, 'params' | 'query' | 'body'> {
  readonly function: ApiFunction;
  /** The path of the list, such as `/data`. Without it, the response is the list. */
  readonly records?: string;
  /** The path of a record's id, from the record. `id` unless given. */
  readonly id?: string;
  /** Without it, one call gives the whole list. */
  readonly paging?: Paging;
  /** Adds to a record by further calls. What it returns takes the record's place in the page. */
  complete?(record: Item): unknown;
}

/** A position means something only together with the size of page that it is asked for with. */
export interface Place {
  readonly position: Position | undefined;
  readonly size: number | undefined;
  /** Of the pages after an id, the one with this number. */
  readonly number?: number;
}

export interface FetchedPage extends Place {
  readonly response: ApiResponse;
  readonly records: Json[];
}

export function recordsOf(
  response: ApiResponse,
  { function: fn, records: path = '/', paging }: Omit<Listing, 'complete'>,
): Json[] {
  const isEmpty = response.status === 204 || response.status === paging?.endStatus;
  const records = isEmpty ? [] : listAt(response, path);
  if (records) return records;
  const others = listPaths(response.document).slice(0, 5);
  const hint =
    others.length > 0 ? `It has one at ${others.join(' and at ')}.` : 'It has no list at all.';
  throw new PagingError(
    fn.name,
    `the response has no list at ${path}. ${hint} Check the path in "records".`,
  );
}

export function idOf(record: Json, { id = 'id' }: Pick<Listing, 'id'>): Position | undefined {
  return asPosition(valueAt(record, id));
}
