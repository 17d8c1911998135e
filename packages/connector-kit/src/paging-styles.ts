import type { ApiResponse } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import { valueAt } from './record-list.ts';

/** How an API splits a list. A `param` goes into the query, unless the function reads it itself. */
export type Paging = PagingOptions &
  (
    | {
        readonly type: 'page';
        readonly param?: string;
        readonly start?: number;
        readonly totals?: TotalHeaders;
      }
    | { readonly type: 'offset'; readonly param?: string; readonly start?: number }
    /** `next` is the path of the next page's cursor. */
    | { readonly type: 'cursor'; readonly param?: string; readonly next: string }
    /** `param` asks for the records after an id. They must come in ascending order. */
    | {
        readonly type: 'lastId';
        readonly param: string;
        readonly start?: number | string;
        /** Numbers the pages after an id, from 1. With `count`, it lets them be read in parallel. */
        readonly pageParam?: string;
      }
    /** Follows the Link header, or the URL at the path `next`. */
    | { readonly type: 'link'; readonly next?: string }
  );

interface PagingOptions {
  /** How many records to ask for. A shorter page alone is never taken for the last. */
  readonly size?: number;
  /** `limit` unless given. */
  readonly sizeParam?: string;
  /** The path of a flag that is false on the last page, which saves the call for an empty one. */
  readonly more?: string;
  /** The path of how many records the call's filters match. It says how far to read ahead. */
  readonly count?: string;
  /** The status, such as 404, of an API that refuses a page beyond the last. */
  readonly endStatus?: number;
}

/** The response headers that count a list, as it was when the page was read. */
interface TotalHeaders {
  /** When this count falls, the pages before are searched for records that moved onto them. */
  readonly records: string;
  /** A short page that is the last by this count saves the call for an empty one. */
  readonly pages: string;
}

/** A page number, offset, cursor, id or URL. */
export type Position = number | string;

/** The pages do not add up to the whole list, so the read must not count as complete. */
export class PagingError extends Error {
  override readonly name = 'PagingError';
  readonly code = 'PAGING';

  constructor(functionName: string, problem: string) {
    super(`${functionName}: ${problem}`);
  }
}

export interface Fetched {
  readonly functionName: string;
  readonly position: Position | undefined;
  readonly response: ApiResponse;
  /** One for each record; `undefined` where it has none. */
  readonly ids: readonly (Position | undefined)[];
}

/** The names of the parameters that take a page's size and its position. A link needs no name. */
export function pagingParams(paging: Paging): {
  size: string;
  position: string | undefined;
  number: string | undefined;
} {
  const position = paging.type === 'link' ? undefined : (paging.param ?? paging.type);
  const number = paging.type === 'lastId' ? paging.pageParam : undefined;
  return { size: paging.sizeParam ?? 'limit', position, number };
}

export function firstPosition(paging: Paging): Position | undefined {
  if (paging.type === 'page') return paging.start ?? 1;
  if (paging.type === 'offset') return paging.start ?? 0;
  return paging.type === 'lastId' ? paging.start : undefined;
}

/** What the response gives as the list's size, if the paging names a header for it. */
export function totalOf(
  paging: Paging | undefined,
  { headers }: ApiResponse,
  of: keyof TotalHeaders,
): number | undefined {
  const name = paging?.type === 'page' ? paging.totals?.[of] : undefined;
  const text = name && headers[name.toLowerCase()];
  return text && isDigits(text) ? Number(text) : undefined;
}

/** How many records the list has by this response, in its body or in a header. */
export function countOf(paging: Paging, response: ApiResponse): number | undefined {
  if (paging.count === undefined) return totalOf(paging, response, 'records');
  const count = asPosition(valueAt(response.document, paging.count));
  return isDigits(count) ? Number(count) : undefined;
}

/** Where the next page is, or `undefined` after the last. A total alone never ends a list. */
export function nextPosition(paging: Paging, page: Fetched): Position | undefined {
  const { functionName, position, response, ids } = page;
  const more =
    paging.more === undefined ? undefined : String(valueAt(response.document, paging.more));
  const next = following(paging, page);
  if (more === 'false') return undefined;
  // Some APIs end with an empty page that hands the same cursor back, to poll with later.
  const isEnd = next === undefined || (next === position && ids.length === 0);
  if (isEnd && more === 'true') {
    throw new PagingError(
      functionName,
      `${paging.more} says that more records follow, but the response does not lead to them. Check the paging settings.`,
    );
  }
  return isEnd ? undefined : next;
}

function following(paging: Paging, page: Fetched): Position | undefined {
  const { position, response, ids } = page;
  switch (paging.type) {
    case 'page':
      return isLastPage(paging, page) ? undefined : Number(position) + 1;
    case 'offset':
      return ids.length === 0 ? undefined : Number(position) + ids.length;
    case 'lastId':
      return ids.length === 0 ? undefined : lastId(page);
    case 'cursor':
      return pointerAt(paging.next, page);
    case 'link': {
      const link = paging.next ? pointerAt(paging.next, page) : nextLink(response.headers.link);
      return link === undefined ? undefined : (URL.parse(`${link}`, response.url)?.href ?? link);
    }
  }
}

function isLastPage(paging: Paging, { position, response, ids }: Fetched): boolean {
  const pageCount = totalOf(paging, response, 'pages');
  if (pageCount === undefined) return ids.length === 0;
  const pagesRead = Number(position) - Number(firstPosition(paging)) + 1;
  return pagesRead >= pageCount && ids.length < (paging.size ?? 1);
}

export function asPosition(value: Json | undefined): Position | undefined {
  return typeof value === 'number' || (typeof value === 'string' && value !== '')
    ? value
    : undefined;
}

function pointerAt(path: string, { functionName, response }: Fetched): Position | undefined {
  const value = valueAt(response.document, path);
  if (value === true || (typeof value === 'object' && value !== null)) {
    throw new PagingError(
      functionName,
      `${path} holds neither a cursor nor a link. Check the path in "next".`,
    );
  }
  return asPosition(value);
}

function lastId({ functionName, position, ids }: Fetched): Position {
  // A record without an id is for the mapping to reject. It need not end the scan.
  const known = ids.filter((id) => id !== undefined);
  const last = known.at(-1);
  if (last === undefined) {
    throw new PagingError(
      functionName,
      'no record on the page has an id to go on from. Check the path in "id".',
    );
  }
  let previous = position;
  for (const id of known) {
    // How an API orders ids that are not numbers cannot be known.
    if (isDigits(previous) && isDigits(id) && BigInt(id) <= BigInt(previous)) {
      throw new PagingError(
        functionName,
        `id ${id} came after ${previous}. Paging by id needs the API to sort by ascending id, and to leave out the id that it is given.`,
      );
    }
    previous = id;
  }
  return last;
}

function isDigits(id: Position | undefined): id is Position {
  return /^\d+$/.test(String(id));
}

/** RFC 8288. A URL or a quoted title may hold commas and semicolons, and `rel` may list several. */
function nextLink(header = ''): string | undefined {
  for (const [, url, parameters = ''] of header.matchAll(
    /<([^<>]*)>((?:[^"<]|"(?:[^"\\]|\\.)*")*)/g,
  )) {
    const pairs = [
      ...parameters.matchAll(/;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*))/g),
    ];
    const [, , quoted, bare = ''] = pairs.find(([, name]) => name?.toLowerCase() === 'rel') ?? [];
    if ((quoted ?? bare).toLowerCase().split(/\s+/).includes('next')) return url;
  }
  return undefined;
}
