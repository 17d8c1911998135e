import type { Json } from '../tables.ts';
import { splitPath } from './paths.ts';
import { isObject } from './shapes.ts';

/** A copy of the document without the elements at the other places. What stays is shared. */
export function isolate(document: Json, place: string, allPlaces: readonly string[]): Json {
  const others = allPlaces.filter((other) => other !== place).map(splitPath);
  return prune(document, splitPath(place), others);
}

function prune(value: Json, kept: readonly string[] | undefined, others: string[][]): Json {
  if (kept?.length === 0 || (!kept && others.length === 0)) return value;

  const othersByKey = new Map<string, string[][]>();
  for (const [key, ...rest] of others) {
    if (key === undefined) continue;
    if (!othersByKey.has(key)) othersByKey.set(key, []);
    othersByKey.get(key)?.push(rest);
  }
  const pruneMember = (key: string, member: Json): Json[] => {
    const below = othersByKey.get(key) ?? [];
    if (key === kept?.[0]) return [prune(member, kept.slice(1), below)];
    const isOther = below.some((rest) => rest.length === 0) || (kept && Array.isArray(value));
    return isOther ? [] : [prune(member, undefined, below)];
  };

  if (Array.isArray(value)) return value.flatMap((item, index) => pruneMember(`${index}`, item));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) =>
      pruneMember(key, member).map((pruned) => [key, pruned]),
    ),
  );
}
