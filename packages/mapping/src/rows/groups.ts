import type { Registry } from '../check/table-registry.ts';
import { joinPath, startsWith } from '../document/paths.ts';
import { NodePath } from '../document/walk.ts';
import type { RecordNode } from '../records.ts';
import type { Field, Table } from '../tables.ts';
import type { Factory } from './node.ts';
import { keysReadAt } from './reads.ts';

/** The RecordNodes that share each element of one list, which is therefore walked just once. */
export interface Group {
  readonly path: readonly string[];
  readonly source: string;
  readonly walker: NodePath;
  /** A row reads the element itself, so the list may hold plain values. */
  readonly takesScalars: boolean;
  /** Parents first, which is the order that their filters apply in. */
  readonly factories: readonly Factory[];
  /** The same, each after those that it relates to. */
  readonly members: readonly Member[];
  readonly children: readonly Group[];
}

export interface Member {
  readonly factory: Factory;
  readonly links: readonly Link[];
  /** The key fields that nothing fills. */
  readonly missingKeys: readonly string[];
  /** Its node and all below it. */
  readonly family: readonly RecordNode[];
}

/** A field that takes its value from the first of these slots that holds a record. */
export interface Link {
  readonly field: string;
  readonly sourceField: string;
  readonly slots: readonly number[];
  readonly isKey: boolean;
}

interface Layout {
  readonly factories: readonly Factory[];
  readonly registry: Registry;
  /** Each after those that it relates to. */
  readonly tables: readonly Table[];
  /** The paths that Elements and filters read. */
  readonly reads: readonly (readonly string[])[];
  /** The paths of the RecordNodes. */
  readonly walked: readonly (readonly string[])[];
}

function lineage(factory: Factory | undefined): Factory[] {
  return factory ? [factory, ...lineage(factory.parent)] : [];
}

/** `above` holds the factories of the enclosing groups, nearest first. */
export function buildGroups(layout: Layout, above: readonly (readonly Factory[])[] = []): Group[] {
  const { factories, reads, walked } = layout;
  const depth = above[0]?.[0]?.branch.path.length ?? -1;
  const heads = factories.filter(({ parent, branch }) =>
    parent ? above[0]?.includes(parent) && branch.path.length > depth : above.length === 0,
  );

  return [...new Set(heads.map(({ node }) => node.source))].map((source) => {
    const onPath = factories.filter(
      (factory) =>
        factory.node.source === source &&
        lineage(factory).some((each) => each.node.source === source && heads.includes(each)),
    );
    const rank = ({ node }: Factory): number => layout.tables.indexOf(node.table);
    const ordered = onPath.toSorted((a, b) => rank(a) - rank(b));
    const { path } = (ordered[0] as Factory).branch;
    const readsWithin = reads.filter((read) => startsWith(read, path));
    const { keys } = keysReadAt(path, [
      ...readsWithin,
      ...walked.filter((other) => startsWith(other, path)),
    ]);
    return {
      path,
      source,
      walker: new NodePath(path, Math.max(depth, 0), keys),
      takesScalars: keys.has('#text') || readsWithin.some((read) => read.length === path.length),
      factories: onPath,
      members: ordered.map((factory, index) =>
        toMember(factory, [ordered.slice(0, index), ...above], layout),
      ),
      children: buildGroups(layout, [ordered, ...above]),
    };
  });
}

function toMember(
  factory: Factory,
  reachable: readonly (readonly Factory[])[],
  layout: Layout,
): Member {
  const { table } = factory.node;
  const links = factory.unmapped.flatMap(
    (field) => toLink(field, factory, reachable, layout) ?? [],
  );
  const missing = factory.unmapped.filter(
    ({ name }) => table.key.includes(name) && !links.some(({ field }) => field === name),
  );
  for (const { name, relation } of missing) {
    const parent = relation && `, or make it a child of a RecordNode for ${relation.split('.')[0]}`;
    factory.branch.site.warn(
      `Nothing fills the key field ${table.name}.${name} at ${joinPath(factory.branch.path)}, ` +
        `so each record will be rejected. Add an Element for it${parent ?? ''}.`,
    );
  }
  return {
    factory,
    links,
    missingKeys: missing.map(({ name }) => name),
    family: layout.factories
      .filter((each) => lineage(each).includes(factory))
      .map(({ node }) => node),
  };
}

/** The nearest element that has a record of the related table; there, an ancestor comes first. */
function toLink(
  field: Field,
  factory: Factory,
  reachable: readonly (readonly Factory[])[],
  { registry }: Layout,
): Link | undefined {
  const target = registry.target(field);
  if (!target) return undefined;
  const ancestors = lineage(factory.parent);
  // A tree's row relates to its own table, and means its parent by that, never its sibling.
  const levels = target.table === factory.node.table ? [ancestors] : reachable;
  const nearest = levels
    .map((level) => level.filter(({ node }) => node.table === target.table))
    .find((level) => level.length > 0);
  if (!nearest) return undefined;
  const ancestor = ancestors.find((each) => nearest.includes(each));
  return {
    field: field.name,
    sourceField: target.field.name,
    slots: (ancestor ? [ancestor] : nearest).map(({ slot }) => slot),
    isKey: factory.node.table.key.includes(field.name),
  };
}
