import { type CompileOptions, compileMapping, type Mapping } from '@shelfsync/mapping';
import { ASSIGNED_FIELDS, itemTables, type Profile } from '@shelfsync/tables';

/** A mapping as written in TypeScript, or as read from a file. */
export type MappingSource = Parameters<typeof compileMapping>[0];

export interface ItemMappingOptions extends Pick<CompileOptions, 'processors'> {
  /** What the `connection` field is filled with. */
  readonly connection?: string;
  readonly profile?: Profile;
}

export const LOCAL_CONNECTION = 'local';

/** Compiles a mapping that may use the built-in tables, and leaves their keys to the engine. */
export function compileItemMapping(
  source: MappingSource,
  { connection = LOCAL_CONNECTION, profile, processors }: ItemMappingOptions = {},
): Mapping {
  return compileMapping(source, {
    tables: itemTables(profile),
    provided: { connection, sync_status: 'synced' },
    assigned: Object.entries(ASSIGNED_FIELDS).map(([table, field]) => `${table}.${field}`),
    processors,
  });
}
