import { defineMapping } from '@shelfsync/connector-kit';

const product = { type: 'RecordNode', source: '/*', parentSequence: 10 } as const;
/** Optional, because the API's own page has only their ids. */
const variation = {
  type: 'RecordNode',
  source: '/*/variations/*',
  parentSequence: 100,
  optional: true,
} as const;

const item = { type: 'Element', table: 'item' } as const;
const extension = { type: 'Element', table: 'item_extension' } as const;
const attribute = { ...extension, field: 'attributes' } as const;
const variant = { type: 'Element', table: 'item_variant', parentSequence: 300 } as const;
const variantExtension = { type: 'Element', table: 'item_variant_extension' } as const;

/** A run always knows the unit. Under `map` without it, weights are left out. */
const inKilograms = {
  filter: { parameter: 'weightUnit', exists: true },
  transform: { convert: { from: { parameter: 'weightUnit' }, to: 'kg' } },
  default: null,
} as const;
const isHidden = { source: 'catalog_visibility', equals: 'hidden' } as const;
const isPublished = { source: 'status', equals: 'publish' } as const;
/** A variation that is switched off is private. */
const DISABLED = ['private', 'draft', 'pending'];
const isEnabled = { source: 'status', notIn: DISABLED } as const;
const hasPrice = { source: 'price', empty: false } as const;
/** A grouped product shows its cheapest child's price, and a variable one its cheapest variation's. */
const ownPrice = {
  source: 'price',
  filter: {
    all: [
      { source: 'type', notEquals: 'grouped' },
      { source: 'variations/0/status', exists: false },
    ],
  },
} as const;
const lowest = (price: string) =>
  ({ source: 'variations', transform: [{ where: isEnabled }, { pick: price }, 'min'] }) as const;
/** The total takes in what a variation inherits, but is also 0 where no cost is entered. */
const cost = {
  firstOf: [
    { source: 'cost_of_goods_sold/total_value', transform: { keepIf: { notEquals: 0 } } },
    'cost_of_goods_sold/values/0/defined_value',
  ],
} as const;
/** WordPress stores the `&` of a name as `&amp;`. */
const nameAt = (source: string) => ({ source, transform: 'decodeEntities' }) as const;
/** On a variation, `manage_stock` can also be "parent". */
const ownStock = {
  source: 'stock_quantity',
  filter: { source: 'manage_stock', notIn: [false, 'parent'] },
} as const;

/** The rows that read the same from a variation as from a product that has none. */
function sellingRows(node: number) {
  const row = { ...variantExtension, parentSequence: node } as const;
  return [
    { sequence: node + 10, ...row, field: 'external_id', source: 'id' },
    { sequence: node + 20, ...row, field: 'sku', source: 'sku' },
    { sequence: node + 30, ...row, field: 'barcode', source: 'global_unique_id', default: null },
    {
      sequence: node + 40,
      ...row,
      field: 'price',
      source: 'price',
      filter: { source: 'type', notEquals: 'grouped' },
      default: null,
    },
    { sequence: node + 42, ...row, field: 'cost', optional: true, ...cost },
    {
      sequence: node + 44,
      description: 'What is on backorder is still sold',
      ...row,
      field: 'in_stock',
      source: 'stock_status',
      transform: { valueTable: { outofstock: false }, otherwise: true },
    },
    {
      sequence: node + 50,
      description: 'The regular price, during a sale',
      ...row,
      field: 'compare_at_price',
      source: 'regular_price',
      transform: { keepIf: { greaterThan: { source: 'price' } } },
    },
  ] as const;
}

/** Where each value of a page of `GET /products` goes, once its variations are filled in. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/' },

    { sequence: 100, ...product, table: 'item' },
    { sequence: 110, ...item, field: 'no', source: 'sku' },
    {
      sequence: 120,
      ...item,
      field: 'description',
      source: 'name',
      transform: ['decodeEntities', 'truncate'],
    },
    {
      sequence: 130,
      optional: true,
      description: "A variable product has no regular price, and takes its variations' lowest",
      ...item,
      field: 'unit_price',
      firstOf: ['regular_price', lowest('regular_price'), ownPrice],
      default: null,
    },
    { sequence: 140, ...item, field: 'unit_cost', optional: true, ...cost },
    { sequence: 150, ...item, field: 'gross_weight', source: 'weight', ...inKilograms },
    {
      sequence: 160,
      description: 'The store allows hyphens, as in an ISBN',
      ...item,
      field: 'gtin',
      source: 'global_unique_id',
      transform: [
        { replacePattern: '[\\s-]', with: '' },
        { keepIf: { matches: '^(\\d{8}|\\d{12,14})$', checkDigit: 'gs1' } },
      ],
      default: null,
    },
    {
      sequence: 170,
      ...item,
      field: 'sales_blocked',
      test: {
        any: [
          { not: isPublished },
          isHidden,
          {
            all: [
              { source: 'variations/status', in: DISABLED },
              { source: 'variations/status', notEquals: 'publish' },
            ],
          },
        ],
      },
    },

    { sequence: 200, ...product, table: 'item_extension' },
    { sequence: 205, ...extension, field: 'external_id', source: 'id' },
    { sequence: 210, ...extension, field: 'sku', source: 'sku' },
    { sequence: 215, ...extension, field: 'title', ...nameAt('name') },
    {
      sequence: 220,
      optional: true,
      description: 'The least that a shopper pays, sale prices included',
      ...extension,
      field: 'external_price',
      firstOf: [lowest('price'), ownPrice],
      default: null,
    },
    { sequence: 225, ...extension, field: 'currency', parameter: 'currency' },
    { sequence: 227, ...extension, field: 'prices_include_tax', parameter: 'pricesIncludeTax' },
    {
      sequence: 230,
      description: 'active or hidden once published; until then draft, pending, private or future',
      ...extension,
      field: 'status',
      firstOf: [
        { value: 'hidden', filter: { all: [isPublished, isHidden] } },
        { value: 'active', filter: isPublished },
        'status',
      ],
    },
    {
      sequence: 235,
      ...extension,
      field: 'external_updated_at',
      source: 'date_modified_gmt',
      transform: { dateFormat: 'iso', timezone: 'UTC' },
    },
    { sequence: 240, ...attribute, key: 'description', source: 'description' },
    { sequence: 245, ...attribute, key: 'vendor', ...nameAt('brands/0/name'), default: null },
    { sequence: 250, ...attribute, key: 'tags', ...nameAt('tags/name'), default: [] },
    { sequence: 255, ...attribute, key: 'categories', ...nameAt('categories/name'), default: [] },
    {
      sequence: 260,
      ...attribute,
      key: 'images',
      source: 'images',
      transform: { pickObject: { url: 'src', alt: 'alt' } },
    },
    {
      sequence: 265,
      description: "A key that starts with an underscore is a plugin's private data",
      ...attribute,
      key: 'custom_fields',
      source: 'meta_data',
      transform: [
        { where: { source: 'key', matches: '^[^_]' } },
        { toObject: { name: 'key', value: 'value' } },
      ],
    },
    { sequence: 270, ...attribute, key: 'type', source: 'type' },

    { sequence: 300, ...variation, table: 'item_variant' },
    {
      sequence: 310,
      description: "A variation without a SKU shows its product's, which is no code for it",
      ...variant,
      field: 'code',
      source: 'sku',
      transform: { keepIf: { notEquals: { source: '/*/sku' } } },
    },
    {
      sequence: 320,
      ...variant,
      field: 'description',
      source: 'attributes/option',
      transform: [{ join: ' / ' }, 'truncate'],
    },
    { sequence: 330, ...variant, field: 'blocked', test: { source: 'status', in: DISABLED } },

    { sequence: 400, ...variation, table: 'item_variant_extension' },
    ...sellingRows(400),
    {
      sequence: 455,
      ...variantExtension,
      parentSequence: 400,
      field: 'purchasable',
      test: { all: [isEnabled, hasPrice] },
    },
    {
      sequence: 460,
      description: "Its own stock, or else the product's, which all such variations share",
      ...variantExtension,
      parentSequence: 400,
      field: 'inventory_quantity',
      firstOf: [
        ownStock,
        { source: '/*/stock_quantity', filter: { source: '/*/manage_stock', equals: true } },
      ],
      default: null,
    },
    {
      sequence: 470,
      ...variantExtension,
      parentSequence: 400,
      field: 'weight',
      firstOf: ['weight', '/*/weight'],
      ...inKilograms,
    },
    {
      sequence: 480,
      ...variantExtension,
      parentSequence: 400,
      field: 'options',
      source: 'attributes',
      transform: { toObject: { name: 'name', value: 'option' } },
    },

    {
      sequence: 500,
      description: 'A product without options is its own only variant',
      ...product,
      table: 'item_variant_extension',
      parentSequence: 100,
      filter: {
        all: [
          { source: 'type', notEquals: 'variable' },
          { source: 'variations', empty: true },
        ],
      },
    },
    ...sellingRows(500),
    {
      sequence: 555,
      ...variantExtension,
      field: 'purchasable',
      test: { all: [{ source: 'type', notIn: ['grouped', 'external'] }, hasPrice] },
    },
    {
      sequence: 560,
      ...variantExtension,
      field: 'inventory_quantity',
      firstOf: [ownStock],
      default: null,
    },
    { sequence: 570, ...variantExtension, field: 'weight', source: 'weight', ...inKilograms },
    { sequence: 580, ...variantExtension, field: 'options', value: {} },
  ],
});
