import type { ApiFunction, ApiResponse, Inputs } from '@shelfsync/http';
import type { Context } from './context.ts';

/** A size that keeps failing is still tried again, after at most this many pages. */
const MAX_PAGES_BEFORE_GROWTH = 32;
/** Decoding takes several times a page's size in memory, so a larger one is asked for in parts. */
export const MAX_PAGE_BYTES = 8 * 2 ** 20;

export interface SizedCall {
  /** The call for a page of this size. */
  inputs(size: number): Inputs;
  /** The largest size up to this one that the page can have. By default it can have any. */
  fit?(size: number): number;
}

/**
 * Finds the page size that an API can serve. A page that keeps failing is asked for at half the
 * size, down to one record, and the size doubles again as pages succeed. Use one for each list.
 */
export class PageSizer {
  /** The API's largest page, or the connection's `pageSize` if that is less. */
  readonly max: number;
  /** The size of the last page that was answered. */
  size: number;
  readonly #context: Pick<Context, 'client' | 'warn'>;
  #pagesAtSize = 0;
  #pagesBeforeGrowth = 1;

  constructor(context: Pick<Context, 'client' | 'warn' | 'pageSize'>, largest: number) {
    this.#context = context;
    this.max = Math.min(largest, context.pageSize ?? largest);
    this.size = this.max;
  }

  /** Whether the next page would be larger than the last. */
  get isGrowing(): boolean {
    return this.size < this.max && this.#pagesAtSize >= this.#pagesBeforeGrowth;
  }

  /** Reads one page. Afterwards `size` is the size that was asked for. */
  async call(fn: ApiFunction, { inputs, fit = (size) => size }: SizedCall): Promise<ApiResponse> {
    const { client, warn } = this.#context;
    // Release 0.1.0 halved only a page that was too large, and never grew one.
    const isEarlierReplay = client.replayedRevision === 1;
    const grows = this.isGrowing && !isEarlierReplay;
    const first = grows ? fit(Math.min(this.max, this.size * 2)) : this.size;
    let size = first;
    const capped = (): Inputs => {
      const canShrink = size > 1 && !isEarlierReplay && (fn.idempotent ?? fn.method !== 'POST');
      return { ...inputs(size), maxBytes: canShrink ? MAX_PAGE_BYTES : undefined };
    };
    const response = await client.call(fn, {
      ...capped(),
      smaller(cause) {
        if (size === 1 || (isEarlierReplay && cause !== 'tooLarge')) return undefined;
        size = fit(Math.ceil(size / 2));
        return capped();
      },
    });

    if (size < first && !isEarlierReplay) {
      warn(
        `${fn.name}: a page failed, and was read in smaller ones. If this repeats, set a lower pageSize.`,
      );
    }
    this.#settle(first, size);
    return response;
  }

  /** Counts a page that was read at `size` without `call`. */
  countPage(): void {
    this.#pagesAtSize++;
  }

  /** Each growth that fails doubles the wait for the next. */
  #settle(asked: number, answered: number): void {
    if (asked > this.size) {
      this.#pagesBeforeGrowth =
        answered < asked ? Math.min(MAX_PAGES_BEFORE_GROWTH, this.#pagesBeforeGrowth * 2) : 1;
    }
    const isSteady = asked === this.size && answered === this.size;
    this.#pagesAtSize = isSteady ? this.#pagesAtSize + 1 : 1;
    this.size = answered;
  }
}
