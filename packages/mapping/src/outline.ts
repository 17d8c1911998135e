import { startsWith } from './document/paths.ts';
import { openDocument } from './document/root.ts';
import type { Plan } from './plan.ts';
import type { Mapping } from './records.ts';
import type { Group } from './rows/groups.ts';
import type { Usage } from './rows/scope.ts';
import { runAgain, runGroups } from './run.ts';

export function compileOutline({ groups, usage, rootKeys }: Plan): Mapping['outline'] {
  const [group, ...others] = groups;
  if (!group || others.length > 0 || !isSelfContained(group, usage)) return undefined;
  const members = group.members.map((member) => ({
    ...member,
    factory: { ...member.factory, fills: member.factory.keyFills },
  }));
  const keysOnly = { ...group, members, children: [] };

  return (document, options = {}) => {
    const cursor = openDocument(document, rootKeys, options);
    return runGroups([keysOnly], document, cursor, (keys, element) => ({
      keys,
      element: element ?? null,
      complete: () => (element === undefined ? keys : runAgain(group, keys, element, cursor)),
    }));
  };
}

/** Whether nothing outside one of the group's elements affects its records. */
function isSelfContained({ path }: Group, { lookups, processed, numbered, reads }: Usage): boolean {
  const isInside = (other: readonly string[]) =>
    other.length > path.length && startsWith(other, path);
  return (
    lookups.size === 0 &&
    processed.length === 0 &&
    numbered.every(isInside) &&
    reads.every((read) => isInside(read.path))
  );
}
