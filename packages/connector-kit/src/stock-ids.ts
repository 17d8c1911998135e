// A record of a `stock` stream is one variant at one location, and its id holds both.

export function stockId(variantId: string, locationId: string): string {
  return JSON.stringify([variantId, locationId]);
}

/** The variants that these records belong to, each once. An id in any other form has none. */
export function variantsOfStock(ids: readonly string[]): string[] {
  return [...new Set(ids.flatMap((id) => /^\["([\w-]+)",/.exec(id)?.[1] ?? []))];
}
