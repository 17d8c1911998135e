import { createHash } from 'node:crypto';
import { PagingError, type Position } from './paging-styles.ts';

/** A filtered list may have empty pages in its middle, but not without end. */
const MAX_EMPTY_PAGES = 1000;

/** Stops a read that would go round for ever. It keeps a digest of each page, and no record. */
export class LoopDetector {
  readonly #functionName: string;
  readonly #seen = new Set<string>();
  #emptyPages = 0;
  #size: number | undefined;

  constructor(functionName: string) {
    this.#functionName = functionName;
  }

  see(identities: readonly unknown[], next: Position | undefined, size: number | undefined): void {
    // At another size, a page number is another page, and records may rightly come again.
    if (size !== this.#size) this.#seen.clear();
    this.#size = size;
    this.#emptyPages = identities.length === 0 ? this.#emptyPages + 1 : 0;
    if (this.#emptyPages > MAX_EMPTY_PAGES) this.#fail(`${MAX_EMPTY_PAGES} empty pages in a row`);
    if (identities.length > 0 && !this.#isNew(identities)) this.#fail('the same page twice');
    if (next !== undefined && !this.#isNew(next)) this.#fail('the same cursor or link twice');
  }

  #isNew(value: unknown): boolean {
    const digest = createHash('sha256').update(JSON.stringify(value)).digest('base64');
    return this.#seen.size < this.#seen.add(digest).size;
  }

  #fail(what: string): never {
    throw new PagingError(
      this.#functionName,
      `the API gave ${what}, so the list would never end. Check that it knows the paging parameter by this name.`,
    );
  }
}
