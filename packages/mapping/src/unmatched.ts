import type { Finding, Site } from './check/findings.ts';
import { closest } from './check/spelling.ts';
import type { Cursor } from './document/cursor.ts';
import { joinPath, sharedDepth, toSegments } from './document/paths.ts';
import { compileReader } from './document/read.ts';
import { openDocument } from './document/root.ts';
import { isObject } from './document/shapes.ts';
import type { Plan } from './plan.ts';
import type { Group } from './rows/groups.ts';
import { isListed } from './run.ts';
import type { Json } from './tables.ts';

/** The elements that a walk has passed through, from the top of the document. */
type Stack = readonly Json[];

const LISTED_KEYS = 12;

/** Tries every path on every element of a sample, whatever the filters say. */
export function findUnmatched(plan: Plan, sample: Json): Finding[] {
  const cursor = openDocument(sample, plan.rootKeys, {});
  const findings = new Map<string, Finding>();
  const report = (site: Site, path: readonly string[], depth: number, stacks: Stack[]): void => {
    const message = `${joinPath(path)} matches nothing in the sample.${hint(path, depth, stacks)}`;
    const finding = site.finding('warning', message);
    findings.set(`${finding.sequence} ${message}`, finding);
  };

  const inspect = (group: Group, parentDepth: number, parents: Stack[]): void => {
    const { stacks, isPresent } = elementsOf(group, cursor, parents);
    if (!isPresent && parents.length > 0) {
      for (const { factory } of group.members) {
        report(factory.branch.site.at('source'), group.path, parentDepth, parents);
      }
    }
    if (stacks.length === 0) return;
    const reads = plan.usage.reads.filter(({ nodePath }) =>
      group.members.some(({ factory }) => factory.branch.path === nodePath),
    );
    for (const { path, site } of reads) {
      const depth = sharedDepth(path, group.path);
      if (!valuesAt(path, depth, stacks)) report(site, path, depth, stacks);
    }
    for (const child of group.children) inspect(child, group.path.length, stacks);
  };

  const top = [...cursor.stack];
  for (const group of plan.groups) inspect(group, 0, [top]);
  return [...findings.values()].sort((a, b) => (a.sequence ?? 0) - (b.sequence ?? 0));
}

function elementsOf(
  group: Group,
  cursor: Cursor,
  parents: readonly Stack[],
): { stacks: Stack[]; isPresent: boolean } {
  const stacks: Stack[] = [];
  let isPresent = false;
  for (const parent of parents) {
    cursor.stack.splice(0, parent.length, ...parent);
    isPresent ||= isListed(group, cursor);
    const element = (): void => {
      stacks.push(cursor.stack.slice(0, group.path.length + 1));
    };
    group.walker.walk({ cursor, element, absent: () => {}, blocked: () => {} });
  }
  return { stacks, isPresent };
}

/** All that a path reaches, or `undefined` if it is absent everywhere. */
function valuesAt(path: readonly string[], depth: number, stacks: Stack[]): Json[] | undefined {
  const read = compileReader(toSegments(path), depth, 'list');
  const lists = stacks.map((stack) => read(stack[depth])).filter((list) => list !== undefined);
  return lists.length > 0 ? (lists as Json[][]).flat() : undefined;
}

/** Finds where the path stops matching, and says what is there instead. */
function hint(path: readonly string[], depth: number, stacks: Stack[]): string {
  for (let end = path.length - 1; end >= depth; end--) {
    const reached = path.slice(0, end);
    const objects =
      end === depth ? stacks.flatMap((stack) => stack[depth]) : valuesAt(reached, depth, stacks);
    const keys = [...new Set(objects?.filter(isObject).flatMap((object) => Object.keys(object)))];
    if (keys.length === 0) continue;
    const meant = closest(path[end] ?? '', keys);
    if (meant !== undefined && meant !== path[end]) {
      return ` Did you mean ${joinPath(path.with(end, meant))}?`;
    }
    const more = keys.length > LISTED_KEYS ? ', …' : '';
    return ` The keys at ${joinPath(reached)} are: ${keys.slice(0, LISTED_KEYS).join(', ')}${more}.`;
  }
  return '';
}
