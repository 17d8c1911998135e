import { Secrets } from '@shelfsync/http';
import type { Json, Mapping, Problem, Row, Unit } from '@shelfsync/mapping';
import { LOCAL_CONNECTION } from './item-mapping.ts';
import { pick } from './write/draft.ts';
import { DEFAULT_MAPPING } from './write/identify.ts';
import { Overlay } from './write/overlay.ts';
import { writePage } from './write/write-page.ts';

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
export async function mapDocument(
  mapping: Mapping,
  document: Json,
  { parameters = {} }: { readonly parameters?: Readonly<Record<string, Json>> } = {},
): Promise<MappedDocument> {
  const rows = new Overlay();
  const tables = new Map(mapping.tables.map((table) => [table.name, table]));
  const target = { connection: LOCAL_CONNECTION, rows, tables, secrets: new Secrets() };
  const origin = {
    page: 1,
    firstPage: 1,
    runId: 0,
    readAt: new Date(0).toISOString(),
    mapping: DEFAULT_MAPPING,
    parameters,
  };
  const tally = await writePage(target, mapping, document, origin);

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
    warnings.push(
      `Keys derived from an external id, for want of a usable SKU: ${tally.derivedKeys}.`,
    );
  }
  return { records, rejects, warnings, units: tally.units };
}
