import { defineMapping } from 'shelfsync';

const product = { type: 'RecordNode', source: '/products/product', parentSequence: 10 } as const;
const productVariant = {
  type: 'RecordNode',
  source: '/products/product/variants/variant',
  parentSequence: 100,
} as const;

const item = { type: 'Element', table: 'item' } as const;
const extension = { type: 'Element', table: 'item_extension' } as const;
const variant = { type: 'Element', table: 'item_variant' } as const;
const variantExtension = { type: 'Element', table: 'item_variant_extension' } as const;

/** Where each value of a page of products goes. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/products' },

    { sequence: 100, ...product, table: 'item' },
    { sequence: 110, ...item, field: 'no', source: 'sku' },
    { sequence: 120, ...item, field: 'description', source: 'name', transform: 'truncate' },
    { sequence: 130, ...item, field: 'unit_price', source: 'price' },
    { sequence: 140, ...item, field: 'sales_blocked', test: { source: 'status', equals: 'draft' } },

    // external_id is how a product is known from run to run, whatever happens to its SKU.
    { sequence: 200, ...product, table: 'item_extension' },
    { sequence: 210, ...extension, field: 'external_id', source: 'id' },
    { sequence: 220, ...extension, field: 'sku', source: 'sku' },
    { sequence: 230, ...extension, field: 'title', source: 'name' },
    { sequence: 240, ...extension, field: 'currency', parameter: 'currency' },
    { sequence: 250, ...extension, field: 'status', source: 'status' },
    { sequence: 260, ...extension, field: 'external_updated_at', source: 'updated_at' },

    // A product without options has no item_variant row.
    {
      sequence: 300,
      ...productVariant,
      table: 'item_variant',
      filter: { source: 'option', empty: false },
    },
    { sequence: 310, ...variant, field: 'code', source: 'sku' },
    { sequence: 320, ...variant, field: 'description', source: 'option', transform: 'truncate' },

    { sequence: 400, ...productVariant, table: 'item_variant_extension' },
    { sequence: 410, ...variantExtension, field: 'external_id', source: 'id' },
    { sequence: 420, ...variantExtension, field: 'sku', source: 'sku' },
    { sequence: 430, ...variantExtension, field: 'price', source: 'price' },
    { sequence: 440, ...variantExtension, field: 'inventory_quantity', source: 'stock' },
  ],
});
