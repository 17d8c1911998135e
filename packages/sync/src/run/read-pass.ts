import type { Page, ReadContext } from '@shelfsync/connector-kit';
import { type Pass, pageTable } from '@shelfsync/database';
import type { Json, Mapping } from '@shelfsync/mapping';
import type { Connection } from '../connection.ts';
import { DEFAULT_MAPPING } from '../write/identify.ts';
import { writePage } from '../write/write-page.ts';
import type { Journal } from './journal.ts';
import { readAhead } from './read-ahead.ts';

/** A run that has met its store. */
export interface Reading {
  readonly journal: Journal;
  readonly context: Omit<ReadContext, 'checkpoint'>;
  readonly parameters: Readonly<Record<string, Json>>;
  /** The first page of the run's first pass. */
  readonly countedFrom: number;
  /** Ends any call in flight. */
  abort(): void;
}

/** Commits each page with its checkpoint. With `only`, takes just those ids and no checkpoint. */
export async function commitPages(
  reading: Reading,
  pages: AsyncIterable<Page>,
  only?: ReadonlySet<string>,
): Promise<void> {
  const { journal, context, parameters, countedFrom } = reading;
  for await (const page of readAhead(pages, reading.abort)) {
    await journal.commit(async (target, state) => {
      const pass = passOf(state);
      pass.stalls = 0;
      pass.storeTime ??= context.client.serverTime;
      if (!only && page.checkpoint !== undefined) pass.checkpoint = page.checkpoint;
      if (page.deleted) pass.deleted = [...new Set([...pass.deleted, ...page.deleted])];
      if (page.document === undefined) return undefined;

      const origin = {
        page: ++state.page,
        firstPage: pass.firstPage,
        runId: journal.run.id,
        readAt: journal.now(),
        mapping: page.mapping ?? DEFAULT_MAPPING,
        parameters,
      };
      if (journal.options.history?.bodies === 'all') {
        const payload = target.secrets.stringify(page.document);
        await target.rows.insert(pageTable, [
          { ...origin, connection: target.connection, payload },
        ]);
      }
      const mapping = mappingNamed(journal.connection, origin.mapping);
      return writePage(target, mapping, page.document, { ...origin, countedFrom }, only);
    });
  }
}

export function passOf({ pass }: { readonly pass: Pass | null }): Pass {
  if (!pass) throw new TypeError('No pass is under way.');
  return pass;
}

export function mappingNamed({ mappings }: Connection, name: string): Mapping {
  const mapping = mappings.get(name);
  if (mapping) return mapping;
  throw new TypeError(`It has no mapping named ${name}, only: ${[...mappings.keys()].join(', ')}.`);
}
