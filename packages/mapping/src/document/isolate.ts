import type { Json } from '../tables.ts';
import { splitPath } from './paths.ts';
import { isObject } from './shapes.ts';

/** The places of a document's units, as a tree of keys. */
interface Places {
  isUnit: boolean;
  readonly below: Map<string, Places>;
}

/**
 * Makes a function that copies the document without all units but one, sharing what stays.
 * `places` is read at the first call, and once, since a whole page may be rejected unit by unit.
 */
export function createIsolator(document: Json, places: readonly string[]): (place: string) => Json {
  let tree: Places | undefined;
  return (place) => {
    tree ??= toTree(places);
    return prune(document, tree, splitPath(place));
  };
}

function toTree(places: readonly string[]): Places {
  const root: Places = { isUnit: false, below: new Map() };
  for (const place of places) {
    let node = root;
    for (const key of splitPath(place)) {
      const next = node.below.get(key) ?? { isUnit: false, below: new Map() };
      node.below.set(key, next);
      node = next;
    }
    node.isUnit = true;
  }
  return root;
}

/** `kept` is the rest of the way to the one unit, if it lies within the value. */
function prune(value: Json, places: Places | undefined, kept?: readonly string[]): Json {
  if (!places || kept?.length === 0) return value;
  const pruneMember = (key: string, member: Json): Json[] => {
    const below = places.below.get(key);
    if (key === kept?.[0]) return [prune(member, below, kept.slice(1))];
    return below?.isUnit ? [] : [prune(member, below)];
  };

  if (Array.isArray(value)) {
    if (kept?.[0] !== undefined) return pruneMember(kept[0], value[Number(kept[0])] ?? null);
    return value.flatMap((item, index) => pruneMember(`${index}`, item));
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) =>
      pruneMember(key, member).map((pruned) => [key, pruned]),
    ),
  );
}
