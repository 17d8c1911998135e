import { existsSync } from 'node:fs';
import { compileItemMapping } from '@shelfsync/commerce';
import { type MappingConfig, readUserBytes, readUserText } from '@shelfsync/config';
import { BUILT_IN_CONNECTORS } from '@shelfsync/config/connectors';
import { UsageError } from '@shelfsync/config/errors';
import { BodyError, decodeDocument } from '@shelfsync/headers';
import type { Json, Mapping, MappingDefinition, MappingSource } from '@shelfsync/mapping';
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

export function connectorNames({ connectors }: MappingConfig): string[] {
  return [...Object.keys(BUILT_IN_CONNECTORS), ...connectors.keys()];
}

/** Gives `undefined` if no connector has the name. */
export async function connectorMapping(
  name: string,
  { connectors }: MappingConfig,
): Promise<MappingDefinition | undefined> {
  const key = name.toLowerCase();
  const load = Object.hasOwn(BUILT_IN_CONNECTORS, key) ? BUILT_IN_CONNECTORS[key] : undefined;
  const connector = connectors.get(key) ?? (await load?.());
  if (!connector) return undefined;
  if ('mapping' in connector && typeof connector.mapping !== 'function') return connector.mapping;
  throw new UsageError(
    `The ${key} connector has no mapping of its own: each connection brings one. ` +
      'Start one with "shelfsync mapping suggest RESPONSE".',
  );
}

/** Compiles a file, or else the mapping of the connector of that name. */
export async function loadMapping(name: string, config: MappingConfig): Promise<Mapping> {
  const builtIn = existsSync(name) ? undefined : await connectorMapping(name, config);
  const source: MappingSource =
    builtIn ?? parseMapping(await readUserText(name, 'the mapping'), name);
  const { profile, processors } = config;
  return compileItemMapping(source, { profile, processors });
}

/** The mapping that an argument or `--mapping` names. */
export function namedMapping(argument: string | undefined, flag: string | undefined): string {
  const [name, second] = [argument, flag].filter((each) => each !== undefined);
  if (name !== undefined && second === undefined) return name;
  throw new UsageError('Name one mapping file, after the command.');
}
