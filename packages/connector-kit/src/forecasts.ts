// Where the coming pages of a list will be, and whether one that was read early still follows on.
import type { Json } from '@shelfsync/mapping';
import { type FetchedPage, idOf, type Listing, type Place } from './listing.ts';
import { countOf, firstPosition, type Paging, type Position } from './paging-styles.ts';
import { withList } from './record-list.ts';

export type PagedListing = Omit<Listing, 'complete'> & { readonly paging: Paging };

export interface Forecast {
  /** The page to ask for when so many are asked for already, if the list is likely to reach it. */
  place(pending: number): Place | undefined;
  /** Takes the answers in order. False if records may lie between the last one and this. */
  add(page: FetchedPage): boolean;
  /** The page that a serial read would get at a position, once the answers make it up. */
  take(position: Position | undefined, hasPending: boolean): FetchedPage | undefined;
}

/** The forecast from a page that was read in its turn. Cursors and links allow none. */
export function forecastFrom(
  listing: PagedListing,
  page: FetchedPage,
  lengthBefore: number | undefined,
  parallelCalls: number,
): Forecast | undefined {
  const { paging, function: fn } = listing;
  if (fn.idempotent === false) return undefined;
  const { length } = page.records;
  if (paging.type === 'page' || paging.type === 'offset') {
    const isFull = length === page.size || length === lengthBefore;
    return isFull ? new Numbered(listing, page) : undefined;
  }
  // `more` would speak of the end of an answer, which is not the end of a page that is given.
  const isSplittable = paging.type === 'lastId' && paging.pageParam && paging.more === undefined;
  return isSplittable && length >= MIN_OVERLAPPING_SIZE
    ? new AfterId(listing, page, parallelCalls)
    : undefined;
}

/** In smaller pages the overlap would cost too many calls. */
const MIN_OVERLAPPING_SIZE = 5;
/** So many records of a page repeat the page before. Fewer deletions than that leave no gap. */
const OVERLAP_SHARE = 0.02;

/**
 * Pages by id. The page far ahead is "page N after id X", with X a record that was read lately,
 * chosen so that the page starts a little before the end of the one in front of it.
 *
 * An answer is an unbroken stretch of the list as it was at one moment. So if it holds the last id
 * read, what follows that id is just what a call for the records after it would have given. No
 * count is trusted for this, and it does not matter how the ids are spread.
 */
class AfterId implements Forecast {
  readonly #listing: PagedListing;
  readonly #askedSize: number | undefined;
  /** What the API serves, which may be less than it was asked for. */
  readonly #size: number;
  readonly #overlap: number;
  readonly #parallelCalls: number;
  /** The last answer. */
  #page: FetchedPage;
  /** Of the last few pages, without their overlaps. */
  #ids: (Position | undefined)[];
  /** The records that have been read, and not yet taken. */
  readonly #records: Json[] = [];

  constructor(listing: PagedListing, page: FetchedPage, parallelCalls: number) {
    this.#listing = listing;
    this.#askedSize = page.size;
    this.#size = page.records.length;
    this.#overlap = Math.ceil(this.#size * OVERLAP_SHARE);
    this.#parallelCalls = parallelCalls;
    this.#page = page;
    this.#ids = this.#idsOf(page);
  }

  place(pending: number): Place | undefined {
    const size = this.#size;
    const { response, number: lastNumber = 1 } = this.#page;
    const unread = (countOf(this.#listing.paging, response) ?? 0) - lastNumber * size;
    const askedFor = pending * (size - this.#overlap);
    if (askedFor >= unread) return undefined;

    // As an index of `#ids`: the record just before the page.
    const before = this.#ids.length + askedFor - this.#overlap - 1;
    // X is as far back as with every call in flight, so that the calls do not depend on timing.
    const pagesBetween = Math.min(this.#parallelCalls - 1, Math.floor(before / size));
    const position = this.#ids[before - pagesBetween * size];
    return position === undefined ? undefined : { position, size, number: pagesBetween + 1 };
  }

  add(page: FetchedPage): boolean {
    const ids = this.#idsOf(page);
    const lastId = this.#ids.at(-1);
    const firstNew = lastId === undefined ? 0 : ids.indexOf(lastId) + 1;
    if (firstNew === 0 || firstNew === ids.length) return false;
    this.#page = page;
    this.#ids = [...this.#ids, ...ids.slice(firstNew)].slice(-this.#parallelCalls * this.#size);
    this.#records.push(...page.records.slice(firstNew));
    return true;
  }

  /** The records are cut into the pages of a serial read, since a page's keys are settled together. */
  take(position: Position | undefined, hasPending: boolean): FetchedPage | undefined {
    if (this.#records.length < (hasPending ? this.#size : 1)) return undefined;
    const records = this.#records.splice(0, this.#size);
    const { status, url, headers, bytes, format, text, document: whole } = this.#page.response;
    const document = withList(whole, this.#listing.records ?? '/', records);
    const response = { status, url, headers, bytes, format, text, document };
    return { position, size: this.#askedSize, records, response };
  }

  #idsOf({ records }: FetchedPage): (Position | undefined)[] {
    return records.map((record) => idOf(record, this.#listing));
  }
}

/**
 * Pages by number or offset: the calls of a serial read, made early. They may be answered in any
 * order, so a page counts only while there is no sign that the list has moved.
 */
class Numbered implements Forecast {
  readonly #listing: PagedListing;
  readonly #count: number | undefined;
  readonly #length: number;
  #page: FetchedPage;
  #identities: ReadonlySet<Position>;
  /** The page last added, until it is taken. */
  #ready: FetchedPage | undefined;

  constructor(listing: PagedListing, page: FetchedPage) {
    this.#listing = listing;
    this.#count = countOf(listing.paging, page.response);
    this.#length = page.records.length;
    this.#page = page;
    this.#identities = new Set(this.#identitiesOf(page));
  }

  place(pending: number): Place | undefined {
    const { paging } = this.#listing;
    const { position: last, size, records } = this.#page;
    if (records.length === 0 || records.length !== this.#length) return undefined;

    const step = paging.type === 'page' ? 1 : this.#length;
    const pagesRead = (Number(last) - Number(firstPosition(paging))) / step + 1;
    // Without a count, the calls beyond the end are never more than those that were of use.
    const pageCount = this.#count === undefined ? 2 * pagesRead : this.#count / this.#length;
    if (pagesRead + pending >= pageCount) return undefined;
    return { position: Number(last) + (pending + 1) * step, size };
  }

  add(page: FetchedPage): boolean {
    const { paging } = this.#listing;
    const identities = this.#identitiesOf(page);
    if (paging.type === 'offset' && this.#page.records.length !== this.#length) return false;
    if (countOf(paging, page.response) !== this.#count) return false;
    if (identities.some((identity) => this.#identities.has(identity))) return false;
    this.#page = this.#ready = page;
    this.#identities = new Set(identities);
    return true;
  }

  take(): FetchedPage | undefined {
    const page = this.#ready;
    this.#ready = undefined;
    return page;
  }

  #identitiesOf({ records }: FetchedPage): Position[] {
    return records.map((record) => idOf(record, this.#listing) ?? JSON.stringify(record));
  }
}
