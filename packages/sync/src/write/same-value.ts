import type { Json } from '@shelfsync/mapping';

/** The order of an object's keys does not count, since PostgreSQL does not keep it. */
export function sameValue(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return Array.isArray(a) && Array.isArray(b) && sameList(a, b);
  }
  const keys = Object.keys(a);
  for (const key of keys) if (!sameValue(a[key], b[key])) return false;
  return keys.length === Object.keys(b).length;
}

/** Apart from `sameValue`, which would otherwise make a closure for every value that it is given. */
function sameList(a: readonly Json[], b: readonly Json[]): boolean {
  return a.length === b.length && a.every((element, at) => sameValue(element, b[at]));
}
