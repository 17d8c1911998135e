import type { ElementRow, MappingRow, RecordNodeRow, TableNodeRow } from '../definition.ts';
import { isAbsolute, joinPath, resolvePath, startsWith } from '../document/paths.ts';
import type { Field, Table } from '../tables.ts';
import type { Site } from './findings.ts';
import type { Located } from './shape.ts';
import { label, type Registry } from './table-registry.ts';

export interface BoundElement {
  readonly row: ElementRow;
  readonly site: Site;
  readonly field: Field;
}

/** A RecordNode that takes effect, in its place in the tree. */
export interface Branch {
  readonly row: RecordNodeRow;
  readonly site: Site;
  readonly path: readonly string[];
  readonly table: Table;
  readonly elements: BoundElement[];
  parent: Branch | undefined;
  /** The TableNode that it hangs from, if it has no parent. */
  root: ListNode | undefined;
}

interface ListNode {
  readonly row: TableNodeRow;
  readonly site: Site;
  readonly path: readonly string[];
}

export type TreeNode = Branch | ListNode;

export interface Tree {
  /** Those of the mappings that this one extends. */
  readonly inherited: readonly TreeNode[];
  /** Its own that take effect, parents first. */
  readonly nodes: readonly TreeNode[];
  /** The RecordNodes that were filtered out, each with a warning. */
  readonly dropped: readonly Branch[];
}

export function isBranch(node: TreeNode): node is Branch {
  return node.row.type === 'RecordNode';
}

/** Those of the nodes whose path is longest. */
export function deepest<Node extends TreeNode>(nodes: readonly Node[]): Node[] {
  const depth = Math.max(...nodes.map(({ path }) => path.length));
  return nodes.filter(({ path }) => path.length === depth);
}

/** A node's path may be relative to the parent that it names. */
function pathOf(
  row: TableNodeRow | RecordNodeRow,
  rows: readonly Located<MappingRow>[],
  inherited: readonly TreeNode[],
): string[] {
  const fromTop = resolvePath(row.source, []);
  const others = rows.filter(({ content }) => content !== row);
  const parent = others.find(({ content }) => content.sequence === row.parentSequence)?.content;
  if (isAbsolute(row.source) || !row.parentSequence) return fromTop;
  const base =
    parent && parent.type !== 'Element'
      ? pathOf(parent, others, inherited)
      : numbered(inherited, row.parentSequence)?.path;
  return !base || startsWith(fromTop, base) ? fromTop : resolvePath(row.source, base);
}

/** Of inherited nodes with one sequence, that of the nearest mapping. */
export function numbered<Node extends TreeNode>(
  inherited: readonly Node[],
  sequence: number | undefined,
): Node | undefined {
  return inherited.findLast(({ row }) => row.sequence === sequence);
}

export function buildTree(
  rows: readonly Located<MappingRow>[],
  registry: Registry,
  inherited: readonly TreeNode[],
): Tree {
  const nodes = rows.flatMap(({ content: row, site }): TreeNode[] => {
    if (row.type === 'Element') return [];
    const path = pathOf(row, rows, inherited);
    if (row.type === 'TableNode') return [{ row, site, path }];
    const table = registry.table(row.table, site.at('table'));
    if (!table) return [];
    return [{ row, site, path, table, elements: [], parent: undefined, root: undefined }];
  });
  const binder = new ParentBinder(rows, nodes, inherited, registry);
  for (const node of nodes) binder.bind(node);
  return {
    inherited,
    nodes: binder.bound,
    dropped: nodes.filter(isBranch).filter((branch) => !binder.bound.includes(branch)),
  };
}

/** Rows that name one another as parents can never run, whatever their paths. */
function checkCycles(
  all: readonly Located<MappingRow>[],
  inherited: readonly TreeNode[],
): Set<number> {
  // Neither the row itself nor an Element is meant by a number that an inherited node has too.
  const rows = all.filter(
    ({ content: { type, sequence, parentSequence } }) =>
      !((type === 'Element' || parentSequence === sequence) && numbered(inherited, sequence)),
  );
  const parents = new Map(rows.map(({ content }) => [content.sequence, content.parentSequence]));
  const inCycle = new Set<number>();
  for (const { content, site } of rows) {
    const chain = new Set([content.sequence]);
    let next = content.parentSequence;
    while (next && !chain.has(next)) {
      chain.add(next);
      next = parents.get(next);
    }
    if (!next || next !== content.sequence || inCycle.has(next)) continue;
    for (const sequence of chain) inCycle.add(sequence);
    site
      .at('parentSequence')
      .error(
        `Parent Sequences form a cycle: ${[...chain, next].join(' -> ')}. ` +
          'Point one of these rows at a row outside it.',
      );
  }
  return inCycle;
}

class ParentBinder {
  /** The nodes that take effect, parents first. */
  readonly bound: TreeNode[] = [];
  private readonly seen = new Set<TreeNode>();
  private readonly rows: readonly MappingRow[];
  private readonly nodes: readonly TreeNode[];
  private readonly inherited: readonly TreeNode[];
  private readonly registry: Registry;
  private readonly inCycle: ReadonlySet<number>;

  constructor(
    rows: readonly Located<MappingRow>[],
    nodes: readonly TreeNode[],
    inherited: readonly TreeNode[],
    registry: Registry,
  ) {
    this.rows = rows.map(({ content }) => content);
    this.nodes = [...nodes, ...inherited];
    this.inherited = inherited;
    this.registry = registry;
    this.inCycle = checkCycles(rows, inherited);
  }

  /** Tells whether the node takes effect. */
  bind(node: TreeNode): boolean {
    if (this.inherited.includes(node)) return true;
    if (!this.seen.has(node) && !this.inCycle.has(node.row.sequence)) {
      this.seen.add(node);
      if (this.attach(node)) this.bound.push(node);
    }
    return this.bound.includes(node);
  }

  private attach(node: TreeNode): boolean {
    const { parentSequence } = node.row;
    const named = parentSequence ? this.namedParent(node, parentSequence) : undefined;
    if (parentSequence && !named) return false;
    const parent = isBranch(node) ? this.effectiveParent(node, named) : named;
    for (const ancestor of [named, parent]) {
      if (ancestor && !this.bind(ancestor)) {
        node.site.warn(`This row is skipped, as its parent ${ancestor.row.sequence} is.`);
        return false;
      }
    }
    if (!isBranch(node)) return true;
    if (parent && isBranch(parent)) node.parent = parent;
    else node.root = parent;
    return !named || node.parent !== undefined || this.mayBeTopLevel(node);
  }

  /** The node that a Parent Sequence names: one of the same mapping, or else an inherited one. */
  private parentNamedBy(node: TreeNode): TreeNode | undefined {
    const { parentSequence } = node.row;
    const others = this.inherited.filter((other) => other !== node);
    const own = this.inherited.includes(node)
      ? undefined
      : this.nodes.find(
          (other) =>
            other !== node && other.row.sequence === parentSequence && !others.includes(other),
        );
    return own ?? numbered(others, parentSequence);
  }

  private namedParent(node: TreeNode, sequence: number): TreeNode | undefined {
    const parent = this.parentNamedBy(node);
    if (parent && startsWith(node.path, parent.path)) return parent;
    const row = this.rows.find((each) => each.sequence === sequence);
    if (parent) {
      return this.skip(node, `is at ${joinPath(parent.path)}, which is not above this row's path`);
    }
    if (row?.type === 'RecordNode') return undefined;
    return this.skip(node, row ? 'is an Element, which has no children' : 'names no row');
  }

  /** A TableNode makes no record, so what hangs from one belongs to the record above it. */
  private effectiveParent(branch: Branch, named: TreeNode | undefined): TreeNode | undefined {
    const parent = named ?? this.nearest(branch, branch.path, true);
    if (!parent || isBranch(parent)) return parent;
    const above = parent.row.parentSequence
      ? this.parentNamedBy(parent)
      : this.nearestBranch(branch, parent.path, true);
    if (!above || !this.bind(parent)) return parent;
    const effective = this.effectiveParent(branch, above);
    return effective && isBranch(effective) ? effective : parent;
  }

  private nearest(node: TreeNode, path: readonly string[], warn = false): TreeNode | undefined {
    const lists = this.nodes.filter(
      (other) => other !== node && !isBranch(other) && startsWith(path, other.path),
    );
    const [list] = deepest(lists);
    const branch = this.nearestBranch(node, path);
    if (list && list.path.length > (branch?.path.length ?? -1)) return list;
    return this.nearestBranch(node, path, warn);
  }

  /** Of the RecordNodes nearest above a path, the one whose table the node's table relates to. */
  private nearestBranch(node: TreeNode, path: readonly string[], warn = false): Branch | undefined {
    const above = this.nodes
      .filter(isBranch)
      .filter((other) => other.path.length < path.length && startsWith(path, other.path));
    const nearest = deepest(above);
    const related = nearest.filter(
      (other) => isBranch(node) && this.registry.relatesTo(node.table, other.table),
    );
    const choices = related.length > 0 ? related : nearest;
    const chosen = choices.find(({ row }) => !row.filter) ?? choices[0];
    // The choice only matters when the parent may be filtered out while another is made.
    if (warn && chosen?.row.filter && choices.length > 1) {
      const sequences = choices.map(({ row }) => row.sequence).join(' or ');
      node.site.warn(
        `Its parent could be ${sequences}, and ${chosen.row.sequence} is taken. ` +
          'Set parentSequence to say which.',
      );
    }
    return chosen;
  }

  /** A row that hangs from the root is cut off from the record that its key comes from. */
  private mayBeTopLevel(branch: Branch): boolean {
    const needed = this.nearestBranch(branch, branch.path);
    const mapped = this.rows.flatMap((row) =>
      row.type === 'Element' && this.registry.find(row.table) === branch.table ? [row.field] : [],
    );
    const isCutOff = branch.table.fields.some(
      (field) =>
        needed !== undefined &&
        this.registry.target(field)?.table === needed.table &&
        !mapped.some((key) => key === field.no || key === field.name),
    );
    if (needed && isCutOff) {
      this.skip(branch, `is the root, but these records belong to ${label(needed.table)}`, needed);
    }
    return !isCutOff;
  }

  private skip(node: TreeNode, fault: string, likely = this.nearest(node, node.path)): undefined {
    const fix = likely?.row.sequence
      ? `Set parentSequence to ${likely.row.sequence}.`
      : 'Remove parentSequence.';
    return node.site
      .at('parentSequence')
      .warn(`This row is skipped: its Parent Sequence ${node.row.parentSequence} ${fault}. ${fix}`);
  }
}
