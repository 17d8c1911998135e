// A pasted mapping must not read the worker's files, so it extends only what it is handed.
import { connectorMapping } from '@shelfsync/commerce';
import { loadBuiltInConnectors } from '@shelfsync/config/connectors';
import { extendedBy, type FindExtended, MappingFile } from '@shelfsync/mapping';
import { definitionOf, type NamedMapping } from '../mapping-rows.ts';

/** A mapping that one of the config's extends, with the name that it goes by there. */
export interface ExtendedMapping {
  readonly writtenAs: string;
  readonly name: string;
  readonly content: unknown;
}

/** What a connection's mapping extends, the nearest first. */
export function extendedMappings(chosen: NamedMapping | undefined): ExtendedMapping[] {
  const layers = chosen?.mapping.layers.toReversed() ?? [];
  return layers.flatMap((layer, index) => {
    const [writtenAs, base] = [extendedBy(layer), layers[index + 1]];
    if (typeof writtenAs !== 'string' || !(base instanceof MappingFile)) return [];
    return [{ writtenAs: writtenAs.trim(), name: base.name, content: definitionOf(base) }];
  });
}

export async function finderAmong(handed: readonly ExtendedMapping[]): Promise<FindExtended> {
  const connectors = await loadBuiltInConnectors();
  return (name, from) => {
    const after = handed.findIndex(
      (it) => from instanceof MappingFile && it.content === from.content,
    );
    const found = handed.slice(after + 1).find(({ writtenAs }) => writtenAs === name);
    if (found) return new MappingFile(found.name, found.content, () => undefined);
    return (
      connectorMapping(name, { connectors }) ??
      `The playground cannot extend "${name}". It reads no files: name a built-in connector, ` +
        'or start from the connection whose mapping extends that.'
    );
  };
}
