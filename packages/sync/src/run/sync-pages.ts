import type { Page } from '@shelfsync/connector-kit';
import { pageTable, type StreamState } from '@shelfsync/database';
import type { Mapping } from '@shelfsync/mapping';
import type { ConnectionStream } from '../connection.ts';
import { DEFAULT_MAPPING } from '../map/identify.ts';
import type { MappedPage } from '../map/map-page.ts';
import { withoutPersonal } from '../personal-data.ts';
import type { ReadingContext } from '../rules.ts';
import { type FetchedPage, storePages } from '../store-pages.ts';
import { readEntries } from '../write/read-entries.ts';
import { holdPages } from './hold-pages.ts';
import { readAhead } from './read-ahead.ts';
import { withoutRefreshed } from './refreshed.ts';
import type { Reading } from './start-reading.ts';

/** Commits each page with its checkpoint. With `only`, takes just those ids and no checkpoint. */
export function syncPages(
  reading: Reading,
  pages: AsyncIterable<Page>,
  only?: ReadonlySet<string>,
): Promise<void> {
  const { run, options } = reading;
  const read = readAhead(pages, reading.abort);
  const inTurn = options.place ? holdPages(read, options.place, run.signal) : read;
  return storePages(run, fetchedPages(reading, inTurn, only));
}

async function* fetchedPages(
  reading: Reading,
  pages: AsyncIterable<Page>,
  only: ReadonlySet<string> | undefined,
): AsyncGenerator<FetchedPage> {
  const { run, parameters, countedFrom } = reading;
  for await (const page of pages) {
    const advance = (state: StreamState): undefined => {
      const pass = reading.passOf(state);
      pass.stalls = 0;
      if (reading.doubt) pass.doubt = reading.doubt;
      pass.storeTime ??= reading.context.client.serverTime;
      if (!only && page.checkpoint !== undefined) pass.checkpoint = page.checkpoint;
      if (!only && page.bookmark !== undefined) pass.bookmark = page.bookmark;
      pass.deleted = pass.deleted.concat(
        page.deleted?.map((id) => ({ id, mapping: page.mapping })) ?? [],
      );
    };
    const { document } = page;
    if (document === undefined) {
      await run.commit(async (_, state) => advance(state));
      continue;
    }

    const impersonal = () => withoutPersonal(run.stream.personalFields ?? [], document);
    const name = page.mapping ?? defaultMappingOf(run.stream);
    const pass = reading.passOf(run.state);
    const { firstPage } = pass;
    // A recording from before there were takeovers holds no answer to a question about one.
    const mayAsk = reading.context.client.replayedRevision !== 1;
    const canConfirm = {
      seen: mayAsk && run.stream.readByIds !== undefined,
      unseen: mayAsk || pass.mode === 'full',
    };
    const place = {
      page: run.takePage(),
      firstPage,
      runId: run.run.id,
      readAt: run.now(),
      mapping: name,
      parameters,
    };
    const startMs = performance.now();
    yield {
      mapping: mappingNamed(run.stream, name),
      document: run.stream.personalData ? document : impersonal(),
      origin: { ...place, countedFrom, canConfirm },
      only,
      isPartial: page.isPartial,
      async select(context, state, mapped) {
        const wanted = run.isRefresh ? await withinHistory(reading, context, mapped) : mapped;
        return withoutRefreshed(run, context, state, wanted);
      },
      async onCommit({ connection, rows, secrets }, state, { isLast }) {
        if (!isLast) return;
        advance(state);
        if (run.options.history?.bodies !== 'all') return;
        await rows.insert(pageTable, [
          { ...place, connection, payload: secrets.stringify(impersonal()) },
        ]);
      },
    };
    await reading.options.afterPage?.(performance.now() - startMs);
  }
}

/** A store also tells of changes to records from before `since`, which must not come in that way. */
async function withinHistory(
  reading: Reading,
  context: ReadingContext,
  page: MappedPage,
): Promise<MappedPage> {
  const sinceMs = Date.parse(reading.context.stream?.since ?? '');
  const early = page.records.filter(
    ({ rules, unit }) => Date.parse(rules?.createdAt?.(unit) ?? '') < sinceMs,
  );
  const stored = new Set((await readEntries(context, early)).map(({ id }) => id));
  const unwanted = new Set(early.filter(({ id }) => !stored.has(id)));
  return { ...page, records: page.records.filter((record) => !unwanted.has(record)) };
}

export function defaultMappingOf({ name, mappings }: ConnectionStream): string {
  return mappings.size === 1 && mappings.has(name) ? name : DEFAULT_MAPPING;
}

export function mappingNamed({ mappings }: ConnectionStream, name: string): Mapping {
  const mapping = mappings.get(name);
  if (mapping) return mapping;
  throw new TypeError(`It has no mapping named ${name}, only: ${[...mappings.keys()].join(', ')}.`);
}
