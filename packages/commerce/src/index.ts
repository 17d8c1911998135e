// The engine, set up with the built-in tables and their rules.
import { type ItemOptions, itemRules, stockRules } from '@shelfsync/items';
import {
  type CompileOptions,
  compileMapping,
  type Json,
  type Mapping,
  type MappingSource,
} from '@shelfsync/mapping';
import { salesRules } from '@shelfsync/sales';
import {
  type Connection,
  compileConnection,
  type ConnectionOptions as EngineOptions,
  type MappedDocument,
  mapInMemory,
} from '@shelfsync/sync';
import {
  ASSIGNED_FIELDS,
  inLayout,
  itemTables,
  type Layout,
  type Profile,
  STREAM_TABLES,
} from '@shelfsync/tables';
import { type Extendable, extendedFinder, isConnectorsOwn } from './extended-mappings.ts';

const rulesOf = (options: ItemOptions = {}) => [itemRules(options), stockRules, salesRules];
const LOCAL_CONNECTION = 'local';

export interface ItemMappingOptions extends Pick<CompileOptions, 'processors' | 'findExtended'> {
  /** What the `connection` field is filled with. */
  readonly connection?: string;
  readonly profile?: Profile;
  readonly layout?: Layout | undefined;
}

export interface ConnectionOptions<Settings = unknown>
  extends EngineOptions<Settings>,
    ItemOptions,
    Pick<ItemMappingOptions, 'profile'> {
  /** What its mappings may extend, besides its own connector's and files. */
  readonly extendable?: Partial<Extendable>;
}

/** Compiles a mapping that may use the built-in tables, and leaves their keys to the engine. */
export function compileItemMapping(
  source: MappingSource,
  {
    connection = LOCAL_CONNECTION,
    profile,
    layout,
    processors,
    findExtended,
  }: ItemMappingOptions = {},
): Mapping {
  return compileMapping(source, {
    tables: inLayout(itemTables(profile), layout),
    optionalTables: STREAM_TABLES,
    provided: { connection, sync_status: 'synced' },
    assigned: Object.entries(ASSIGNED_FIELDS).map(([table, field]) => `${table}.${field}`),
    fixedTypes: ['blocked', 'external_updated_at'],
    processors,
    findExtended,
  });
}

/** Compiles a connection's mappings, and throws a `MappingError` if one is unsound. */
export function createConnection<Settings>(options: ConnectionOptions<Settings>): Connection {
  const { name: connection, profile, layout, processors } = options;
  const findExtended = extendedFinder({
    connectors: [options.connector, ...(options.extendable?.connectors ?? [])],
    settings: options.settings,
    folder: options.extendable?.folder,
  });
  return compileConnection(options, {
    tables: inLayout(itemTables(profile), layout),
    rules: rulesOf(options),
    compile(source) {
      const mapping = compileItemMapping(source, {
        connection,
        profile,
        layout,
        processors,
        findExtended,
      });
      // A store may lack what a connector's own mapping reads, and its user cannot help that.
      return isConnectorsOwn(source, options.connector)
        ? { ...mapping, watch: undefined }
        : mapping;
    },
  });
}

/** What a first sync of this one document would store, worked out in memory by the same code. */
export function mapDocument(
  mapping: Mapping,
  document: Json,
  { parameters = {} }: { readonly parameters?: Readonly<Record<string, Json>> } = {},
): Promise<MappedDocument> {
  return mapInMemory(
    { connection: LOCAL_CONNECTION, rules: rulesOf() },
    mapping,
    document,
    parameters,
  );
}

export type { DocumentReject, MappedDocument } from '@shelfsync/sync';
export { connectorMapping, type Extendable, extendedFinder } from './extended-mappings.ts';
export { handOverItems, linkProduct } from './item-commands.ts';
