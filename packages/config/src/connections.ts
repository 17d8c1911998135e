import { relative, resolve } from 'node:path';
import { createConnection } from '@shelfsync/commerce';
import {
  extendedBy,
  type Finding,
  MappingError,
  type MappingSource,
  mapsNothing,
  nothingMapped,
} from '@shelfsync/mapping';
import { parseMapping } from '@shelfsync/mapping/files';
import { type Connection, declaredStreams } from '@shelfsync/sync';
import type { Config, ConnectionConfig } from './config.ts';
import { loadBuiltInConnectors } from './connectors.ts';
import { UsageError } from './errors.ts';
import { readUserText } from './user-file.ts';

/** By the mapping's name. */
type Mappings = Readonly<Record<string, MappingSource>>;

/** Reads and compiles the mappings of a config's connections. All errors are reported at once. */
export async function prepareConnections(
  config: Config,
  replacements: Mappings = {},
): Promise<Connection[]> {
  const connections: Connection[] = [];
  // Connections that share a mapping file would each report its errors.
  const findings = new Map<string, Finding>();
  for (const entry of config.connections) {
    try {
      connections.push(await prepareConnection(config, entry, replacements));
    } catch (error) {
      for (const finding of findingsOf(error, entry)) {
        findings.set(JSON.stringify(finding), finding);
      }
    }
  }
  if (findings.size > 0) throw new MappingError([...findings.values()]);
  return connections;
}

async function prepareConnection(
  config: Config,
  entry: ConnectionConfig,
  replacements: Mappings,
): Promise<Connection> {
  const { mappingFile: _, schedule: __, ...options } = entry;
  const mappings: Record<string, MappingSource> = { ...replacements };
  for (const [name, path] of Object.entries(mappingFilesOf(entry))) {
    const file = relative('.', resolve(config.folder, path));
    mappings[name] ??= parseMapping(await readUserText(file, 'the mapping'), file);
  }
  const { profile, processors, folder } = config;
  const written = declaredStreams(entry.connector, entry.settings)
    .flatMap((stream) => Object.values(stream.mappings))
    .filter((source) => typeof source !== 'string');
  // Loading every connector takes time, which most configs need not spend.
  const connectors = [...written, ...Object.values(mappings)].some(extendedBy)
    ? [...(config.connectors?.values() ?? []), ...(await loadBuiltInConnectors())]
    : [];
  const connection = createConnection({
    ...options,
    configured: config.listed.map(({ name }) => name),
    mappings,
    extendable: { connectors, folder },
    profile,
    processors,
  });
  const idle = [...connection.mappings.values()].find(mapsNothing);
  if (idle) throw new MappingError([...idle.findings, nothingMapped(idle)]);
  return connection;
}

/** The paths of those of a connection's mappings that are files, by the mapping's name. */
function mappingFilesOf(entry: ConnectionConfig): Record<string, string> {
  const { connector, settings, mappingFile, streams } = entry;
  const declared = declaredStreams(connector, settings).filter(
    ({ name, optional }) => !optional || streams[name],
  );
  const files: Record<string, string> = {};
  const replace = (names: readonly string[], file: string) => {
    const [only, ...others] = names;
    if (only === undefined || others.length > 0) {
      throw new UsageError(
        `"mapping" replaces a connector's one mapping, but this connection has ${names.length}. ` +
          'Give it to the function that reads the records instead.',
      );
    }
    files[only] = file;
  };

  for (const [name, source] of declared.flatMap(({ mappings }) => Object.entries(mappings))) {
    if (typeof source === 'string') files[name] = source;
  }
  const required = declared.filter(({ optional }) => !optional);
  if (mappingFile)
    replace(
      required.flatMap(({ mappings }) => Object.keys(mappings)),
      mappingFile,
    );
  for (const { name, mappings } of declared) {
    const file = streams[name]?.mappingFile;
    if (file) replace(Object.keys(mappings), file);
  }
  return files;
}

function findingsOf(error: unknown, { name }: ConnectionConfig): readonly Finding[] {
  const where = `connections.${name}`;
  if (error instanceof MappingError) return error.problems.map((it) => ({ file: where, ...it }));
  if (!(error instanceof UsageError)) throw error;
  return [{ severity: 'error', file: where, message: error.message }];
}

/** Whether it has anything to sync. One without a mapping is only for `call`. */
export function isSynced({ mappings }: Connection): boolean {
  return mappings.size > 0;
}

/** The connections that have something to sync, or one of these streams. */
export function selectConnections(
  connections: readonly Connection[],
  streams?: readonly string[],
): Connection[] {
  const known = [...new Set(connections.flatMap((it) => it.streams.map(({ name }) => name)))];
  const unknown = streams?.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `No connection has the stream "${unknown}" turned on. Name it under "streams" in the config, or use one of: ${known.join(', ')}.`,
    );
  }
  return connections.filter((it) => it.streams.some(({ name }) => streams?.includes(name) ?? true));
}
