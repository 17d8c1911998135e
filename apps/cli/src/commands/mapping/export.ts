import { UsageError } from '@shelfsync/config/errors';
import type { MappingDefinition } from '@shelfsync/mapping';
import { mappingToYaml } from '@shelfsync/mapping/files';
import type { Invocation, Outcome } from '../../action.ts';
import { optionalConfig } from './config.ts';
import { allConnectors, ownMapping } from './inputs.ts';
import { writeOutput } from './output-file.ts';

export async function exportMapping(
  invocation: Invocation,
  connector: string,
  { output }: { readonly output?: string },
): Promise<Outcome> {
  const all = await allConnectors(await optionalConfig(invocation));
  const mapping = ownMapping(connector, all)?.content as MappingDefinition | undefined;
  if (!mapping) {
    const names = all.connectors.map(({ name }) => name).join(', ');
    throw new UsageError(`There is no connector named "${connector}". Use one of: ${names}.`);
  }
  const comment = `The mapping of the ${connector} connector. To use it, name it under a connection's "mapping".\nTo add or change a few rows, write "extends: ${connector}" instead, and keep getting its updates.`;
  await writeOutput(invocation, mappingToYaml(mapping, comment), output);
  return { json: mapping };
}
