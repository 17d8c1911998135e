import type { Finding, Site } from './check/findings.ts';
import { type Miss, type Outcome, type Stack, tryPath } from './check/path-hints.ts';
import type { Cursor } from './document/cursor.ts';
import { isKey, joinPath, sharedDepth } from './document/paths.ts';
import { openDocument } from './document/root.ts';
import { isObject } from './document/shapes.ts';
import type { Plan } from './plan.ts';
import type { SourceWatch } from './records.ts';
import type { Group } from './rows/groups.ts';
import { isListed } from './run.ts';
import type { Json } from './tables.ts';

/** A path of one row, and what the documents so far have shown of it. */
interface Watched {
  readonly site: Site;
  readonly path: readonly string[];
  /** Shared by those that count as one source. */
  readonly state: { hasMatched: boolean; miss?: Miss & { readonly path: readonly string[] } };
}

/** The paths that are read in one list, and the lists below it. */
interface WatchedGroup {
  readonly group: Group;
  readonly nodes: readonly Watched[];
  readonly reads: readonly Watched[];
  readonly children: readonly WatchedGroup[];
}

const ONLY_VALUES: Miss = { hint: ' It holds plain values, and no objects.', isSpecific: false };

/**
 * Tries every path on every element, whatever the filters say. A path that has matched is not
 * tried again, so most mappings cost nothing after their first document.
 */
export function watchSources(plan: Plan, isWatched: (site: Site) => boolean): SourceWatch {
  const optional = plan.layers.flatMap(({ rows }) => rows.filter((row) => row.content.optional));
  const all = new Map<string, Watched>();
  const watch = (site: Site, path: readonly string[], depth: number): Watched[] => {
    if (!isWatched(site) || optional.some((row) => row.site.isInRowOf(site))) return [];
    // A row may serve several RecordNodes, and what `[key=value]` picks need be in only one.
    const rest = path.slice(depth);
    const { file, sequence } = site.finding('warning', '');
    const id = JSON.stringify([file, sequence, rest.every(isKey) ? path : rest]);
    const watched = { site, path, state: all.get(id)?.state ?? { hasMatched: false } };
    if (!all.has(id)) all.set(id, watched);
    return [watched];
  };
  const watchGroup = (group: Group): WatchedGroup => {
    const branches = group.members.map(({ factory }) => factory.branch);
    return {
      group,
      nodes: branches.flatMap(({ site }) => watch(site.at('source'), group.path, 0)),
      reads: plan.usage.reads
        .filter(({ nodePath }) => branches.some(({ path }) => path === nodePath))
        .flatMap(({ site, path }) => watch(site, path, sharedDepth(path, group.path))),
      children: group.children.map(watchGroup),
    };
  };
  const groups = plan.groups.map(watchGroup);

  return {
    add(document) {
      const cursor = openDocument(document, plan.rootKeys, {});
      const top = [...cursor.stack];
      for (const group of groups) inspect(group, cursor, 0, [top]);
    },
    findings: (where) =>
      [...all.values()]
        .flatMap(({ site, state: { hasMatched, miss } }): Finding[] => {
          if (hasMatched || !miss) return [];
          const message = `${joinPath(miss.path)} matches nothing in ${where}.${miss.hint}`;
          return [site.finding('warning', message)];
        })
        .sort((a, b) => (a.sequence ?? 0) - (b.sequence ?? 0)),
  };
}

function isOpen({ nodes, reads, children }: WatchedGroup): boolean {
  return [...nodes, ...reads].some(({ state }) => !state.hasMatched) || children.some(isOpen);
}

function inspect(
  watched: WatchedGroup,
  cursor: Cursor,
  parentDepth: number,
  parents: readonly Stack[],
): void {
  if (!isOpen(watched)) return;
  const { group } = watched;
  const { stacks, isPresent, hasStrays } = elementsOf(group, cursor, parents);
  note(watched.nodes, (path) => {
    if (stacks.length > 0) return 'matched';
    if (hasStrays) return ONLY_VALUES;
    if (isPresent && path.slice(parentDepth).every(isKey)) return 'matched';
    const outcome = tryPath(path, parentDepth, parents);
    return outcome === 'matched' ? { hint: '', isSpecific: false } : outcome;
  });
  if (stacks.length === 0) return;
  note(watched.reads, (path) => tryPath(path, sharedDepth(path, group.path), stacks));
  for (const child of watched.children) inspect(child, cursor, group.path.length, stacks);
}

function note(watched: readonly Watched[], attempt: (path: readonly string[]) => Outcome): void {
  for (const { path, state } of watched) {
    if (state.hasMatched) continue;
    const outcome = attempt(path);
    if (outcome === 'matched') state.hasMatched = true;
    else if (outcome !== 'untried' && isBetter(outcome, state.miss)) {
      state.miss = { ...outcome, path };
    }
  }
}

function isBetter(miss: Miss, earlier: Miss | undefined): boolean {
  return !earlier || (!earlier.isSpecific && (miss.isSpecific || earlier.hint === ''));
}

function elementsOf(group: Group, cursor: Cursor, parents: readonly Stack[]) {
  const found = { stacks: [] as Stack[], isPresent: false, hasStrays: false };
  const element = (value: Json): void => {
    if (!isObject(value) && !group.takesScalars) found.hasStrays = true;
    else found.stacks.push(cursor.stack.slice(0, group.path.length + 1));
  };
  for (const parent of parents) {
    cursor.stack.splice(0, parent.length, ...parent);
    found.isPresent ||= isListed(group, cursor);
    group.walker.walk({ cursor, element, absent: () => {}, blocked: () => {} });
  }
  return found;
}
