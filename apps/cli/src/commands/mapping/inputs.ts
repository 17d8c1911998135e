import { existsSync, statSync } from 'node:fs';
import {
  compileItemMapping,
  connectorMapping,
  type Extendable,
  extendedFinder,
} from '@shelfsync/commerce';
import { type MappingConfig, readUserBytes, readUserText } from '@shelfsync/config';
import { loadBuiltInConnectors } from '@shelfsync/config/connectors';
import { UsageError } from '@shelfsync/config/errors';
import { BodyError, decodeDocument } from '@shelfsync/headers';
import type { Json, Mapping, MappingFile } from '@shelfsync/mapping';
import { parseMapping } from '@shelfsync/mapping/files';

export async function readResponse(path: string): Promise<Json> {
  const bytes = await readUserBytes(path, 'the response');
  try {
    return decodeDocument(bytes).value as Json;
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    throw new UsageError(`Cannot read the response ${path}: ${error.message}`);
  }
}

/** The built-in connectors, and those of the config's plugins. */
export async function allConnectors({ connectors }: MappingConfig): Promise<Extendable> {
  return { connectors: [...connectors.values(), ...(await loadBuiltInConnectors())] };
}

/** The mapping of `CONNECTOR` or `CONNECTOR/STREAM`, or `undefined` if no connector has the name. */
export function ownMapping(name: string, extendable: Extendable): MappingFile | undefined {
  const found = connectorMapping(name, extendable);
  if (typeof found === 'string') throw new UsageError(found);
  return found;
}

/** Compiles a file, or else the mapping of the connector of that name. */
export async function loadMapping(name: string, config: MappingConfig): Promise<Mapping> {
  const extendable = await allConnectors(config);
  const isFile = existsSync(name) && !statSync(name).isDirectory();
  const source =
    (isFile ? undefined : ownMapping(name, extendable)) ??
    parseMapping(await readUserText(name, 'the mapping'), name);
  const { profile, processors } = config;
  const findExtended = extendedFinder(extendable);
  return compileItemMapping(source, { profile, processors, findExtended });
}

/** The mapping that an argument or `--mapping` names. */
export function namedMapping(argument: string | undefined, flag: string | undefined): string {
  const [name, second] = [argument, flag].filter((each) => each !== undefined);
  if (name !== undefined && second === undefined) return name;
  throw new UsageError('Name one mapping file, after the command.');
}
