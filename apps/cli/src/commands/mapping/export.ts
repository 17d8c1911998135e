import { UsageError } from '@shelfsync/config/errors';
import { mappingToYaml } from '@shelfsync/mapping/files';
import type { Invocation, Outcome } from '../../action.ts';
import { connectorMapping, connectorNames } from './inputs.ts';
import { deliver } from './output-file.ts';
import { loadSurroundings } from './surroundings.ts';

export async function exportMapping(
  invocation: Invocation,
  connector: string,
  { output }: { readonly output?: string },
): Promise<Outcome> {
  const surroundings = await loadSurroundings(invocation);
  const mapping = await connectorMapping(connector, surroundings);
  if (!mapping) {
    const names = connectorNames(surroundings).join(', ');
    throw new UsageError(`There is no connector named "${connector}". Use one of: ${names}.`);
  }
  const comment = `The mapping of the ${connector} connector. To use it, name it under a connection's "mapping".`;
  await deliver(invocation, mappingToYaml(mapping, comment), output);
  return { json: mapping };
}
