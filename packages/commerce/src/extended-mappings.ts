// Finds what a mapping's `extends` names. Compiling is synchronous, so this is too.
import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { AnyConnector } from '@shelfsync/connector-kit';
import { BodyError, decodeText, MAX_DOCUMENT_BYTES } from '@shelfsync/headers';
import { didYouMean, type FindExtended, MappingFile, type MappingSource } from '@shelfsync/mapping';
import { parseMapping } from '@shelfsync/mapping/files';
import { declaredStreams } from '@shelfsync/sync';

/** What `extends` may name. */
export interface Extendable {
  readonly connectors: readonly AnyConnector[];
  /** The settings of the first connector, whose mappings may depend on them. */
  readonly settings?: unknown;
  /** Where a path starts in a mapping that is no file. */
  readonly folder?: string;
}

/** A connector's name comes first, so a file that has such a name is written `./shopify`. */
export function extendedFinder(extendable: Extendable): FindExtended {
  return (name, from) => {
    const own = connectorMapping(name, extendable);
    if (own !== undefined) return own;
    const isFile = from instanceof MappingFile && !from.isConnectors;
    const folder = isFile ? dirname(from.name) : (extendable.folder ?? '.');
    const path = isAbsolute(name) ? name : join(relative('.', folder), name);
    return readMapping(path) ?? unknownName(name, path, extendable);
  };
}

/** The mapping of `CONNECTOR` or `CONNECTOR/STREAM`, or why it has none. `undefined` for no such connector. */
export function connectorMapping(
  name: string,
  { connectors, settings }: Extendable,
): MappingFile | string | undefined {
  const [, connectorName, stream] = /^([^/]+)(?:\/([^/.]+))?$/.exec(name) ?? [];
  const connector = connectors.find((it) => it.name.toLowerCase() === connectorName?.toLowerCase());
  if (!connector) return undefined;

  const streams = streamsOf(connector, connector === connectors[0] ? settings : undefined);
  const found = stream === undefined ? streams[0] : streams.find((it) => it.name === stream);
  if (found) return new MappingFile(name.toLowerCase(), found.mapping, () => undefined, true);
  if (streams.length === 0) {
    return (
      `The ${connector.name} connector has no mapping of its own: each connection brings one. ` +
      'Start one with "shelfsync mapping suggest RESPONSE".'
    );
  }
  const names = streams.map((it) => `${connector.name}/${it.name}`);
  return `The ${connector.name} connector has no stream "${stream}". Use one of: ${names.join(', ')}.`;
}

/** Whether a mapping is written in a connector's code, as against brought by a connection. */
export function isConnectorsOwn(source: MappingSource, connector: AnyConnector): boolean {
  return streamsOf(connector).some(({ mapping }) => isDeepStrictEqual(mapping, source));
}

/** Those of its streams that have one mapping, written out. */
function streamsOf(connector: AnyConnector, settings: unknown = {}) {
  let declared: ReturnType<typeof declaredStreams> = [];
  try {
    declared = declaredStreams(connector, settings);
  } catch {
    // It needs a connection's settings to name its streams, which leaves its main mapping.
    if ('scan' in connector && typeof connector.mapping !== 'function') {
      declared = declaredStreams({ ...connector, streams: undefined }, settings);
    }
  }
  return declared.flatMap(({ name, mappings }) => {
    const [mapping, ...others] = Object.values(mappings);
    return typeof mapping === 'object' && others.length === 0 ? [{ name, mapping }] : [];
  });
}

function readMapping(path: string): MappingFile | string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) return `Cannot extend ${path}: it is not a file.`;
    if (stats.size > MAX_DOCUMENT_BYTES) return `Cannot extend ${path}: it is too large.`;
    return parseMapping(decodeText(readFileSync(path)), path);
  } catch (error) {
    if (!(error instanceof BodyError || (error instanceof Error && 'errno' in error))) throw error;
    return `Cannot extend ${path}: ${error.message}`;
  }
}

function unknownName(name: string, path: string, { connectors }: Extendable): string {
  const names = [...new Set(connectors.map((it) => it.name))];
  const hint =
    didYouMean(name.split('/')[0] ?? '', names) ?? `The connectors are: ${names.join(', ')}.`;
  return `There is no connector "${name}" to extend, and no file ${path}. ${hint}`;
}
