// The names by which a product is recognised, in its own store or another, whatever its id.
import type { Json } from '@shelfsync/mapping';
import type { Product, ProductEntry, ProductVariant } from './product.ts';

/** Each alias is one of these letters, and then a code. */
export const SKU = 'S';
export const HANDLE = 'H';
const VARIANT_SKU = 'V';

/** As a mapping makes a code: trimmed, and in upper case. */
export function asCode(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? value.trim().toUpperCase() || undefined : undefined;
}

export function skuOf({ variant, extension }: ProductVariant): string | undefined {
  return variant ? variant.candidates[0]?.value : asCode(extension?.values.sku);
}

export function aliasesOf({ item, variants }: Product): string[] {
  const own = item.candidates.map(({ value, link }) => (link ? SKU : HANDLE) + value);
  return withVariantSkus(own, variants.map(skuOf));
}

/** Only a product without a SKU is known by those of its variants. */
export function withVariantSkus(
  own: readonly string[],
  skus: readonly (string | undefined)[],
): string[] {
  const more = own.some(isSku) ? [] : skus.flatMap((sku) => (sku ? VARIANT_SKU + sku : []));
  return [...new Set([...own, ...more])];
}

export function isSku(alias: string): boolean {
  return alias.startsWith(SKU);
}

export function aliasesIn({ state }: ProductEntry): readonly string[] {
  return state?.aliases ?? [];
}
