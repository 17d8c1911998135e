import type { Json, Mapping, RunOptions } from '@shelfsync/mapping';
import { SyncError } from '../errors.ts';
import { isSound, type Origin, type ReadingContext, type SourceRecord } from '../rules.ts';
import { testChecksums, type UnchangedRecord } from './checksums.ts';
import { contentOf, identify } from './identify.ts';
import { runMapping } from './lookups.ts';
import { splitPage } from './split-page.ts';

export interface SourcePage {
  readonly mapping: Mapping;
  readonly document: Json;
  readonly origin: Origin;
  /** Takes just the records with these ids. */
  readonly only?: ReadonlySet<string> | undefined;
}

/** What one transaction stores. A page takes several if it is large, or looks up rows that it brings. */
export interface MappedPage {
  readonly records: readonly SourceRecord[];
  /** Those whose checksums hold, and that were not mapped. */
  readonly unchanged: readonly UnchangedRecord[];
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** The records were stored and counted before, and a lookup has since found a better answer. */
  readonly isRewrite?: boolean;
}

/** Maps a page outside any transaction. Commit each result before asking for the next. */
export async function* mapPage(
  context: ReadingContext,
  page: SourcePage,
): AsyncGenerator<MappedPage> {
  const { mapping, document, origin, only } = page;
  if (!mapping.fits(document)) throw misfit(mapping);
  const options: RunOptions = { parameters: origin.parameters, firstIndex: origin.at?.position };

  const isFromStore = !origin.saved && !origin.at;
  if (mapping.outline && isFromStore) {
    const outlines = mapping
      .outline(document, options)
      .filter(({ keys }) => only?.has(identify(context.rules, keys, origin.mapping).id) ?? true);
    const { changed, unchanged } = await testChecksums(context, mapping, origin, outlines);
    const parts = splitPage(changed);
    for (const [at, part] of parts.entries()) {
      const records = part.map(({ outline, hash }) =>
        identify(context.rules, outline.complete(), origin.mapping, hash),
      );
      const isFirst = at === 0;
      yield {
        records,
        unchanged: isFirst ? unchanged : [],
        isFirst,
        isLast: at === parts.length - 1,
      };
    }
    return;
  }

  const map = async () => {
    const { units, tablesRead } = await runMapping(context, mapping, document, options);
    const records = units
      .filter(({ records, problems }) => records.length + problems.length > 0)
      .map((unit) => identify(context.rules, unit, origin.mapping))
      .filter(({ id }) => only?.has(id) ?? true);
    return { records, readsOwnRows: mapping.nodes.some(({ table }) => tablesRead.has(table.name)) };
  };
  const { records, readsOwnRows } = await map();
  if (readsOwnRows) yield* inRounds(records, async () => (await map()).records);
  else yield { isFirst: true, isLast: true, records, unchanged: [] };
}

/** A lookup that failed may succeed once the rest of the page is stored, so this maps it again. */
async function* inRounds(
  first: SourceRecord[],
  mapAgain: () => Promise<SourceRecord[]>,
): AsyncGenerator<MappedPage> {
  const contentByPath = new Map<string, string | undefined>();
  const pathById = new Map<string, string>();
  let records = first;
  for (let open = first; open.length > 0; ) {
    const now = open.some(isSound) ? open.filter(isSound) : open;
    for (const record of now) {
      contentByPath.set(record.unit.path, isSound(record) ? contentOf(record.unit) : undefined);
      pathById.set(idOf(record), record.unit.path);
    }
    yield { records: now, unchanged: [], isFirst: open === first, isLast: false };
    records = await mapAgain();
    open = records.filter(({ unit }) => !contentByPath.has(unit.path));
  }

  // One that made do with its `otherwise` may have an answer by now.
  const outdated = records.filter((record) => {
    const written = contentByPath.get(record.unit.path);
    const isLatest = pathById.get(idOf(record)) === record.unit.path;
    return (
      written !== undefined && isLatest && isSound(record) && contentOf(record.unit) !== written
    );
  });
  yield {
    records: outdated,
    unchanged: [],
    isFirst: first.length === 0,
    isLast: true,
    isRewrite: true,
  };
}

function idOf({ kind, id }: SourceRecord): string {
  return `${kind}\0${id}`;
}

function misfit({ nodes }: Mapping): SyncError {
  const sources = new Set(nodes.filter(({ parent }) => !parent).map(({ source }) => source));
  return new SyncError(
    'MISFIT',
    `The response has nothing at ${[...sources].join(' or ')}, where the mapping looks for its records. ` +
      'Compare the two with "shelfsync mapping check".',
  );
}
