import { HttpError } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import type { Page } from './contract.ts';
import { type FetchedPage, idOf, type Listing } from './listing.ts';
import { LoopDetector } from './loop-detector.ts';
import { PageFetcher, type Reader } from './page-fetcher.ts';
import {
  asPosition,
  type Fetched,
  firstPosition,
  nextPosition,
  type Paging,
  type Position,
  totalOf,
} from './paging-styles.ts';
import { valueAt } from './record-list.ts';

interface ListPage extends Page {
  readonly records: readonly Json[];
}

type Resumable = Reader & { readonly checkpoint?: Json | undefined };

/**
 * Reads a list to its end, from the context's checkpoint if there is one. Up to `parallelCalls`
 * pages are fetched at once where the paging allows it, and they are given in order.
 */
export async function* pages<Item = Json>(
  context: Resumable,
  listing: Listing<Item>,
): AsyncGenerator<ListPage> {
  const fetcher = new PageFetcher(context, listing);
  try {
    yield* pagesOf(fetcher, context, listing);
  } finally {
    await fetcher.close();
  }
}

async function* pagesOf<Item>(
  fetcher: PageFetcher,
  context: Resumable,
  listing: Listing<Item>,
): AsyncGenerator<ListPage> {
  const { paging } = fetcher;
  const fn = listing.function;
  const resumed = paging && resumePoint(paging, context.checkpoint);
  if (resumed === null) return;
  if (resumed !== undefined) fetcher.resume(context.checkpoint);

  const loops = new LoopDetector(fn.name);
  let position = resumed ?? (paging && firstPosition(paging));
  let total = resumed === undefined ? undefined : valueAt(context.checkpoint, 'total');
  const given = new Set<Position | undefined>();
  for (let isFirst = true; ; isFirst = false) {
    let fetched: FetchedPage;
    try {
      fetched = await fetcher.next(position, isFirst);
    } catch (error) {
      if (!isFirst || resumed === undefined || !isRefusal(error)) throw error;
      // Cursors expire, and one that has would otherwise fail every later run.
      context.warn(`${fn.name}: the interrupted read cannot be resumed, so it starts again.`);
      return yield* pages({ ...context, checkpoint: undefined }, listing);
    }

    const { response, records, size } = fetched;
    const isPastEnd = response.status === paging?.endStatus;
    const ids = records.map((record) => idOf(record, listing));
    const page = { functionName: fn.name, position: fetched.position, response, ids };
    const next = paging && !isPastEnd ? nextPosition({ ...paging, size }, page) : undefined;
    const identities = ids.map((id, index) => id ?? records[index]);
    if (paging) loops.see(identities, next, size);
    if (paging && isFirst && resumed === undefined) warnOfMissingPointer(context, paging, page);

    const totalBefore = total;
    total = totalOf(paging, response, 'records');
    if (typeof totalBefore === 'number' && (total ?? 0) < totalBefore) {
      yield* skippedRecords(fetcher, listing, Number(fetched.position), given);
    }
    if (total !== undefined) for (const id of ids) given.add(id);
    if (listing.complete && next !== undefined) fetcher.prefetch();

    yield {
      ...(await completed(listing, fetched)),
      checkpoint:
        paging &&
        checkpointAt(context, paging, next, {
          ...fetcher.progress,
          ...(total !== undefined && { total }),
        }),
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
  fetcher: PageFetcher,
  listing: Listing<Item>,
  position: number,
  given: Set<Position | undefined>,
): AsyncGenerator<ListPage> {
  const first = Number(listing.paging && firstPosition(listing.paging));
  for (let earlier = position - 1; earlier >= first; earlier--) {
    const page = await fetcher.at(earlier, earlier === first);
    const { records } = page;
    const skipped = records.filter((record) => !given.has(idOf(record, listing)));
    const isFarEnough = skipped.length < records.length;
    for (const record of skipped) given.add(idOf(record, listing));
    // In place, since the list is part of the document.
    records.splice(0, records.length, ...skipped);
    yield await completed(listing, page);
    if (isFarEnough) return;
  }
}

async function completed<Item>(
  listing: Listing<Item>,
  { response: { document }, records }: FetchedPage,
): Promise<ListPage> {
  if (listing.complete) {
    for (const [index, record] of records.entries()) {
      records[index] = (await listing.complete(record as Item)) as Json;
    }
  }
  return { records, document: records.length > 0 ? document : undefined };
}

/** Every record of a list that is small enough to hold, such as one product's variations. */
export async function allRecords<Item = Json>(
  { client, warn, pageSize }: Reader,
  listing: Listing<Item>,
): Promise<Item[]> {
  const all: Json[] = [];
  // A change of page size can bring a record again.
  const given = new Set<string>();
  for await (const { records } of pages({ client, warn, pageSize }, listing)) {
    const fresh = records.filter((record) => !given.has(JSON.stringify(record)));
    for (const record of fresh) {
      if (idOf(record, listing) !== undefined) given.add(JSON.stringify(record));
      all.push(record);
    }
  }
  return all as Item[];
}

function isRefusal(error: unknown): boolean {
  return error instanceof HttpError && (error.code === 'REFUSED' || error.code === 'UNSAFE_URL');
}

/** A mistyped `next` looks just like a list of one page, except that the page is full. */
function warnOfMissingPointer(
  context: Reader,
  paging: Paging,
  { functionName, response, ids }: Fetched,
): void {
  const path = 'next' in paging ? paging.next : undefined;
  if (path && ids.length === paging.size && valueAt(response.document, path) === undefined) {
    (context.doubt ?? context.warn)(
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
  progress: Record<string, Json>,
): Json | undefined {
  const holdsSecret = typeof next === 'string' && client.secrets.mask(next) !== next;
  if (holdsSecret) return undefined;
  return { paging: signatureOf(paging), next: next ?? null, ...progress };
}

/** `null` if the last page was committed, and `undefined` to start at the beginning. */
function resumePoint(paging: Paging, checkpoint: Json | undefined): Position | null | undefined {
  if (valueAt(checkpoint, 'paging') !== signatureOf(paging)) return undefined;
  return asPosition(valueAt(checkpoint, 'next')) ?? null;
}
