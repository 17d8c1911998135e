import type { ElementRow, MappingRow, Path, Value } from '../definition.ts';
import { isAbsolute, joinPath, resolvePath, startsWith } from '../document/paths.ts';
import type { Field, Table } from '../tables.ts';
import type { Site } from './findings.ts';
import type { Located } from './shape.ts';
import { label, type Registry } from './table-registry.ts';
import { type BoundElement, type Branch, deepest, isBranch, numbered, type Tree } from './tree.ts';

/** Gives each Element to its RecordNode, or warns that it has none. */
export function bindElements(
  rows: readonly Located<MappingRow>[],
  tree: Tree,
  registry: Registry,
): void {
  const own = [...tree.nodes.filter(isBranch), ...tree.dropped].sort(
    (a, b) => a.row.sequence - b.row.sequence,
  );
  const inherited = tree.inherited.filter(isBranch);
  const earlier = new Set(inherited.flatMap(({ elements }) => elements));
  for (const { content: row, site } of rows) {
    if (row.type !== 'Element') continue;
    const table = registry.table(row.table, site.at('table'));
    const field = table && registry.field(table, row.field, site.at('field'));
    if (!table || !field) continue;
    const owners = inheritedOwners(row, table, own, inherited);
    for (const { elements } of owners) {
      const kept = elements.filter((other) => !earlier.has(other) || !replaces(row, field, other));
      elements.splice(0, elements.length, ...kept, { row, site, field });
    }
    if (owners.length > 0) continue;
    const owner = row.parentSequence
      ? namedOwner(row, table, [...own, ...inherited], site.at('parentSequence'))
      : impliedOwner(row, table, own, inherited, site);
    owner?.elements.push({ row, site, field });
  }
  for (const owner of own) {
    const kept = owner.elements.filter((element) => !isMisplaced(element, owner, own));
    owner.elements.splice(0, owner.elements.length, ...kept);
  }
}

/**
 * The extended RecordNodes that an Element belongs to. Its sequence says nothing about those, so
 * with no Parent Sequence it belongs to all of its table that are nearest.
 */
function inheritedOwners(
  row: ElementRow,
  table: Table,
  own: readonly Branch[],
  inherited: readonly Branch[],
): Branch[] {
  const ofTable = (branches: readonly Branch[]) => branches.filter((it) => it.table === table);
  if (row.parentSequence) {
    const named = numbered(ofTable(inherited), row.parentSequence);
    return named && !numbered(ofTable(own), row.parentSequence) ? [named] : [];
  }
  const candidates = nearestByPath(row, ofTable([...inherited, ...own]));
  const followsOwn = candidates.some((it) => own.includes(it) && it.row.sequence < row.sequence);
  return followsOwn ? [] : candidates.filter((it) => inherited.includes(it));
}

/** A row for one key of a JSON field leaves the other keys alone. */
function replaces({ key }: ElementRow, field: Field, other: BoundElement): boolean {
  return other.field === field && (key === undefined || key === other.row.key);
}

/**
 * An Element that is numbered among another table's would, by its lower sequence, quietly take a
 * field from the RecordNode's own Element. It most likely has the wrong table, so it is not used there.
 */
function isMisplaced(element: BoundElement, owner: Branch, branches: readonly Branch[]): boolean {
  const { row, field, site } = element;
  if (row.parentSequence || row.sequence > owner.row.sequence) return false;
  const host = branches.findLast((branch) => branch.row.sequence < row.sequence);
  const rival = owner.elements.find(
    (other) =>
      other.field === field && other.row.key === row.key && other.row.sequence > owner.row.sequence,
  );
  if (!host || host.table === owner.table || !rival) return false;
  site.warn(
    `This Element is skipped: it follows RecordNode ${host.row.sequence}, which writes ` +
      `${label(host.table)}, and sequence ${rival.row.sequence} fills ` +
      `${owner.table.name}.${field.name}. Change its table to ${label(host.table)} or, ` +
      `to try it first, set parentSequence to ${owner.row.sequence}.`,
  );
  return true;
}

/** The absolute paths that a value comes from. Relative ones suit any RecordNode. */
function anchorsOf(value: Path | Value): string[][] {
  if (typeof value === 'string') return isAbsolute(value) ? [resolvePath(value, [])] : [];
  return (value.firstOf ?? (value.source ? [value.source] : [])).flatMap(anchorsOf);
}

function nearestByPath(row: ElementRow, branches: readonly Branch[]): readonly Branch[] {
  const anchors = anchorsOf(row);
  const above = branches.filter(({ path }) => anchors.some((anchor) => startsWith(anchor, path)));
  return anchors.length > 0 ? deepest(above) : branches;
}

/** The nearest by path; of several, the last one numbered before the Element. */
function nearest(row: ElementRow, branches: readonly Branch[]): Branch | undefined {
  return preceding(row, nearestByPath(row, branches));
}

function preceding(row: ElementRow, branches: readonly Branch[]): Branch | undefined {
  return branches.findLast((branch) => branch.row.sequence < row.sequence) ?? branches[0];
}

function namedOwner(
  row: ElementRow,
  table: Table,
  branches: readonly Branch[],
  site: Site,
): Branch | undefined {
  const owner = branches.find((branch) => branch.row.sequence === row.parentSequence);
  if (owner?.table === table) return owner;

  const ofTable = branches.filter((branch) => branch.table === table);
  const likely = nearest(row, ofTable) ?? preceding(row, ofTable);
  const fault = owner
    ? `its table is ${label(table)}, but RecordNode ${row.parentSequence} writes ${label(owner.table)}`
    : `its Parent Sequence ${row.parentSequence} names no RecordNode`;
  const fix = likely ? `Set parentSequence to ${likely.row.sequence}.` : changeTable(table, owner);
  return site.warn(`This Element is skipped: ${fault}. ${fix}`);
}

function impliedOwner(
  row: ElementRow,
  table: Table,
  own: readonly Branch[],
  inherited: readonly Branch[],
  site: Site,
): Branch | undefined {
  const branches = [...inherited, ...own];
  const ofTable = branches.filter((branch) => branch.table === table);
  const owner = nearest(
    row,
    ofTable.filter((branch) => own.includes(branch)),
  );
  if (owner) return owner;

  const elsewhere = preceding(row, ofTable);
  const fix = elsewhere
    ? `Start its source with ${joinPath(elsewhere.path)} or, to read an ancestor's value, ` +
      `set parentSequence to ${elsewhere.row.sequence}.`
    : changeTable(table, nearest(row, branches));
  return site.warn(
    `This Element is skipped: no RecordNode above its source writes ${label(table)}. ${fix}`,
  );
}

function changeTable(table: Table, above: Branch | undefined): string {
  if (!above) return `Add a RecordNode for ${table.name}.`;
  return (
    `Change its table to ${label(above.table)}, as in RecordNode ${above.row.sequence}, ` +
    `or add a RecordNode for ${table.name}.`
  );
}
