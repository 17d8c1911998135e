import { type ApiResponse, type Client, HttpError, type Inputs } from '@shelfsync/http';
import { type Forecast, forecastFrom, type PagedListing } from './forecasts.ts';
import { type FetchedPage, type Place, recordsOf } from './listing.ts';
import { MAX_PAGE_BYTES } from './page-sizer.ts';
import { PagingError, type Position } from './paging-styles.ts';
import { type Caller, TaskQueue } from './task-queue.ts';

/** Pages wait for their turn as bytes, about this many at most. */
const MAX_WAITING_BYTES = 32 * 2 ** 20;
const MAX_PAUSE_PAGES = 64;
/** The API has asked to be left alone, so the page is not asked for again. */
const FINAL_CODES = new Set(['THROTTLED', 'SERVER_ERROR', 'DENIED']);

type Send = (client: Client, place: Place, options: Inputs) => Promise<ApiResponse>;
type Answer = Omit<FetchedPage, 'records'>;

/**
 * Keeps calls for the coming pages of a list in flight. It is only ever a short cut: at any doubt
 * it drops them all, and leaves the next page to be read in its turn.
 */
export class Prefetcher {
  readonly #listing: PagedListing;
  readonly #parallelCalls: number;
  readonly #send: Send;
  readonly #calls: TaskQueue<Caller, Answer>;
  #forecast: Forecast | undefined;
  #lastLength: number | undefined;
  #pageBytes = 0;
  /** How many pages to read in turn after the next drop. It grows while drops cost more than is gained. */
  #nextPause = 1;
  #pause = 0;
  #gained = 0;

  constructor(context: Caller, listing: PagedListing, send: Send) {
    this.#listing = listing;
    this.#parallelCalls = context.parallelCalls ?? 1;
    this.#send = send;
    this.#calls = new TaskQueue(context);
  }

  /** Starts over from a page that was read in its turn. It makes no call yet. */
  follow(page: FetchedPage): void {
    const forecast =
      --this.#pause > 0
        ? undefined
        : forecastFrom(this.#listing, page, this.#lastLength, this.#parallelCalls);
    // With a single page left, there is nothing to overlap.
    this.#forecast = forecast?.place(1) && forecast;
    this.#lastLength = page.records.length;
    this.#pageBytes = page.response.bytes.length;
  }

  /** Makes the calls that `next` would, but leaves room for one of the caller's. */
  start(): void {
    if (this.#forecast) this.#fill(this.#forecast, 1);
  }

  /** The page at a position, unless the caller must read it. Without `mayCall` the calls run out. */
  async next(position: Position | undefined, mayCall: boolean): Promise<FetchedPage | undefined> {
    const forecast = this.#forecast;
    while (forecast) {
      if (mayCall) this.#fill(forecast);
      const page = forecast.take(position, this.#calls.length > 0);
      if (page || this.#calls.length === 0) return page;
      const answer = await this.#receive();
      if (!answer || !forecast.add(answer)) break;
      this.#pageBytes = answer.response.bytes.length;
      this.#gained++;
    }
    if (forecast) await this.#drop();
    return undefined;
  }

  close(): Promise<void> {
    return this.#calls.clear();
  }

  #fill(forecast: Forecast, spare = 0): void {
    const calls = this.#calls;
    while (calls.room > spare && calls.length * this.#pageBytes < MAX_WAITING_BYTES) {
      const place = forecast.place(calls.length);
      if (!place) return;
      calls.start(async ({ client }) => ({
        ...place,
        response: await this.#send(client, place, {
          decodeLazily: true,
          maxBytes: MAX_PAGE_BYTES,
          smaller: () => {
            throw new PagingError(this.#listing.function.name, 'the page must be made smaller.');
          },
        }),
      }));
    }
  }

  /** Nothing for a page that is refused, too heavy or unreadable: reading it in turn deals with that. */
  async #receive(): Promise<FetchedPage | undefined> {
    try {
      const answer = await this.#calls.take();
      return { ...answer, records: recordsOf(answer.response, this.#listing) };
    } catch (error) {
      if (error instanceof PagingError) return undefined;
      if (error instanceof HttpError && !FINAL_CODES.has(error.code)) return undefined;
      throw error;
    }
  }

  async #drop(): Promise<void> {
    const wasted = this.#calls.length + 1;
    this.#pause = this.#gained >= 2 * wasted ? 1 : this.#nextPause;
    this.#nextPause = Math.min(MAX_PAUSE_PAGES, 4 * this.#pause);
    this.#gained = 0;
    this.#forecast = undefined;
    await this.#calls.clear();
  }
}
