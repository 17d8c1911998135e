import type { Json } from '@shelfsync/connector-kit';
import { byId } from './ids.ts';

// What is asked of the store, by pages and in bulk alike. A mapping's rows may add to it.

/** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/Product */
export const PRODUCT_FIELDS =
  'id handle title descriptionHtml vendor productType tags status updatedAt featuredMedia { id }';

export const LIST_FIELDS = {
  /** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/ProductVariant */
  variants: `id title sku barcode position price compareAtPrice inventoryQuantity availableForSale
    selectedOptions { name value }
    inventoryItem { tracked unitCost { amount } measurement { weight { value unit } } }`,
  /** https://shopify.dev/docs/api/admin-graphql/2026-07/interfaces/Media */
  media: '__typename id alt ... on MediaImage { image { url } }',
  /** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/Metafield */
  metafields: 'id namespace key value',
};

export type ListName = keyof typeof LIST_FIELDS;
export const LIST_NAMES = Object.keys(LIST_FIELDS) as ListName[];

/** An object of the API, as it came in JSON. */
export interface Node {
  readonly id: string;
  readonly [field: string]: unknown;
}

export type Lists = Record<ListName, Node[]>;

export function emptyLists(): Lists {
  return { variants: [], media: [], metafields: [] };
}

/**
 * Puts a product together, in one order however it was read. Media have no position field, so
 * they stay in the order that they came in, after the featured one.
 */
export function assemble(product: Node, { variants, media, metafields }: Lists): Node {
  const featuredId = (product.featuredMedia as Node | null | undefined)?.id;
  const rank = ({ id }: Node): number => (id === featuredId ? 0 : 1);
  return {
    ...product,
    variantsCount: { count: variants.length },
    variants: { nodes: variants.sort((a, b) => position(a) - position(b) || byId(a, b)) },
    media: { nodes: media.sort((a, b) => rank(a) - rank(b)) },
    metafields: { nodes: metafields.sort(byId) },
  };
}

function position(variant: Node): number {
  return typeof variant.position === 'number' ? variant.position : 0;
}

/** What the mapping reads: the shape of an answer to `products`. */
export function documentOf(products: Node[]): Json | undefined {
  return products.length > 0 ? { data: { products: { nodes: products as Json } } } : undefined;
}
