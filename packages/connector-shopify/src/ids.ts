/** Shopify's ids are opaque: they need not be numbers, and their order means nothing. */
export const GLOBAL_ID_PREFIX = '^gid://shopify/\\w+/';

const PREFIX = new RegExp(GLOBAL_ID_PREFIX);

/** A mapping step that does what `numericIdOf` does. */
export const ownId = { replacePattern: GLOBAL_ID_PREFIX, with: '' } as const;

/** What follows the type in a global id: the `42` of `gid://shopify/Product/42`. */
export function numericIdOf(globalId: string): string {
  return globalId.replace(PREFIX, '');
}

export function productGid(id: string): string {
  return `gid://shopify/Product/${numericIdOf(id)}`;
}

/** Leaves out what cannot be an id of Shopify's, since one such would fail the whole query. */
export function globalIdsOf(type: string, ids: readonly string[]): string[] {
  return ids.filter((id) => /^[\w-]+$/.test(id)).map((id) => `gid://shopify/${type}/${id}`);
}

/** Any fixed order would do. This one puts numbers in theirs, as earlier checkpoints expect. */
export function compareNumericIds(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

export function byId(a: { id: string }, b: { id: string }): number {
  return compareNumericIds(numericIdOf(a.id), numericIdOf(b.id));
}
