// Which mapping row fills a stored field.
import type { Field, MappingRow } from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';
import { definitionOf, rowNumbered } from './mapping-rows.ts';

/** An Element that can fill a field. Of several, the first with a usable value did. */
export interface FieldSource {
  readonly connection: string;
  readonly mapping: string;
  readonly sequence: number;
  /** The key that it fills, in a JSON field that several Elements compose. */
  readonly key: string | undefined;
  readonly sources: readonly string[];
  readonly row: MappingRow | undefined;
}

export function fieldSourcesOf(
  connection: Connection,
  table: string,
  field: string,
): FieldSource[] {
  return [...connection.mappings].flatMap(([mapping, { nodes }]) =>
    nodes
      .filter((node) => node.table.name === table)
      .flatMap(({ elements }) => elements)
      .filter((element) => element.field === field)
      .map(({ sequence, key, sources }) => ({
        connection: connection.name,
        mapping,
        sequence,
        key,
        sources,
        row: rowNumbered(definitionOf(connection, mapping), sequence),
      })),
  );
}

/** Where a field that no Element fills gets its value. */
export function unmappedOrigin({ name, relation }: Field): string {
  if (relation) return `Taken from ${relation}`;
  if (name === 'blocked') return 'Set by shelfsync when no store sells it';
  return name === 'connection' || name === 'sync_status' ? 'Set by shelfsync' : 'Not mapped';
}
