import type { Page } from '@shelfsync/connector-kit';
import { formatFinding } from '@shelfsync/mapping';
import type { ActiveRun } from './active-run.ts';
import { defaultMappingOf } from './sync-pages.ts';

/**
 * Passes a whole scan's pages on, and then warns of each source that matched no record. It looks at
 * the pages, so records that are not mapped again count too.
 */
export async function* watchSources(
  run: ActiveRun,
  pages: AsyncIterable<Page>,
): AsyncGenerator<Page> {
  const watches = new Map([...run.stream.mappings].map(([name, it]) => [name, it.watch?.()]));
  for await (const page of pages) {
    const watch = watches.get(page.mapping ?? defaultMappingOf(run.stream));
    if (page.document !== undefined) watch?.add(page.document);
    yield page;
  }
  for (const watch of watches.values()) {
    for (const finding of watch?.findings('the whole scan') ?? []) run.warn(formatFinding(finding));
  }
}
