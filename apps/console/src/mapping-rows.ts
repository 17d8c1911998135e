import {
  type Mapping,
  type MappingDefinition,
  MappingFile,
  type MappingRow,
  type MappingSource,
} from '@shelfsync/mapping';
import type { Connection } from '@shelfsync/sync';
import { stringify } from 'yaml';

/** These say which row it is. The rest of its keys are its rule. */
const IDENTITY_KEYS = new Set(
  'sequence parentSequence type table field key source description'.split(' '),
);

/** A mapping as it was written. It has compiled, so its shape is valid. */
export function definitionOf(source: MappingSource | undefined): MappingDefinition {
  if (source instanceof MappingFile) return source.content as MappingDefinition;
  return source ?? { mappings: [] };
}

/** What a row does besides reading its source, on one line: `transform: truncate`. */
export function ruleOf(row: MappingRow | undefined): string {
  const rule = Object.entries(row ?? {}).filter(([key]) => !IDENTITY_KEYS.has(key));
  const style = { collectionStyle: 'flow', lineWidth: 0, aliasDuplicateObjects: false } as const;
  return rule.map(([key, value]) => `${key}: ${stringify(value, style).trim()}`).join(', ');
}

export interface NamedMapping {
  readonly connection: Connection;
  readonly name: string;
  readonly mapping: Mapping;
}

export function mappingsOf(connections: readonly Connection[]): NamedMapping[] {
  return connections.flatMap((connection) =>
    [...connection.mappings].map(([name, mapping]) => ({ connection, name, mapping })),
  );
}

/** The first mapping that fits as much as is given of a connection's name and its own. */
export function findMapping(
  connections: readonly Connection[],
  connectionName: string | undefined,
  mappingName: string | undefined,
): NamedMapping | undefined {
  return mappingsOf(connections).find(
    ({ connection, name }) =>
      connection.name === (connectionName ?? connection.name) && name === (mappingName ?? name),
  );
}
