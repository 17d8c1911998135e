import { drawMermaid, drawTree, outlineOf } from '@shelfsync/mapping/tools';
import { yellow } from '@shelfsync/output';
import type { Invocation, Outcome } from '../../action.ts';
import { optionalConfig } from './config.ts';
import { loadMapping, namedMapping } from './inputs.ts';

interface ShowOptions {
  readonly mapping?: string;
  readonly mermaid?: boolean;
  readonly elements: boolean;
}

export async function show(
  invocation: Invocation,
  argument: string | undefined,
  options: ShowOptions,
): Promise<Outcome> {
  const name = namedMapping(argument, options.mapping);
  const mapping = await loadMapping(name, await optionalConfig(invocation));
  const tree = outlineOf(mapping, options.elements);
  const lines = options.mermaid ? drawMermaid(tree) : drawTree(tree);

  for (const line of lines) invocation.out.line(line);
  for (const warning of mapping.warnings) invocation.err.line(yellow('warning: '), warning);
  const mermaid = options.mermaid ? lines.join('\n') : undefined;
  return { json: { tree, mermaid, warnings: mapping.warnings } };
}
