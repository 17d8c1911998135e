import type { AnyConnector, Stream } from '@shelfsync/connector-kit';
import { MAIN_STREAM, type StoredTable } from '@shelfsync/database';
import type { ClientOptions } from '@shelfsync/http';
import type {
  CompileOptions,
  Field,
  Json,
  Mapping,
  MappingSource,
  Table,
} from '@shelfsync/mapping';
import { DEFAULT_MAPPING } from './map/identify.ts';
import type { TableRules } from './rules.ts';

const HOUR_MS = 60 * 60 * 1000;

interface PassOptions {
  /** How old the last complete scan may be before a run makes another. */
  readonly fullEveryMs?: number;
  /** How far before the watermark an incremental run begins, as searches lag behind writes. */
  readonly overlapMs?: number;
}

export interface StreamOptions extends PassOptions {
  /** An ISO time. Records made before it are not read. */
  readonly since?: string;
  /** False keeps people's details out of the tables, and out of the calls where a store allows. */
  readonly personalData?: boolean;
  /** How often open records are read again, in a stream that does so. */
  readonly openEveryMs?: number;
}

export interface ConnectionOptions<Settings = unknown>
  extends PassOptions,
    Pick<ClientOptions, 'timeoutMs' | 'retry'>,
    Pick<CompileOptions, 'processors'> {
  readonly name: string;
  readonly connector: AnyConnector<Settings>;
  /** As the connector's own schema gave them. */
  readonly settings: Settings;
  /** By name. An optional stream runs only if it is named here. */
  readonly streams?: Readonly<Record<string, StreamOptions>>;
  /** In place of the connector's own, by the name of their stream. That of `products` is `default`. */
  readonly mappings?: Readonly<Record<string, MappingSource>>;
  /** For mapping rows. They take precedence over the store's own. */
  readonly parameters?: Readonly<Record<string, Json>>;
  /** An origin that replaces the store's. */
  readonly baseUrl?: string;
  /** The most records to ask for in one page. */
  readonly pageSize?: number | undefined;
  /** The most calls in flight at once, in place of the connector's default. */
  readonly parallelCalls?: number | undefined;
  /** The name that its rows were synced under until now. */
  readonly renamedFrom?: string;
  /** A delivery may be signed with any of the secrets. New subscriptions get the first. */
  readonly webhooks?: { readonly secrets: readonly string[] } | undefined;
}

/** The built-in tables, and what it takes to write them. */
export interface Schema {
  /** They are made whether or not a mapping uses them. */
  readonly tables: readonly Table[];
  readonly rules: readonly TableRules[];
  compile(source: MappingSource): Mapping;
}

/** A stream as its connector declares it. A connector without streams may have several mappings. */
export interface DeclaredStream extends Omit<Stream, 'mapping'> {
  readonly name: string;
  readonly mappings: Readonly<Record<string, Stream['mapping']>>;
}

export interface ConnectionStream
  extends Omit<DeclaredStream, 'mappings'>,
    Required<Omit<StreamOptions, 'since'>>,
    Pick<StreamOptions, 'since'> {
  readonly mappings: ReadonlyMap<string, Mapping>;
}

/** One store, ready to sync. */
export interface Connection extends Omit<ConnectionOptions, 'mappings' | 'streams'> {
  /** Those that are turned on. A connection that is only for calls has none. */
  readonly streams: readonly ConnectionStream[];
  /** Of all those streams. */
  readonly mappings: ReadonlyMap<string, Mapping>;
  /** What each of the mappings was compiled from. */
  readonly mappingSources: ReadonlyMap<string, MappingSource>;
  /** The names of all the connector's mappings, also of streams that are off. */
  readonly declaredMappings: readonly string[];
  /** Every table that it needs, each after those that it relates to. */
  readonly tables: readonly StoredTable[];
  readonly rules: readonly TableRules[];
}

export function declaredStreams(connector: AnyConnector, settings: unknown): DeclaredStream[] {
  const streams = Object.entries(connector.streams?.(settings) ?? {}).map(([name, stream]) => ({
    ...stream,
    name,
    mappings: { [name]: stream.mapping },
  }));
  if (!('scan' in connector)) return streams;
  const { mapping } = connector;
  const main: DeclaredStream = {
    name: MAIN_STREAM,
    mappings: typeof mapping === 'function' ? mapping(settings) : { [DEFAULT_MAPPING]: mapping },
    scan: connector.scan.bind(connector),
    changes: connector.changes?.bind(connector),
    readByIds: connector.recheck?.bind(connector),
  };
  return Object.keys(main.mappings).length > 0 ? [main, ...streams] : streams;
}

/** Compiles a connection's mappings, and throws a `MappingError` if one is unsound. */
export function compileConnection(options: ConnectionOptions, schema: Schema): Connection {
  const declared = declaredStreams(options.connector, options.settings);
  const mappingSources = new Map<string, MappingSource>();
  const compile = ([name, own]: [string, Stream['mapping']]): [string, Mapping] => {
    const source = options.mappings?.[name] ?? own;
    if (typeof source === 'string') {
      throw new TypeError(
        `${options.name}: read the mapping file ${source}, and pass it in "mappings".`,
      );
    }
    mappingSources.set(name, source);
    return [name, schema.compile(source)];
  };

  const streams = declared
    .filter(({ name, optional }) => !optional || options.streams?.[name])
    .map((stream) => {
      const own = options.streams?.[stream.name] ?? {};
      const { fullEveryMs, overlapMs, since, personalData = true, openEveryMs = HOUR_MS } = own;
      const usualMs = scansForDeletions(stream)
        ? (options.fullEveryMs ?? 24 * HOUR_MS)
        : Number.POSITIVE_INFINITY;
      return {
        ...stream,
        mappings: new Map(Object.entries(stream.mappings).map(compile)),
        since,
        personalData,
        openEveryMs,
        fullEveryMs: fullEveryMs ?? usualMs,
        overlapMs: overlapMs ?? options.overlapMs ?? HOUR_MS / 12,
      };
    });
  const mappings = new Map(streams.flatMap((stream) => [...stream.mappings]));
  return {
    ...options,
    streams,
    mappings,
    mappingSources,
    declaredMappings: declared.flatMap((stream) => Object.keys(stream.mappings)),
    tables: tablesOf([...mappings.values()], schema),
    rules: schema.rules,
  };
}

export function scansForDeletions({ deletions = 'missing' }: Pick<Stream, 'deletions'>): boolean {
  return deletions === 'missing';
}

/** The mappings' tables, with any built-in one that they neither use nor replace. */
function tablesOf(mappings: readonly Mapping[], schema: Schema): StoredTable[] {
  const used = mappings.flatMap(({ tables }) => tables);
  const unused = schema.tables.filter(
    (it) => !used.some(({ no, name }) => no === it.no || name === it.name),
  );
  const tables = new Map<string, StoredTable>();
  for (const table of [...used, ...unused]) {
    const earlier = tables.get(table.name)?.fields ?? [];
    const builtIn = schema.tables.find(({ name }) => name === table.name);
    const isMaster = schema.rules.some((rules) => rules.blockedFieldOf?.(table));
    const fields = table.fields
      .filter(({ name }) => !earlier.some((field) => field.name === name))
      .map((field) => widened(field, builtIn))
      .map((field) =>
        isMaster && field.type === 'boolean' && field.name.endsWith('blocked')
          ? { ...field, initial: false }
          : field,
      );
    tables.set(table.name, { ...table, fields: [...earlier, ...fields] });
  }
  return [...tables.values()];
}

/** A mapping may hold a copy of a built-in table from before one of its integers became a decimal. */
function widened(field: Field, builtIn: Table | undefined): Field {
  const isDecimal = builtIn?.fields.some(
    ({ name, type }) => name === field.name && type === 'decimal',
  );
  return field.type === 'integer' && isDecimal ? { ...field, type: 'decimal' } : field;
}
