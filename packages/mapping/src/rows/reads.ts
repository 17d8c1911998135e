import { isKey, isPluralOf, plainPaths, sharedDepth, toSegments } from '../document/paths.ts';

export interface KeysRead {
  readonly keys: ReadonlySet<string>;
  /** Some row takes the element as a whole, so any key may matter. */
  readonly isWhole: boolean;
}

/** What some paths read in the elements at `path`, however each of them names a list's items. */
export function keysReadAt(
  nodePath: readonly string[],
  reads: readonly (readonly string[])[],
): KeysRead {
  const path = nodePath.filter(isKey);
  const keys = new Set<string>();
  const last = path.at(-1) ?? '';
  const endsInItemName = last === '*' || isPluralOf(path.at(-2) ?? '', last);
  const mayEndInItemName = toSegments(path).at(-1)?.namesItem ?? false;
  let isWhole = false;

  for (const read of reads.flatMap(plainPaths)) {
    const depth = sharedDepth(path, read);
    const skipsItemName =
      depth === path.length - 1 && (endsInItemName || (mayEndInItemName && read[depth] === '*'));
    if (depth < path.length && depth < read.length && !skipsItemName) continue;
    const [name, next] = read.slice(depth);
    const isItemName = name === '*' || (depth === path.length && isPluralOf(last, name ?? '/'));
    if (name !== undefined && name !== '*') keys.add(name);
    if (isItemName && next !== undefined) keys.add(next);
    if (name === undefined || (isItemName && next === undefined)) isWhole = true;
  }
  return { keys, isWhole };
}
