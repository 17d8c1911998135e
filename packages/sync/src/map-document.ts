import { Secrets } from '@shelfsync/http';
import type { Json, Mapping, Problem, Row, Unit } from '@shelfsync/mapping';
import { DEFAULT_MAPPING } from './map/identify.ts';
import type { ReadingContext } from './rules.ts';
import { type PageTarget, storePages } from './store-pages.ts';
import { pick } from './write/change-set.ts';
import { Overlay } from './write/overlay.ts';
import { Tally } from './write/tally.ts';

export interface MappedDocument {
  /** The rows of each table that the mapping writes, by the table's name. */
  readonly records: Record<string, Row[]>;
  readonly rejects: readonly DocumentReject[];
  readonly warnings: readonly string[];
  /** The units that gave the rows, with their keys assigned. */
  readonly units: readonly Unit[];
}

/** A rejected record. Its own fields are those of its first problem. */
export interface DocumentReject extends Problem {
  /** Names the record and all its problems. */
  readonly message: string;
  readonly problems: readonly Problem[];
}

/** What a first sync of this one document would store, worked out in memory by the same code. */
export async function mapInMemory(
  { connection, rules }: Pick<ReadingContext, 'connection' | 'rules'>,
  mapping: Mapping,
  document: Json,
  parameters: Readonly<Record<string, Json>>,
): Promise<MappedDocument> {
  const rows = new Overlay();
  const tables = new Map(mapping.tables.map((table) => [table.name, table]));
  const context = { connection, rows, tables, rules, secrets: new Secrets() };
  const tally = new Tally();
  const target: PageTarget<null> = {
    context,
    commit: async (work) => tally.add(await work(context, null)),
  };
  const origin = {
    page: 1,
    firstPage: 1,
    runId: 0,
    readAt: new Date(0).toISOString(),
    mapping: DEFAULT_MAPPING,
    canConfirm: { seen: false, unseen: false },
    parameters,
  };
  await storePages(target, [{ mapping, document, origin }]);

  const records: Record<string, Row[]> = {};
  for (const { table } of mapping.nodes) {
    const names = table.fields.map(({ name }) => name);
    const stored: Row[] = await rows.find(table);
    records[table.name] = stored.map((row) =>
      pick(
        row,
        names.filter((it) => row[it] !== undefined),
      ),
    );
  }
  const rejects = tally.rejects.flatMap(({ kept, problems }) =>
    problems.slice(0, 1).map((first) => ({ ...first, message: kept.reason, problems })),
  );
  const warnings = [...mapping.warnings, ...tally.listWarnings()];
  if (tally.derivedKeys > 0) {
    warnings.push(`Keys derived from an external id, as no SKU was usable: ${tally.derivedKeys}.`);
  }
  // A unit that was written twice counts as it was the second time.
  const units = new Map(tally.units.map((unit) => [unit.path, unit]));
  return { records, rejects, warnings, units: [...units.values()] };
}
