// Which mapping row fills a stored field.
import type { Field, MappingRow } from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';

/** An Element that can fill a field. Of several, the first with a usable value did. */
export interface FieldSource {
  readonly connection: string;
  readonly mapping: string;
  readonly sequence: number;
  readonly file: string | undefined;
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
      .map(({ sequence, file, key, sources, row }) => ({
        connection: connection.name,
        mapping,
        sequence,
        file,
        key,
        sources,
        row,
      })),
  );
}

/** Where a field that no Element fills gets its value. */
export function unmappedOrigin({ name, relation }: Field): string {
  if (relation) return `Taken from ${relation}`;
  if (name === 'blocked') return 'Set by shelfsync when no store sells it';
  return name === 'connection' || name === 'sync_status' ? 'Set by shelfsync' : 'Not mapped';
}
