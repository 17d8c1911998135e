import { createHash } from 'node:crypto';
import type { MappedRecord, Mapping, Table, Unit } from '@shelfsync/mapping';
import type { SourceRecord, TableRules } from '../rules.ts';

export const DEFAULT_MAPPING = 'default';
/** The kind of a reject whose id could not be read. */
export const UNIDENTIFIED = '';

/** Gives a unit the id and kind that it goes by from run to run. */
export function identify(
  allRules: readonly TableRules[],
  mapped: Unit,
  mapping: string,
  sourceHash: string | null = null,
): SourceRecord {
  let unit = mapped;
  for (const { reshape } of allRules) unit = reshape?.(unit) ?? unit;
  let rules: TableRules | undefined;
  let naming: MappedRecord | undefined;
  for (const candidate of allRules) {
    naming ??= candidate.identify(unit);
    if (naming) rules ??= candidate;
  }
  naming ??=
    unit.records.find(({ node }) => !node.parent && hasExternalId(node.table)) ?? unit.records[0];

  const { problems } = unit;
  const id = naming && idOf(naming);
  if (!naming || id === undefined) {
    const id = digestOf(unit.isolate());
    return {
      unit,
      id,
      kind: UNIDENTIFIED,
      external: true,
      version: null,
      rules,
      digest: null,
      sourceHash,
      problems,
    };
  }
  const { table } = naming.node;
  const external = hasExternalId(table);
  const time = naming.values.external_updated_at;
  const version = typeof time === 'string' && table.fields.some(isVersionField) ? time : null;
  const digest = external ? null : contentOf(unit);
  return {
    unit,
    id,
    kind: kindOf(table, mapping),
    external,
    version,
    rules,
    digest,
    sourceHash,
    problems,
  };
}

/** The kinds that a mapping's records can have. */
export function kindsOf({ nodes }: Mapping, mapping: string): string[] {
  return nodes.filter(({ parent }) => !parent).map(({ table }) => kindOf(table, mapping));
}

export function tableOfKind(kind: string): string {
  return kind.slice(kind.lastIndexOf('/') + 1);
}

/** Stands for all that was mapped from a unit. Take it before keys are assigned. */
export function contentOf({ records }: Unit): string {
  return digestOf(
    records.map(({ node, values, candidates }) => [node.sequence, values, candidates]),
  );
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 24);
}

function kindOf(table: Table, mapping: string): string {
  return hasExternalId(table) || mapping === DEFAULT_MAPPING
    ? table.name
    : `${mapping}/${table.name}`;
}

export function hasExternalId({ key }: Table): boolean {
  return key.includes('external_id');
}

function isVersionField({ name, type }: Table['fields'][number]): boolean {
  return name === 'external_updated_at' && type === 'datetime';
}

function idOf({ node, values, candidates }: MappedRecord): string | undefined {
  const parts = node.table.key
    .filter((name) => name !== 'connection')
    .map((name) => values[name] ?? candidates[0]?.value);
  if (parts.includes(undefined)) return undefined;
  return parts.length === 1 ? String(parts[0]) : JSON.stringify(parts);
}
