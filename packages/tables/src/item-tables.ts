import type { Table } from '@shelfsync/mapping';

/** The numbers of tables 27 and 5401, and of their fields, are Business Central's. */
export const ITEM_TABLES = [
  {
    no: 27,
    name: 'item',
    key: ['no'],
    fields: [
      { no: 1, name: 'no', type: 'code' },
      { no: 3, name: 'description', type: 'text' },
      { no: 18, name: 'unit_price', type: 'decimal' },
      { no: 22, name: 'unit_cost', type: 'decimal' },
      { no: 41, name: 'gross_weight', type: 'decimal' },
      { no: 54, name: 'blocked', type: 'boolean' },
      { no: 1217, name: 'gtin', type: 'code' },
      { no: 8003, name: 'sales_blocked', type: 'boolean' },
    ],
  },
  {
    no: 50100,
    name: 'item_extension',
    key: ['connection', 'external_id'],
    fields: [
      { no: 1, name: 'external_id', type: 'text' },
      { no: 2, name: 'connection', type: 'text' },
      { no: 3, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 4, name: 'sku', type: 'text' },
      { no: 5, name: 'title', type: 'text' },
      { no: 10, name: 'external_price', type: 'decimal' },
      { no: 11, name: 'currency', type: 'code' },
      { no: 12, name: 'status', type: 'text' },
      { no: 13, name: 'sync_status', type: 'text' },
      { no: 14, name: 'external_updated_at', type: 'datetime' },
      { no: 15, name: 'prices_include_tax', type: 'boolean', replaceable: true },
      { no: 20, name: 'attributes', type: 'json' },
    ],
  },
  {
    no: 5401,
    name: 'item_variant',
    key: ['item_no', 'code'],
    fields: [
      { no: 1, name: 'code', type: 'code' },
      { no: 2, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 3, name: 'description', type: 'text' },
      { no: 54, name: 'blocked', type: 'boolean' },
    ],
  },
  {
    no: 50101,
    name: 'item_variant_extension',
    key: ['connection', 'external_id'],
    fields: [
      { no: 1, name: 'external_id', type: 'text' },
      { no: 2, name: 'connection', type: 'text' },
      { no: 3, name: 'item_no', type: 'code', relation: 'item.no' },
      { no: 4, name: 'variant_code', type: 'code', relation: 'item_variant.code' },
      { no: 5, name: 'sku', type: 'text' },
      { no: 6, name: 'barcode', type: 'text' },
      { no: 10, name: 'price', type: 'decimal' },
      { no: 11, name: 'compare_at_price', type: 'decimal' },
      { no: 12, name: 'inventory_quantity', type: 'decimal', widenedFrom: 'integer' },
      { no: 13, name: 'weight', type: 'decimal' },
      { no: 14, name: 'options', type: 'json' },
      { no: 15, name: 'sync_status', type: 'text' },
      { no: 16, name: 'cost', type: 'decimal', replaceable: true },
      { no: 17, name: 'in_stock', type: 'boolean', replaceable: true },
      { no: 18, name: 'purchasable', type: 'boolean', replaceable: true },
    ],
  },
] as const satisfies readonly Table[];

export const ITEM = 'item';
export const ITEM_EXTENSION = 'item_extension';
export const VARIANT = 'item_variant';
export const VARIANT_EXTENSION = 'item_variant_extension';

/** The key fields whose values the engine chooses, from the candidates that a mapping offers. */
export const ASSIGNED_FIELDS: Readonly<Record<string, string>> = {
  [ITEM]: 'no',
  [VARIANT]: 'code',
};

const builtIn = new WeakMap<Table, boolean>();

/** Whether a table is one of the four, or replaces one and keeps its name and key. */
export function isBuiltIn(table: Table): boolean {
  let answer = builtIn.get(table);
  if (answer === undefined) {
    const key = ITEM_TABLES.find(({ name }) => name === table.name)?.key;
    answer = key?.toSorted().join() === table.key.toSorted().join();
    builtIn.set(table, answer);
  }
  return answer;
}

export const PROFILES = ['default', 'business-central'] as const;
export type Profile = (typeof PROFILES)[number];

const BUSINESS_CENTRAL_LENGTHS: Readonly<Record<string, number>> = {
  'item.no': 20,
  'item.description': 100,
  'item.gtin': 14,
  'item_variant.code': 10,
  'item_variant.description': 100,
};

/** The four built-in tables, with the field lengths of a profile. */
export function itemTables(profile: Profile = 'default'): readonly Table[] {
  if (profile === 'default') return ITEM_TABLES;
  return ITEM_TABLES.map((table: Table) => ({
    ...table,
    fields: table.fields.map((field) => {
      const length = BUSINESS_CENTRAL_LENGTHS[field.relation ?? `${table.name}.${field.name}`];
      return length === undefined ? field : { ...field, length };
    }),
  }));
}

export const LAYOUTS = ['item-per-product', 'item-per-variant'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** Where each variant is an item, its extension row also names its product. */
export function inLayout(tables: readonly Table[], layout: Layout | undefined): Table[] {
  const field = { no: 49999, name: 'product_id', type: 'text' } as const;
  return tables.map((table) => {
    const lacksField =
      table.name === VARIANT_EXTENSION && !table.fields.some(({ name }) => name === field.name);
    return layout === 'item-per-variant' && lacksField
      ? { ...table, fields: [...table.fields, field] }
      : table;
  });
}
