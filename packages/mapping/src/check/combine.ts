import type { MappingRow } from '../definition.ts';
import { bindElements } from './elements.ts';
import type { Layer } from './layers.ts';
import type { Located } from './shape.ts';
import type { Registry } from './table-registry.ts';
import { type Branch, buildTree, isBranch, type TreeNode } from './tree.ts';

/**
 * The RecordNodes that take effect, parents first, each with its Elements. A layer is bound before
 * the next is looked at, so no row of an extension changes where an extended row belongs.
 */
export function combineLayers(layers: readonly Layer[], registry: Registry): Branch[] {
  const removals = layers.map((layer, index) => removedBy(layer, layers.slice(0, index)));
  const allRemoved = new Set(removals.flat());
  let nodes: TreeNode[] = [];
  for (const [index, layer] of layers.entries()) {
    const inherited = without(nodes, new Set(removals[index]));
    const rows = layer.rows.filter(
      ({ content }) => content.type !== 'Element' || !allRemoved.has(content),
    );
    const tree = buildTree(rows, registry, inherited);
    bindElements(rows, tree, registry);
    nodes = [...inherited, ...tree.nodes];
  }
  return nodes.filter(isBranch);
}

/** A sequence that several extended mappings have means the row of the nearest. */
function removedBy({ removed }: Layer, extended: readonly Layer[]): MappingRow[] {
  const rows = extended.flatMap((layer) => layer.rows);
  const find = ({ content: sequence, site }: Located<number>) =>
    rows.findLast(({ content }) => content.sequence === sequence)?.content ??
    site.error(`No extended row has sequence ${sequence}. "shelfsync mapping show" lists them.`);
  return removed.flatMap((each) => find(each) ?? []);
}

function without(nodes: readonly TreeNode[], removed: ReadonlySet<MappingRow>): TreeNode[] {
  const isGone = (node: TreeNode): boolean =>
    removed.has(node.row) ||
    (isBranch(node) &&
      (node.parent ? isGone(node.parent) : !!node.root && removed.has(node.root.row)));
  return nodes.filter((node) => !isGone(node));
}
