import type { Connector } from '@shelfsync/connector-kit';
import type { StoredTable } from '@shelfsync/database';
import type { ClientOptions } from '@shelfsync/http';
import type { Json, Mapping, Table } from '@shelfsync/mapping';
import { isBuiltIn, itemTables } from '@shelfsync/tables';
import { compileItemMapping, type ItemMappingOptions, type MappingSource } from './item-mapping.ts';
import { DEFAULT_MAPPING } from './write/identify.ts';

const HOUR_MS = 60 * 60 * 1000;

export interface ConnectionOptions<Settings = unknown>
  extends Pick<ClientOptions, 'timeoutMs' | 'retry'>,
    Pick<ItemMappingOptions, 'profile'> {
  readonly name: string;
  readonly connector: Connector<Settings>;
  /** As the connector's own schema gave them. */
  readonly settings: Settings;
  /** By name, in place of the connector's own. The name of a connector's only one is `default`. */
  readonly mappings?: Readonly<Record<string, MappingSource>>;
  readonly processors?: ItemMappingOptions['processors'];
  /** For mapping rows. They take precedence over the store's own. */
  readonly parameters?: Readonly<Record<string, Json>>;
  /** An origin that replaces the store's. */
  readonly baseUrl?: string;
  /** How old the last complete scan may be before a run makes another. */
  readonly fullEveryMs?: number;
  /** How far before the watermark an incremental run begins, as searches lag behind writes. */
  readonly overlapMs?: number;
  /** The name that its rows were synced under until now. */
  readonly renamedFrom?: string;
}

/** One store, ready to sync. */
export interface Connection extends Omit<ConnectionOptions, 'mappings'> {
  /** Empty for a connection that is only for calls. */
  readonly mappings: ReadonlyMap<string, Mapping>;
  /** What each of the mappings was compiled from. */
  readonly mappingSources: ReadonlyMap<string, MappingSource>;
  /** Every table that it needs, each after those that it relates to. */
  readonly tables: readonly StoredTable[];
  readonly fullEveryMs: number;
  readonly overlapMs: number;
}

/** Compiles a connection's mappings, and throws a `MappingError` if one is unsound. */
export function createConnection<Settings>(options: ConnectionOptions<Settings>): Connection {
  const { name, connector, settings, profile, processors } = options;
  const own =
    typeof connector.mapping === 'function'
      ? connector.mapping(settings)
      : { [DEFAULT_MAPPING]: connector.mapping };
  const mappings = new Map<string, Mapping>();
  const mappingSources = new Map<string, MappingSource>();
  for (const [key, source] of Object.entries({ ...own, ...options.mappings })) {
    if (typeof source === 'string') {
      throw new TypeError(`${name}: read the mapping file ${source}, and pass it in "mappings".`);
    }
    mappings.set(key, compileItemMapping(source, { connection: name, profile, processors }));
    mappingSources.set(key, source);
  }
  return {
    ...options,
    mappings,
    mappingSources,
    tables: tablesOf([...mappings.values()], itemTables(profile)),
    fullEveryMs: options.fullEveryMs ?? 24 * HOUR_MS,
    overlapMs: options.overlapMs ?? HOUR_MS / 12,
  };
}

/** The mappings' tables, with any built-in one that they neither use nor replace. */
function tablesOf(mappings: readonly Mapping[], builtIn: readonly Table[]): StoredTable[] {
  const used = mappings.flatMap(({ tables }) => tables);
  const unused = builtIn.filter(
    (it) => !used.some(({ no, name }) => no === it.no || name === it.name),
  );
  const tables = new Map<string, StoredTable>();
  for (const table of [...used, ...unused]) {
    const earlier = tables.get(table.name)?.fields ?? [];
    const fields = table.fields
      .filter(({ name }) => !earlier.some((field) => field.name === name))
      .map((field) =>
        isBuiltIn(table) && field.type === 'boolean' && field.name.endsWith('blocked')
          ? { ...field, initial: false }
          : field,
      );
    tables.set(table.name, { ...table, fields: [...earlier, ...fields] });
  }
  return [...tables.values()];
}
