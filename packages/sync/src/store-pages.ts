import type { StreamState } from '@shelfsync/database';
import { type MappedPage, mapPage, type SourcePage } from './map/map-page.ts';
import type { ReadingContext, WriteContext } from './rules.ts';
import { assignKeys } from './write/assign-keys.ts';
import type { Tally } from './write/tally.ts';
import { writeInBatches } from './write/write-page.ts';
import { writeRows } from './write/write-rows.ts';

/** Where pages go: a run, or memory. */
export interface PageTarget<State = StreamState> {
  /** Reads what has been committed. */
  readonly context: ReadingContext;
  commit(work: (context: WriteContext, state: State) => Promise<Tally>): Promise<void>;
}

export interface FetchedPage<State = StreamState> extends SourcePage {
  /** Some of its values could not be read. */
  readonly isPartial?: boolean | undefined;
  /** Picks the records to store, inside their transaction. */
  select?(context: WriteContext, state: State, mapped: MappedPage): Promise<MappedPage>;
  /** Writes what must commit with the page's rows, such as its checkpoint. */
  onCommit?(context: WriteContext, state: State, mapped: MappedPage): Promise<void>;
}

/** The way of every record, from a store, a saved page or a reject: fetch, map, assign keys, commit. */
export async function storePages<State>(
  target: PageTarget<State>,
  pages: AsyncIterable<FetchedPage<State>> | Iterable<FetchedPage<State>>,
): Promise<void> {
  for await (const page of pages) {
    for await (const mapped of mapPage(target.context, page)) {
      await target.commit(async (context, state) => {
        await page.onCommit?.(context, state, mapped);
        const selected = (await page.select?.(context, state, mapped)) ?? mapped;
        return writeInBatches(context, page, selected, async (batch) => {
          await assignKeys(batch);
          await writeRows(batch, page.isPartial);
        });
      });
    }
  }
}
