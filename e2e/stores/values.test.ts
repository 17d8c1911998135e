import woocommerce from '@shelfsync/connector-woocommerce';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { ITEM_TABLES } from '@shelfsync/tables';
import { describe, expect, test } from 'vitest';
import { openStore, STORES } from './open-store.ts';

const size = (value) => [{ name: 'Size', value }];
const image = (id, name) => ({ id, url: `https://example.com/${name}.jpg` });
const SHOPIFY = ['shopify', 'shopify in bulk'];

/** What a merchant enters, and what is stored. `only` names the stores that can hold such a product. */
const CASES = [
  {
    name: 'stock that is not tracked is null, and still for sale',
    product: { variants: [{ quantity: null }] },
    variants: [{ inventory_quantity: null, in_stock: true }],
  },
  {
    name: 'stock that is tracked is kept, also at zero and below',
    product: { variants: [3, 0, -2].map((quantity) => ({ quantity })) },
    variants: [
      { inventory_quantity: 3, in_stock: true },
      { inventory_quantity: 0, in_stock: false },
      { inventory_quantity: -2, in_stock: false },
    ],
  },
  {
    name: 'stock of 2.5 is not rounded',
    only: ['woocommerce', 'bigcommerce'],
    product: { variants: [{ quantity: 2.5 }] },
    variants: [{ inventory_quantity: 2.5 }],
  },
  {
    name: 'a variant that cannot be bought says so, and sets no price of its product',
    only: ['woocommerce', 'bigcommerce'],
    product: {
      price: '20',
      variants: [
        { price: '1', disabled: true, options: size('L') },
        { price: '20', options: size('S') },
      ],
    },
    item: { unit_price: 20, sales_blocked: false },
    extension: { external_price: 20 },
    variants: [
      { price: 1, purchasable: false, blocked: true },
      { price: 20, purchasable: true, blocked: false },
    ],
  },
  {
    name: 'a product of which no variant can be bought is blocked for sales',
    only: ['woocommerce', 'bigcommerce'],
    product: { variants: [{ disabled: true }, { disabled: true }] },
    item: { sales_blocked: true },
  },
  {
    name: 'a cost that is not entered is null',
    product: {},
    item: { unit_cost: null },
    variants: [{ cost: null, purchasable: true }],
  },
  {
    name: 'a cost is stored for the item',
    product: { variants: [{ cost: '4.25' }] },
    item: { unit_cost: 4.25 },
    variants: [{ cost: 4.25 }],
  },
  {
    name: 'each variant has its own cost',
    product: { variants: [{ cost: '4' }, { cost: '6.5' }, {}] },
    variants: [{ cost: 4 }, { cost: 6.5 }, { cost: null }],
  },
  {
    name: 'a compare-at price of zero is none',
    product: { variants: [{ compareAtPrice: '0.00' }] },
    variants: [{ compare_at_price: null }],
  },
  {
    name: 'a sale price is what the shopper pays',
    product: { price: '10', salePrice: '7.5' },
    extension: { external_price: 7.5 },
    variants: [{ price: 7.5 }],
  },
  {
    name: "a grouped product does not take a child's price",
    only: ['woocommerce'],
    product: { raw: { type: 'grouped', price: '5', regular_price: '' } },
    item: { unit_price: null },
    extension: { external_price: null },
    variants: [{ price: null, purchasable: false }],
  },
  {
    name: 'names read as they were entered, and shortcodes stay',
    product: {
      title: 'Salt & Pepper  <2>',
      vendor: 'B&B',
      tags: ['R&D &copy'],
      description: 'A &amp; B [products limit="2"]',
    },
    item: { description: 'Salt & Pepper  <2>' },
    extension: {
      title: 'Salt & Pepper  <2>',
      attributes: {
        vendor: 'B&B',
        tags: ['R&D &copy'],
        description: 'A &amp; B [products limit="2"]',
      },
    },
  },
  {
    name: "images are in the gallery's order, whatever their ids",
    product: { images: [image('902', 'front'), image('903', 'side'), image('901', 'back')] },
    extension: {
      attributes: {
        images: ['front', 'side', 'back'].map((name) => ({ url: image('', name).url })),
      },
    },
  },
  {
    name: 'an id that is no number is kept whole',
    only: SHOPIFY,
    product: { id: '01jab7', variants: [{ id: '01jv7' }, { id: '01jw7' }] },
    variants: [{ external_id: '01jv7' }, { external_id: '01jw7' }],
  },
];

describe.each(STORES)('%s', (kind) => {
  test('a stored value means what it does for every store', async () => {
    const cases = CASES.filter(({ only }) => only?.includes(kind) ?? true);
    // WordPress numbers products and variations in one series.
    const products = cases.map(({ product }, index) => ({ id: String(index + 1), ...product }));
    const { sync, rows } = await openStore(kind, { products });
    expect(await sync()).toMatchObject({ status: 'succeeded', warnings: [] });

    for (const [index, { name, item = {}, extension = {}, variants }] of cases.entries()) {
      const stored = (await rows('item_extension')).find(
        (it) => it.external_id === products[index].id,
      );
      const ofItem = async (table) =>
        (await rows(table)).filter((row) => (row.item_no ?? row.no) === stored.item_no);
      const codes = await ofItem('item_variant');
      const storedVariants = (await ofItem('item_variant_extension')).map((row) => ({
        ...codes.find(({ code }) => code === row.variant_code),
        ...row,
      }));
      expect.soft(stored, name).toMatchObject(extension);
      expect.soft(await ofItem('item'), name).toMatchObject([item]);
      if (variants) expect.soft(storedVariants, name).toMatchObject(variants);
    }
  });

  test.each([true, false])('prices include tax: %s', async (pricesIncludeTax) => {
    const { sync, rows } = await openStore(kind, { products: [{}], pricesIncludeTax });
    await sync();
    expect(await rows('item_extension')).toMatchObject([{ prices_include_tax: pricesIncludeTax }]);
  });
});

describe.each(DIALECTS)('a mapping for the released tables, on %s', (dialect) => {
  const NEW_FIELDS = ['cost', 'in_stock', 'purchasable'];
  const table = ITEM_TABLES.find(({ name }) => name === 'item_variant_extension');
  const rowsOfRelease = woocommerce.mapping.mappings.filter(
    (row) => !NEW_FIELDS.includes(row.field),
  );
  const using = (tables) => ({ mappings: { default: { tables, mappings: rowsOfRelease } } });

  test('may copy one, also after the stock has become a decimal', async () => {
    const fields = table.fields
      .filter(({ name }) => !NEW_FIELDS.includes(name))
      .map(({ widenedFrom: _, ...field }) =>
        field.name === 'inventory_quantity' ? { ...field, type: 'integer' } : field,
      );
    const copy = using([{ ...table, fields }]);
    const { store, sync, rows } = await openStore(
      'woocommerce',
      { products: [{ id: '1' }] },
      dialect,
    );
    for (const [quantity, options] of [
      [4, copy],
      [2.5, {}],
      [3, copy],
    ]) {
      store.catalogue.updateVariant(store.catalogue.get('1').variants[0].id, { quantity });
      expect(await sync(options)).toMatchObject({ status: 'succeeded' });
      expect(Number((await rows('item_variant_extension'))[0].inventory_quantity)).toBe(quantity);
    }
  });

  test('may have fields of its own with the names or numbers of new ones', async () => {
    const fields = [
      { no: 50000, name: 'cost', type: 'text' },
      { no: 17, name: 'bin', type: 'text' },
    ];
    const { sync } = await openStore('woocommerce', { products: [{}] }, dialect);
    expect(await sync(using([{ extends: table.name, fields }]))).toMatchObject({
      status: 'succeeded',
    });
  });
});
