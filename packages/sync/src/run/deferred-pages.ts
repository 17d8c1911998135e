// New records that seem to replace stored ones are written at the end of their pass.
import {
  type DeferredPage,
  deferredTable,
  type Pass,
  type TakeoverRequest,
} from '@shelfsync/database';
import type { Findings } from '../rules.ts';
import { type FetchedPage, storePages } from '../store-pages.ts';
import type { ActiveRun } from './active-run.ts';
import { withoutRefreshed } from './refreshed.ts';
import type { Reading } from './start-reading.ts';
import { mappingNamed } from './sync-pages.ts';

export type WaitingPage = Omit<DeferredPage, 'payload'>;

const WITHOUT_PAYLOAD = {
  ...deferredTable,
  fields: deferredTable.fields.filter(({ name }) => name !== 'payload'),
};

/** In the order that they were read. */
export async function readWaitingPages(
  { context, stream }: ActiveRun,
  pass: Pass,
): Promise<WaitingPage[]> {
  const all = await context.rows.find(WITHOUT_PAYLOAD, {
    where: { connection: context.connection, firstPage: pass.firstPage },
  });
  return all.filter(({ mapping }) => stream.mappings.has(mapping)).sort((a, b) => a.page - b.page);
}

export function requestsIn(pages: readonly WaitingPage[]): TakeoverRequest[] {
  return pages.flatMap(({ waiting }) => waiting.flatMap(({ requests }) => requests));
}

export function contestedKeys(requests: readonly TakeoverRequest[]): Set<string> {
  const successors = new Map(requests.map(({ key, successor }) => [key, successor]));
  return new Set(
    requests
      .filter(({ key, successor }) => successors.get(key) !== successor)
      .map(({ key }) => key),
  );
}

export function storeWaitingPages(
  { run, countedFrom }: Reading,
  pages: readonly WaitingPage[],
  findings: Findings,
): Promise<void> {
  async function* fetched(): AsyncGenerator<FetchedPage> {
    for (const key of pages) {
      for (const { payload, waiting, ...place } of await run.context.rows.select(
        deferredTable,
        deferredTable.key,
        [key],
      )) {
        const predecessorsOf = (id: string) =>
          waiting.flatMap((it) => (it.id === id ? it.requests : [])).map((it) => it.predecessor.id);
        yield {
          mapping: mappingNamed(run.stream, place.mapping),
          document: JSON.parse(payload),
          origin: { ...place, saved: true, countedFrom, findings },
          only: new Set(waiting.map(({ id }) => id)),
          select: (context, state, mapped) =>
            withoutRefreshed(run, context, state, mapped, predecessorsOf),
        };
      }
    }
  }
  return storePages(run, fetched());
}
