import { type ApiFunction, HttpError, type Inputs, withParams } from '@shelfsync/http';
import type { Json } from '@shelfsync/mapping';
import type { ReadContext } from './contract.ts';
import { type FetchedPage, type Listing, type Place, recordsOf } from './listing.ts';
import { PageSizer } from './page-sizer.ts';
import { firstPosition, type Paging, type Position, pagingParams } from './paging-styles.ts';
import { Prefetcher } from './prefetcher.ts';
import { valueAt } from './record-list.ts';

export type Reader = Pick<ReadContext, 'client' | 'warn' | 'doubt' | 'pageSize' | 'parallelCalls'>;

/**
 * Fetches the pages of one list, at a size that the API can serve. A change of size may repeat
 * records, but never skips one: whatever it needs the API to do is checked first.
 */
export class PageFetcher {
  /** The listing's, with the connection's `pageSize` applied. */
  readonly paging: Paging | undefined;
  readonly #context: Reader;
  readonly #listing: Omit<Listing, 'complete'>;
  readonly #prefetcher: Prefetcher | undefined;
  #sizer: PageSizer | undefined;
  #size: number | undefined;
  #last: (Place & { readonly length: number; readonly head: string }) | undefined;
  /** Of numbered pages: at least this many records lie before the next. */
  #recordsRead = 0;
  #longestPage = 0;
  /** Of cursors and links: whether they name a record, and do not count pages. */
  #pointsAtRecord: boolean | undefined;

  constructor(context: Reader, listing: Omit<Listing, 'complete'>) {
    const { paging } = listing;
    const largest = paging?.size ?? (paging?.sizeParam ? context.pageSize : undefined);
    this.#context = context;
    this.#listing = listing;
    this.#sizer = largest ? new PageSizer(context, largest) : undefined;
    this.#size = this.#sizer?.max;
    this.paging = paging && { ...paging, size: this.#size };
    if (paging && (context.parallelCalls ?? 1) > 1) {
      this.#prefetcher = new Prefetcher(context, { ...listing, paging }, (client, place, options) =>
        client.call(this.#function(false), { ...this.#inputs(place), ...options }),
      );
    }
  }

  /** What a checkpoint must hold besides the position. */
  get progress(): Record<string, Json> {
    return {
      ...(this.#size !== this.paging?.size && { size: Number(this.#size) }),
      ...(this.#sizer && this.paging?.type === 'page' && { read: this.#recordsRead }),
    };
  }

  resume(checkpoint: Json | undefined): void {
    const [size, read] = [valueAt(checkpoint, 'size'), valueAt(checkpoint, 'read')];
    if (this.#sizer && typeof size === 'number') this.#size = this.#sizer.size = size;
    if (typeof read === 'number') this.#recordsRead = read;
  }

  /** The page that follows the last. Its number differs from `position` if its size has changed. */
  async next(position: Position | undefined, isFirst: boolean): Promise<FetchedPage> {
    const page = await this.#fetch(position, isFirst);
    const { size, records } = page;
    const { length } = records;
    this.#size = size;
    this.#last = { position: page.position, size, length, head: this.#headOf(records) };
    if (this.paging?.type === 'page' && size !== undefined) {
      // An API may serve fewer than it is asked for, so only what it has given is counted on.
      this.#longestPage = Math.max(this.#longestPage, length);
      const pagesBefore = Number(page.position) - Number(firstPosition(this.paging));
      const read = pagesBefore * Math.min(size, this.#longestPage) + length;
      this.#recordsRead = Math.max(this.#recordsRead, read);
      if (length > size) this.#sizer = undefined;
    }
    return page;
  }

  /** Any page, by default at the size of the last. */
  async at(
    position: Position | undefined,
    isFirst: boolean,
    size = this.#size,
  ): Promise<FetchedPage> {
    const place = { position, size };
    const response = await this.#context.client.call(this.#function(isFirst), this.#inputs(place));
    return { ...place, response, records: recordsOf(response, this.#listing) };
  }

  /** Asks for the coming pages now, while the caller makes calls of its own. */
  prefetch(): void {
    if (!this.#sizer?.isGrowing) this.#prefetcher?.start();
  }

  /** Cancels the calls for pages that will not be asked for. */
  async close(): Promise<void> {
    await this.#prefetcher?.close();
  }

  async #fetch(position: Position | undefined, isFirst: boolean): Promise<FetchedPage> {
    // Only a page that is read in its turn can change the size.
    const early = await this.#prefetcher?.next(position, !this.#sizer?.isGrowing);
    if (early) {
      this.#sizer?.countPage();
      return early;
    }
    const page = await this.#resized(position, isFirst);
    this.#prefetcher?.follow(page);
    return page;
  }

  async #resized(position: Position | undefined, isFirst: boolean): Promise<FetchedPage> {
    const sizer = this.#sizer;
    if (!sizer || !this.paging) return this.at(position, isFirst);
    const before = sizer.size;
    const first = firstPosition(this.paging);
    const isNumbered = this.paging.type === 'page';
    const mayGrow = sizer.isGrowing && (await this.#mayGrow());
    const placeFor = (size: number): Place => ({
      size,
      position: isNumbered && size !== before ? Number(first) + this.#recordsRead / size : position,
    });

    const response = await sizer.call(this.#function(isFirst), {
      inputs: (size) => this.#inputs(placeFor(size)),
      fit: (size) => {
        if (size === before || (size > before && !mayGrow)) return before;
        return isNumbered ? largestDivisor(this.#recordsRead, size) : size;
      },
    });
    const place = placeFor(sizer.size);
    if (isNumbered && sizer.size < before && place.position !== first) {
      // If the API ignores the smaller size, the new page number has skipped records.
      const { records } = await this.at(first, true, sizer.size);
      if (records.length > sizer.size) {
        this.#sizer = undefined;
        return this.at(position, isFirst);
      }
    }
    return { ...place, response, records: recordsOf(response, this.#listing) };
  }

  async #mayGrow(): Promise<boolean> {
    const last = this.#last;
    const type = this.paging?.type;
    if (type === 'offset' || type === 'lastId') return true;
    if (!last) return false;
    if (type === 'page') return last.length === last.size;
    if (last.position === undefined || last.length === 0) return false;
    // A cursor or link may hide a page number. Then it leads elsewhere at another size.
    this.#pointsAtRecord ??= await this.at(last.position, false, last.size === 1 ? 2 : 1).then(
      ({ records }) => records.length !== last.length && this.#headOf(records) === last.head,
      (error: unknown) => {
        if (error instanceof HttpError) return false;
        throw error;
      },
    );
    return this.#pointsAtRecord;
  }

  #headOf([record]: readonly Json[]): string {
    return JSON.stringify(valueAt(record, this.#listing.id ?? 'id') ?? record ?? null);
  }

  #function(isFirst: boolean): ApiFunction {
    // On the first page that status means a wrong path, which must not pass for an empty list.
    const allowStatus = this.paging?.endStatus && !isFirst ? [this.paging.endStatus] : [];
    return { idempotent: true, ...this.#listing.function, expects: 'document', allowStatus };
  }

  #inputs({ position, size, number }: Place): Inputs {
    const { function: fn, params, query, body } = this.#listing;
    if (!this.paging) return withParams(fn, { params, query, body }, {});
    const names = pagingParams(this.paging);
    const values = {
      [names.size]: size ?? params?.[names.size],
      ...(names.position && { [names.position]: position }),
      ...(number && names.number && { [names.number]: number }),
    };
    const inputs = withParams(fn, { params, query, body }, values);
    if (this.paging.type !== 'link' || position === undefined) return inputs;
    const isResized = size !== this.#size;
    return {
      ...inputs,
      url: isResized ? withSize(`${position}`, names.size, size) : `${position}`,
    };
  }
}

/** A numbered page can start after `count` records only if its size divides that count. */
function largestDivisor(count: number, atMost: number): number {
  let size = atMost;
  while (count % size !== 0) size--;
  return size;
}

/** A link that does not name its size is left as it is. */
function withSize(link: string, name: string, size: number | undefined): string {
  const url = URL.parse(link);
  if (!url?.searchParams.has(name)) return link;
  url.searchParams.set(name, String(size));
  return url.href;
}
