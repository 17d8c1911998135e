import { MappingError } from './check/findings.ts';
import { isKey, testsOf } from './document/paths.ts';
import type { Plan } from './plan.ts';
import type { PathStep, SourceRead } from './records.ts';

/** A row that serves several RecordNodes counts for the first, as the others' lists may lack its field. */
export function sourceReadsOf({ usage: { reads } }: Plan): SourceRead[] {
  const ofFirstNode = reads.filter(
    ({ site, nodePath }) => reads.find((it) => it.site.isInRowOf(site))?.nodePath === nodePath,
  );
  return ofFirstNode.map(({ path, site }) => ({
    steps: path.flatMap((name, depth) => (isKey(name) ? [stepAt(path, depth)] : [])),
    error: (message) => new MappingError([site.finding('error', message)]),
  }));
}

function stepAt(path: readonly string[], depth: number): PathStep {
  const [name = '', next = ''] = path.slice(depth);
  return { name, where: testsOf(next) ?? [] };
}
