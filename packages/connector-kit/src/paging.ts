import {
  type ApiFunction,
  type ApiResponse,
  HttpError,
  type Inputs,
  withParams,
} from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import type { Context, Page } from './contract.ts';
import { LoopDetector } from './loop-detector.ts';
import {
  asPosition,
  type Fetched,
  firstPosition,
  nextPosition,
  type Paging,
  PagingError,
  type Position,
  pagingParams,
  totalOf,
} from './paging-styles.ts';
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

type Reader = Pick<Context, 'client' | 'warn'> & { readonly checkpoint?: Json | undefined };

interface ListPage extends Page {
  readonly records: readonly Json[];
}

/** Reads a list to its end, from the context's checkpoint if there is one. */
export async function* pages<Item = Json>(
  context: Reader,
  listing: Listing<Item>,
): AsyncGenerator<ListPage> {
  const { paging, function: fn } = listing;
  const resumed = paging && resumePoint(paging, context.checkpoint);
  if (resumed === null) return;

  const loops = new LoopDetector(fn.name);
  let position = resumed ?? (paging && firstPosition(paging));
  let total = resumed === undefined ? undefined : valueAt(context.checkpoint, 'total');
  const given = new Set<Position | undefined>();
  for (let isFirst = true; ; isFirst = false) {
    let response: ApiResponse;
    try {
      response = await fetchPage(context, listing, position, isFirst);
    } catch (error) {
      if (!isFirst || resumed === undefined || !isRefusal(error)) throw error;
      // Cursors expire, and one that has would otherwise fail every later run.
      context.warn(`${fn.name}: the interrupted read cannot be resumed, so it starts again.`);
      return yield* pages({ ...context, checkpoint: undefined }, listing);
    }

    const isPastEnd = response.status === paging?.endStatus;
    const records = recordsOf(response, listing);
    const ids = records.map((record) => idOf(record, listing));
    const page = { functionName: fn.name, position, response, ids };
    const next = paging && !isPastEnd ? nextPosition(paging, page) : undefined;
    if (paging)
      loops.see(
        ids.map((id, index) => id ?? records[index]),
        next,
      );
    if (paging && isFirst && resumed === undefined) warnOfMissingPointer(context, paging, page);

    const totalBefore = total;
    total = totalOf(paging, response, 'records');
    if (typeof totalBefore === 'number' && (total ?? 0) < totalBefore) {
      yield* skippedRecords(context, listing, Number(position), given);
    }
    if (total !== undefined) for (const id of ids) given.add(id);

    yield {
      ...(await completed(listing, response, records)),
      checkpoint: paging && checkpointAt(context, paging, next, total),
    };
    if (next === undefined) return;
    position = next;
  }
}

/**
 * A deletion moves every later record up, and so some onto numbered pages that were already read.
 * This gives those, going back until it meets a record that was given before.
 */
async function* skippedRecords<Item>(
  context: Reader,
  listing: Listing<Item>,
  position: number,
  given: Set<Position | undefined>,
): AsyncGenerator<ListPage> {
  const first = Number(listing.paging && firstPosition(listing.paging));
  for (let earlier = position - 1; earlier >= first; earlier--) {
    const response = await fetchPage(context, listing, earlier, earlier === first);
    const records = recordsOf(response, listing);
    const skipped = records.filter((record) => !given.has(idOf(record, listing)));
    const isFarEnough = skipped.length < records.length;
    for (const record of skipped) given.add(idOf(record, listing));
    // In place, since the list is part of the document.
    records.splice(0, records.length, ...skipped);
    yield await completed(listing, response, records);
    if (isFarEnough) return;
  }
}

async function completed<Item>(
  listing: Listing<Item>,
  { document }: ApiResponse,
  records: Json[],
): Promise<ListPage> {
  if (listing.complete) {
    for (const [index, record] of records.entries()) {
      records[index] = (await listing.complete(record as Item)) as Json;
    }
  }
  return { records, document: records.length > 0 ? document : undefined };
}

function idOf(record: Json, { id = 'id' }: Pick<Listing, 'id'>): Position | undefined {
  return asPosition(valueAt(record, id));
}

/** Every record of a list that is small enough to hold, such as one product's variations. */
export async function allRecords<Item = Json>(
  { client, warn }: Reader,
  listing: Listing<Item>,
): Promise<Item[]> {
  const lists: (readonly Json[])[] = [];
  for await (const { records } of pages({ client, warn }, listing)) lists.push(records);
  return lists.flat(1) as Item[];
}

function fetchPage(
  { client }: Reader,
  { function: fn, paging, params, query, body }: Omit<Listing, 'complete'>,
  position: Position | undefined,
  isFirst: boolean,
): Promise<ApiResponse> {
  const names = paging && pagingParams(paging);
  const values = names && {
    [names.size]: paging.size ?? params?.[names.size],
    ...(names.position && { [names.position]: position }),
  };
  const inputs = withParams(fn, { params, query, body }, values ?? {});
  const url = paging?.type === 'link' && position !== undefined ? `${position}` : undefined;
  // On the first page that status means a wrong path, which must not pass for an empty list.
  const allowStatus = paging?.endStatus && !isFirst ? [paging.endStatus] : [];
  return client.call(
    { idempotent: true, ...fn, expects: 'document', allowStatus },
    { ...inputs, url },
  );
}

function isRefusal(error: unknown): boolean {
  return error instanceof HttpError && (error.code === 'REFUSED' || error.code === 'UNSAFE_URL');
}

function recordsOf(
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

/** A mistyped `next` looks just like a list of one page, except that the page is full. */
function warnOfMissingPointer(
  context: Reader,
  paging: Paging,
  { functionName, response, ids }: Fetched,
): void {
  const path = 'next' in paging ? paging.next : undefined;
  if (path && ids.length === paging.size && valueAt(response.document, path) === undefined) {
    context.warn(
      `${functionName}: the first page is full, yet has nothing at ${path}. If there are more records, correct "next".`,
    );
  }
}

/** A position means something only with the same kind of paging and the same size of page. */
function signatureOf({ type, size }: Paging): string {
  return size ? `${type} of ${size}` : type;
}

function checkpointAt(
  { client }: Reader,
  paging: Paging,
  next: Position | undefined,
  total: number | undefined,
): Json | undefined {
  const holdsSecret = typeof next === 'string' && client.secrets.mask(next) !== next;
  if (holdsSecret) return undefined;
  return { paging: signatureOf(paging), next: next ?? null, ...(total !== undefined && { total }) };
}

/** `null` if the last page was committed, and `undefined` to start at the beginning. */
function resumePoint(paging: Paging, checkpoint: Json | undefined): Position | null | undefined {
  if (valueAt(checkpoint, 'paging') !== signatureOf(paging)) return undefined;
  return asPosition(valueAt(checkpoint, 'next')) ?? null;
}
