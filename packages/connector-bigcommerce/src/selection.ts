import type { Query, ReadContext } from '@shelfsync/connector-kit';

const USUAL_LISTS = ['variants', 'images', 'custom_fields'];

/** Each comes whole with its product. `options` or `modifiers` silently cuts a page to 10. */
const LISTS = [
  ...USUAL_LISTS,
  'primary_image',
  'options',
  'modifiers',
  'bulk_pricing_rules',
  'channels',
  'parent_relations',
  'reviews',
  'videos',
];

interface Selection {
  readonly query: Query;
  readonly withBrands: boolean;
}

/** Asks for what the mapping reads of a product, and for all its fields when more may be read. */
export function selection({ keysRead, keepsResponses }: ReadContext): Selection {
  // A mapping may name the element as it likes (`/data/product/sku`), or not at all (`/data/sku`).
  const inList = keysRead('/data') ?? [];
  const below = inList.map((key) => keysRead(`/data/${key}`));
  const keys = inList.length === 1 ? below[0] : undefined;
  if (!keys || keepsResponses) {
    const named = [...USUAL_LISTS, ...inList, ...below.flat()];
    return { query: { include: LISTS.filter((list) => named.includes(list)) }, withBrands: true };
  }

  const lists = LISTS.filter((list) => keys.includes(list));
  const fields = keys.map((key) => (key === 'brand_name' ? 'brand_id' : key));
  return {
    query: {
      include: lists.length > 0 ? lists : undefined,
      include_fields: [...new Set(['id', ...fields])],
    },
    withBrands: keys.includes('brand_name'),
  };
}
