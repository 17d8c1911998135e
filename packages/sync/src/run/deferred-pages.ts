// New records that seem to replace stored ones are written at the end of their pass.
import {
  type DeferredPage,
  deferredTable,
  type LedgerEntry,
  ledgerTable,
  type Pass,
  RECORD_ID,
  type TakeoverRequest,
} from '@shelfsync/database';
import type { Findings, ReadingContext } from '../rules.ts';
import { type FetchedPage, storePages } from '../store-pages.ts';
import type { ActiveRun } from './active-run.ts';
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

/** The entries of some records as they are stored now, each once. */
export function readEntries(
  { connection, rows }: ReadingContext,
  records: readonly { id: string; kind: string }[],
): Promise<LedgerEntry[]> {
  const ids = new Map(records.map(({ id, kind }) => [`${kind}\0${id}`, { connection, id, kind }]));
  return rows.select(ledgerTable, RECORD_ID, [...ids.values()]);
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
        yield {
          mapping: mappingNamed(run.stream, place.mapping),
          document: JSON.parse(payload),
          origin: { ...place, saved: true, countedFrom, findings },
          only: new Set(waiting.map(({ id }) => id)),
        };
      }
    }
  }
  return storePages(run, fetched());
}
