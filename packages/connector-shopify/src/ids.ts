/** The digits that end a global id, such as `gid://shopify/Product/42`. */
export function digitsOf(globalId: string): string {
  return globalId.slice(globalId.lastIndexOf('/') + 1);
}

export function productGid(id: string): string {
  return `gid://shopify/Product/${digitsOf(id)}`;
}

/** Orders digits by their number. Ids can be past 2^53, so they stay text. */
export function compareDigits(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

export function byId(a: { id: string }, b: { id: string }): number {
  return compareDigits(digitsOf(a.id), digitsOf(b.id));
}
