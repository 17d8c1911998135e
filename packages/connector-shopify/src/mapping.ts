import { defineMapping } from '@shelfsync/connector-kit';
import { GLOBAL_ID_PREFIX } from './ids.ts';

const PRODUCT = '/data/products/nodes';
const VARIANT = `${PRODUCT}/variants/nodes`;

const item = { type: 'Element', table: 'item' } as const;
const extension = { type: 'Element', table: 'item_extension' } as const;
const attribute = { ...extension, field: 'attributes' } as const;
const variant = { type: 'Element', table: 'item_variant' } as const;
const variantExtension = { type: 'Element', table: 'item_variant_extension' } as const;

const ownId = { replacePattern: GLOBAL_ID_PREFIX, with: '' } as const;
const ifGtin = { keepIf: { matches: '^(\\d{8}|\\d{12,14})$', checkDigit: 'gs1' } } as const;
const onlySku = { source: 'variants/nodes/sku', transform: 'only' } as const;

const FIRST_VARIANT = 'variants/nodes/0';
const WEIGHT = 'inventoryItem/measurement/weight';

function kilograms(weight: string) {
  const convert = { from: { source: `${weight}/unit` }, to: 'kg' };
  return { source: `${weight}/value`, transform: { convert } };
}

/** Where each value of an answer to `products` goes. Variants are in order of position. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'TableNode', source: PRODUCT },

    { sequence: 100, type: 'RecordNode', source: PRODUCT, table: 'item', parentSequence: 10 },
    {
      sequence: 110,
      description: "The only variant's SKU, or else the handle, which links to no other item",
      ...item,
      field: 'no',
      ...onlySku,
    },
    { sequence: 115, ...item, field: 'no', source: 'handle', link: false },
    { sequence: 120, ...item, field: 'description', source: 'title', transform: 'truncate' },
    { sequence: 130, ...item, field: 'unit_price', source: `${FIRST_VARIANT}/price` },
    {
      sequence: 140,
      ...item,
      field: 'unit_cost',
      source: `${FIRST_VARIANT}/inventoryItem/unitCost/amount`,
    },
    { sequence: 150, ...item, field: 'gross_weight', ...kilograms(`${FIRST_VARIANT}/${WEIGHT}`) },
    {
      sequence: 160,
      ...item,
      field: 'gtin',
      source: `${FIRST_VARIANT}/barcode`,
      transform: ['trim', ifGtin],
    },
    { sequence: 170, ...item, field: 'blocked', test: { source: 'status', equals: 'ARCHIVED' } },
    {
      sequence: 180,
      description: 'An unlisted product is still sold, to whoever has its link',
      ...item,
      field: 'sales_blocked',
      test: { source: 'status', notIn: ['ACTIVE', 'UNLISTED', 'ARCHIVED'] },
    },

    {
      sequence: 200,
      type: 'RecordNode',
      source: PRODUCT,
      table: 'item_extension',
      parentSequence: 10,
    },
    { sequence: 205, ...extension, field: 'external_id', source: 'id', transform: ownId },
    { sequence: 210, ...extension, field: 'sku', ...onlySku },
    { sequence: 215, ...extension, field: 'title', source: 'title' },
    {
      sequence: 220,
      ...extension,
      field: 'external_price',
      source: 'variants/nodes/price',
      transform: 'min',
    },
    { sequence: 225, ...extension, field: 'currency', parameter: 'currency' },
    { sequence: 227, ...extension, field: 'prices_include_tax', parameter: 'pricesIncludeTax' },
    { sequence: 230, ...extension, field: 'status', source: 'status', transform: 'lower' },
    { sequence: 235, ...extension, field: 'external_updated_at', source: 'updatedAt' },
    { sequence: 240, ...attribute, key: 'description', source: 'descriptionHtml' },
    { sequence: 245, ...attribute, key: 'vendor', source: 'vendor' },
    { sequence: 250, ...attribute, key: 'tags', source: 'tags' },
    {
      sequence: 255,
      description: "In the gallery's order. One that is still processing has no URL",
      ...attribute,
      key: 'images',
      source: 'media/nodes',
      transform: [
        { where: { source: '__typename', equals: 'MediaImage' } },
        { pickObject: { url: 'image/url', alt: 'alt' } },
      ],
    },
    {
      sequence: 260,
      ...attribute,
      key: 'metafields',
      source: 'metafields/nodes',
      transform: { toObject: { name: { template: '{namespace}.{key}' }, value: 'value' } },
    },
    { sequence: 265, ...attribute, key: 'handle', source: 'handle' },
    { sequence: 270, ...attribute, key: 'product_type', source: 'productType' },

    {
      sequence: 300,
      description: 'A product without options has only a default variant, which is no item variant',
      type: 'RecordNode',
      source: VARIANT,
      table: 'item_variant',
      parentSequence: 100,
      optional: true,
      filter: {
        any: [
          { source: 'title', notEquals: 'Default Title' },
          { source: `${PRODUCT}/variantsCount/count`, greaterThan: 1 },
        ],
      },
    },
    { sequence: 310, ...variant, field: 'code', source: 'sku' },
    { sequence: 320, ...variant, field: 'description', source: 'title', transform: 'truncate' },

    {
      sequence: 400,
      type: 'RecordNode',
      source: VARIANT,
      table: 'item_variant_extension',
      parentSequence: 100,
    },
    { sequence: 410, ...variantExtension, field: 'external_id', source: 'id', transform: ownId },
    { sequence: 420, ...variantExtension, field: 'sku', source: 'sku' },
    { sequence: 430, ...variantExtension, field: 'barcode', source: 'barcode' },
    { sequence: 440, ...variantExtension, field: 'price', source: 'price' },
    {
      sequence: 450,
      ...variantExtension,
      field: 'compare_at_price',
      source: 'compareAtPrice',
      transform: { keepIf: { notEquals: 0 } },
    },
    { sequence: 455, ...variantExtension, field: 'cost', source: 'inventoryItem/unitCost/amount' },
    {
      sequence: 460,
      description: 'Shopify goes on counting the sales of an item that it does not track',
      ...variantExtension,
      field: 'inventory_quantity',
      source: 'inventoryQuantity',
      filter: { not: { source: 'inventoryItem/tracked', equals: false } },
      default: null,
    },
    { sequence: 463, ...variantExtension, field: 'in_stock', source: 'availableForSale' },
    {
      sequence: 466,
      description: 'A variant cannot be switched off',
      ...variantExtension,
      field: 'purchasable',
      value: true,
    },
    { sequence: 470, ...variantExtension, field: 'weight', ...kilograms(WEIGHT) },
    {
      sequence: 480,
      ...variantExtension,
      field: 'options',
      source: 'selectedOptions',
      transform: [
        { where: { source: 'value', notEquals: 'Default Title' } },
        { toObject: { name: 'name', value: 'value' } },
      ],
    },
  ],
});
