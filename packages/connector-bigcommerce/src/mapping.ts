import { defineMapping } from '@shelfsync/connector-kit';

const item = { type: 'Element', table: 'item' } as const;
const extension = { type: 'Element', table: 'item_extension' } as const;
const attribute = { ...extension, field: 'attributes' } as const;
const variant = { type: 'Element', table: 'item_variant' } as const;
const variantExtension = {
  type: 'Element',
  table: 'item_variant_extension',
  parentSequence: 400,
} as const;

/** A run always knows the unit. Under `map` without it, weights are left out. */
const inKilograms = {
  filter: { parameter: 'weightUnit', exists: true },
  transform: { convert: { from: { parameter: 'weightUnit' }, to: 'kg' } },
} as const;
const ifGtin = { keepIf: { matches: '^(\\d{8}|\\d{12,14})$', checkDigit: 'gs1' } } as const;
const aboveZero = { keepIf: { greaterThan: 0 } } as const;

/** A cost that was never entered reads as 0. */
const costOf = (source: string) => ({ source, transform: aboveZero }) as const;
const isPurchasable = { not: { source: 'purchasing_disabled', equals: true } } as const;
const tracks = (what: string) =>
  ({ source: '/data/product/inventory_tracking', equals: what }) as const;
/** The variant's own level, unless stock is tracked for the product as a whole. */
const stockLevel = {
  firstOf: [
    { source: '/data/product/inventory_level', filter: tracks('product') },
    { source: 'inventory_level', filter: { not: tracks('none') } },
  ],
} as const;

/** The store's own figure takes in price rules. Without it: null inherits, and 0 is no sale. */
const variantPrice = {
  firstOf: [
    'calculated_price',
    { source: 'sale_price', transform: aboveZero },
    'price',
    '/data/product/calculated_price',
    { source: '/data/product/sale_price', transform: aboveZero },
    '/data/product/price',
  ],
} as const;

/** Where each value of a page of `GET /v3/catalog/products` goes. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/data' },

    {
      sequence: 100,
      type: 'RecordNode',
      source: '/data/product',
      table: 'item',
      parentSequence: 10,
    },
    { sequence: 110, ...item, field: 'no', source: 'sku' },
    { sequence: 120, ...item, field: 'description', source: 'name', transform: 'truncate' },
    { sequence: 130, ...item, field: 'unit_price', source: 'price' },
    { sequence: 140, ...item, field: 'unit_cost', ...costOf('cost_price') },
    { sequence: 150, ...item, field: 'gross_weight', source: 'weight', ...inKilograms },
    {
      sequence: 160,
      ...item,
      field: 'gtin',
      firstOf: [
        { source: 'gtin', transform: ['trim', ifGtin] },
        { source: 'upc', transform: ['trim', ifGtin] },
      ],
      default: null,
    },
    {
      sequence: 170,
      ...item,
      field: 'sales_blocked',
      test: {
        any: [
          { source: 'is_visible', equals: false },
          { source: 'availability', equals: 'disabled' },
          {
            all: [
              { source: 'variants/purchasing_disabled', equals: true },
              { source: 'variants/purchasing_disabled', notEquals: false },
            ],
          },
        ],
      },
    },

    {
      sequence: 200,
      type: 'RecordNode',
      source: '/data/product',
      table: 'item_extension',
      parentSequence: 10,
    },
    { sequence: 205, ...extension, field: 'external_id', source: 'id' },
    { sequence: 210, ...extension, field: 'sku', source: 'sku' },
    { sequence: 215, ...extension, field: 'title', source: 'name' },
    {
      sequence: 220,
      description: 'The least that a shopper pays, sale prices included',
      ...extension,
      field: 'external_price',
      firstOf: [
        {
          source: 'variants',
          transform: [{ where: isPurchasable }, { pick: variantPrice }, 'min'],
        },
        variantPrice,
      ],
    },
    { sequence: 225, ...extension, field: 'currency', parameter: 'currency' },
    { sequence: 227, ...extension, field: 'prices_include_tax', parameter: 'pricesIncludeTax' },
    {
      sequence: 230,
      description: 'hidden, active, preorder or disabled',
      ...extension,
      field: 'status',
      firstOf: [
        { value: 'hidden', filter: { source: 'is_visible', equals: false } },
        { source: 'availability', transform: { replace: 'available', with: 'active' } },
      ],
    },
    { sequence: 235, ...extension, field: 'external_updated_at', source: 'date_modified' },
    { sequence: 240, ...attribute, key: 'description', source: 'description' },
    { sequence: 245, ...attribute, key: 'vendor', source: 'brand_name', optional: true },
    {
      sequence: 250,
      ...attribute,
      key: 'tags',
      source: 'search_keywords',
      transform: [{ split: ',' }, 'trim', { where: { empty: false } }],
      default: [],
    },
    {
      sequence: 255,
      description: 'The thumbnail is the main image, and so comes first',
      ...attribute,
      key: 'images',
      source: 'images',
      transform: [
        { sortBy: ['-is_thumbnail', 'sort_order', 'id'] },
        { pickObject: { url: { firstOf: ['url_zoom', 'url_standard'] }, alt: 'description' } },
      ],
    },
    {
      sequence: 260,
      description: 'A name that is repeated gets a list of its values',
      ...attribute,
      key: 'custom_fields',
      source: 'custom_fields',
      transform: [{ sortBy: 'id' }, { toObject: { name: 'name', value: 'value' } }],
    },
    { sequence: 265, ...attribute, key: 'barcode', firstOf: ['gtin', 'upc'], default: null },
    { sequence: 270, ...attribute, key: 'inventory_tracking', source: 'inventory_tracking' },

    {
      sequence: 300,
      description: 'A product without options has only a base variant, which is no item variant',
      type: 'RecordNode',
      source: '/data/product/variants/variant',
      table: 'item_variant',
      parentSequence: 100,
      filter: { source: 'option_values', empty: false },
    },
    { sequence: 310, ...variant, field: 'code', source: 'sku' },
    {
      sequence: 320,
      ...variant,
      field: 'description',
      source: 'option_values/label',
      transform: [{ join: ' / ' }, 'truncate'],
    },
    { sequence: 330, ...variant, field: 'blocked', test: { not: isPurchasable } },

    {
      sequence: 400,
      type: 'RecordNode',
      source: '/data/product/variants/variant',
      table: 'item_variant_extension',
      parentSequence: 100,
    },
    { sequence: 410, ...variantExtension, field: 'external_id', source: 'id' },
    { sequence: 420, ...variantExtension, field: 'sku', source: 'sku' },
    {
      sequence: 430,
      description: "A base variant's barcode is its product's",
      ...variantExtension,
      field: 'barcode',
      firstOf: [
        'gtin',
        'upc',
        {
          firstOf: ['/data/product/gtin', '/data/product/upc'],
          filter: { source: 'option_values', empty: true },
        },
      ],
      default: null,
    },
    {
      sequence: 440,
      ...variantExtension,
      field: 'price',
      ...variantPrice,
    },
    {
      sequence: 450,
      description:
        'The retail price, or else the regular price during a sale. Null inherits; 0 is none',
      ...variantExtension,
      field: 'compare_at_price',
      firstOf: [
        { firstOf: ['retail_price', '/data/product/retail_price'], transform: aboveZero },
        {
          firstOf: ['price', '/data/product/price'],
          transform: { keepIf: { greaterThan: { source: 'calculated_price' } } },
        },
      ],
      default: null,
    },
    {
      sequence: 455,
      ...variantExtension,
      field: 'cost',
      firstOf: [costOf('cost_price'), costOf('/data/product/cost_price')],
      default: null,
    },
    {
      sequence: 460,
      ...variantExtension,
      field: 'inventory_quantity',
      ...stockLevel,
      default: null,
    },
    {
      sequence: 463,
      description: 'The store has no such flag, and sells what it does not track',
      ...variantExtension,
      field: 'in_stock',
      test: {
        any: [
          tracks('none'),
          { all: [tracks('product'), { source: '/data/product/inventory_level', greaterThan: 0 }] },
          { all: [{ not: tracks('product') }, { source: 'inventory_level', greaterThan: 0 }] },
        ],
      },
    },
    { sequence: 466, ...variantExtension, field: 'purchasable', test: isPurchasable },
    {
      sequence: 470,
      ...variantExtension,
      field: 'weight',
      firstOf: ['calculated_weight', 'weight', '/data/product/weight'],
      ...inKilograms,
    },
    {
      sequence: 480,
      ...variantExtension,
      field: 'options',
      source: 'option_values',
      transform: { toObject: { name: 'option_display_name', value: 'label' } },
    },
  ],
});
