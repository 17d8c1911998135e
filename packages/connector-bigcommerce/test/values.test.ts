import { compileItemMapping } from '@shelfsync/commerce';
import { DIALECTS } from '@shelfsync/database/test/databases';
import { PROFILES } from '@shelfsync/tables';
import { AWKWARD, awkwardProducts } from '@shelfsync/testkit/test/awkward-products';
import { describe, expect, test } from 'vitest';
import { bigcommerce } from '../src/index.ts';
import { outlet } from './outlet.ts';

/** The rows of one product, after one sync. */
async function synced(product, storeOptions = {}) {
  const { sync, tables } = await outlet({ products: [{ id: '1', ...product }], ...storeOptions });
  expect(await sync()).toMatchObject({ status: 'succeeded', warnings: [] });
  const { products, variants } = await tables();
  return { ...products.get('1'), variants: [...variants.values()] };
}

describe.each(DIALECTS)('on %s', (dialect) => {
  test.each(PROFILES)('awkward products all sync, once, in the %s profile', async (profile) => {
    const { sync, tables } = await outlet({ products: awkwardProducts }, { dialect, profile });
    const count = awkwardProducts.length;
    expect(await sync()).toMatchObject({ status: 'succeeded', counts: { created: count } });

    const stored = await tables();
    const row = (name) => stored.products.get(AWKWARD[name].id);
    const variantsOf = (name) =>
      [...stored.variants.values()].filter(({ item_no }) => item_no === row(name).item_no);
    const narrow = profile === 'business-central';

    expect(stored.items).toHaveLength(count);
    expect(row('blankSku')).toMatchObject({ item_no: 'OUTLET-1', sku: '' });
    expect(row('blankSkuAgain')).toMatchObject({ item_no: 'OUTLET-2', sku: '   ' });
    expect(row('repeatedSku').item_no).toBe('TWIN');
    expect(row('repeatedSkuInLowerCase')).toMatchObject({ item_no: 'OUTLET-4', sku: 'twin' });
    expect(row('skuOver20').item_no).toBe(narrow ? 'OUTLET-5' : AWKWARD.skuOver20.sku);
    expect(row('skuOver255')).toMatchObject({ item_no: 'OUTLET-6', sku: AWKWARD.skuOver255.sku });
    expect(row('leadingZeros').item).toMatchObject({ no: '000123', gtin: '0012345678905' });
    expect(row('emoji')).toMatchObject({ item_no: 'MUG-☕', title: AWKWARD.emoji.title });
    expect(row('quotes').item).toMatchObject({
      no: AWKWARD.quotes.sku,
      description: AWKWARD.quotes.title,
    });
    expect(row('nul')).toMatchObject({
      item_no: 'NUL',
      title: 'Nul',
      attributes: { description: 'ab', custom_fields: { note: 'cd' } },
    });
    expect(row('nullWeight').item.gross_weight).toBeNull();
    expect(variantsOf('nullWeight')).toMatchObject([{ weight: null }]);
    expect(variantsOf('negativeStock')).toMatchObject([{ inventory_quantity: -7 }]);
    expect(row('longTitle')).toMatchObject({
      title: AWKWARD.longTitle.title,
      item: {
        description: narrow ? expect.stringMatching(/^t{99}(🚲)?$/u) : AWKWARD.longTitle.title,
      },
    });
    expect(row('noGtin').item.gtin).toBeNull();
    expect(variantsOf('noGtin')).toMatchObject([AWKWARD.noGtin.variants[0]]);
    expect(row('longTags').attributes).toMatchObject({
      tags: AWKWARD.longTags.tags,
      custom_fields: { blank: '' },
    });
    expect(variantsOf('variantSkus').map(({ variant }) => variant.code)).toEqual(
      narrow
        ? ['V9001', 'V9002', 'SCARF-RED', 'RED', 'V9005', 'V9006', '007']
        : ['SCARF-WINTER-BLUE', 'SCARF-WINTER-BLUSH', 'SCARF-RED', 'RED', 'V9005', 'V9006', '007'],
    );
    expect(variantsOf('idPast2To53')).toMatchObject([{ external_id: '9007199254740993' }]);
    expect(variantsOf('idAt2To53')).toMatchObject([{ external_id: '9007199254740992' }]);

    expect((await sync()).counts).toMatchObject({ unchanged: count, updated: 0 });
    expect(await tables()).toEqual(stored);
  });
});

test("unit_price is the product's own, and external_price the least that a shopper pays", async () => {
  const row = await synced({ price: '20', variants: [{}, { price: '15.5' }, { price: '25' }] });
  expect(row).toMatchObject({
    item: { unit_price: 20 },
    external_price: 15.5,
    variants: [{ price: 20 }, { price: 15.5 }, { price: 25 }],
  });
});

test('a sale lowers what a shopper pays, who is shown the retail or else the regular price', async () => {
  const variants = [{}, { compareAtPrice: '30' }];
  expect(await synced({ price: '20', salePrice: '12', variants })).toMatchObject({
    item: { unit_price: 20 },
    external_price: 12,
    variants: [
      { price: 12, compare_at_price: 20 },
      { price: 12, compare_at_price: 30 },
    ],
  });
});

test('a price of nothing stays one', async () => {
  expect(await synced({ variants: [{}, { price: '0' }] })).toMatchObject({
    external_price: 0,
    variants: [{ price: 10 }, { price: 0, compare_at_price: null }],
  });
});

test.each([
  ['kg', 2, 16],
  ['g', 0.002, 0.016],
  ['lb', 0.90718, 7.25748],
  ['oz', 0.0567, 0.45359],
])('weights in %s become kilograms, inherited or not', async (weightUnit, inherited, own) => {
  const product = { weight: 2, variants: [{}, { weight: 16 }] };
  expect(await synced(product, { weightUnit, currency: 'AUD' })).toMatchObject({
    currency: 'AUD',
    item: { gross_weight: inherited },
    variants: [{ weight: inherited }, { weight: own }],
  });
});

test('a page that is mapped without the unit gives no weight, and no reject', () => {
  const page = { data: [{ id: 1, sku: 'A', price: 5, weight: 2 }] };
  const [{ records, problems }] = compileItemMapping(bigcommerce.mapping).run(page);
  expect(problems).toEqual([]);
  expect(records[0].values.unit_price).toBe(5);
  expect(records[0].values.gross_weight).toBeUndefined();
});

test.each([
  [{ price: 10, sale_price: 0 }, [{ price: null }, { price: 12 }], [10, 10, 12]],
  [{ price: 10, sale_price: 8 }, [{ price: null }, { price: 12, sale_price: 7 }], [7, 8, 7]],
  [{ price: 10 }, [], [10]],
])('without calculated prices, %j with %j costs %j', (product, variants, prices) => {
  const numbered = variants.map((variant, id) => ({ id, ...variant }));
  const page = { data: [{ id: 1, ...product, variants: numbered }] };
  const [{ records }] = compileItemMapping(bigcommerce.mapping).run(page);
  const paid = records.flatMap(({ values }) => values.external_price ?? values.price ?? []);
  expect(paid).toEqual(prices);
});

test.each([
  ['variant', [3, 4]],
  ['product', [50, 50]],
  ['none', [null, null]],
])('stock that is tracked by %s is %j', async (tracking, quantities) => {
  const { variants } = await synced({
    raw: { inventory_tracking: tracking, inventory_level: 50 },
    variants: [{ quantity: 3 }, { quantity: 4 }],
  });
  expect(variants.map((variant) => variant.inventory_quantity)).toEqual(quantities);
});

test.each([
  [{ is_visible: true, availability: 'available' }, 'active', false],
  [{ is_visible: true, availability: 'preorder' }, 'preorder', false],
  [{ is_visible: true, availability: 'disabled' }, 'disabled', true],
  [{ is_visible: false, availability: 'available' }, 'hidden', true],
])('%j is %s', async (raw, status, salesBlocked) => {
  expect(await synced({ raw })).toMatchObject({
    status,
    item: { sales_blocked: salesBlocked, blocked: false },
  });
});

test.each([
  [{ gtin: '4006381333931', upc: '036000291452' }, '4006381333931'],
  [{ gtin: 'n/a', upc: ' 036000291452 ' }, '036000291452'],
  [{ gtin: '', upc: '036000291453' }, null],
  [{ gtin: null, upc: null }, null],
])('the GTIN of %j is %s', async (raw, gtin) => {
  expect((await synced({ raw })).item.gtin).toBe(gtin);
});

test('attributes hold the brand, the thumbnail first, and every value of a repeated field', async () => {
  const image = (name, more) => ({ url: `https://example.com/${name}`, alt: name, ...more });
  const { attributes } = await synced({
    description: '<p>Café</p>',
    vendor: 'Sample & Co',
    tags: ['a', 'b c'],
    images: [image('side'), image('front', { main: true }), image('back'), { url: null }],
    fields: [
      { name: 'Fits', value: 'Road' },
      { name: 'Care', value: 'Wipe' },
      { name: 'Fits', value: 'Gravel' },
    ],
    raw: { meta_description: null },
  });
  expect(attributes).toEqual({
    description: '<p>Café</p>',
    vendor: 'Sample & Co',
    tags: ['a', 'b c'],
    images: [image('front'), image('side'), image('back'), { url: null, alt: '' }],
    custom_fields: { Fits: ['Road', 'Gravel'], Care: 'Wipe' },
    barcode: null,
    inventory_tracking: 'product',
  });
});

test('a value that is removed in the store is cleared', async () => {
  const variants = [{ id: '7', barcode: '036000291452', compareAtPrice: '30' }];
  const { catalogue, sync, tables } = await outlet({
    products: [{ id: '1', vendor: 'Demo Goods', tags: ['a'], variants }],
  });
  await sync();
  catalogue.update('1', { vendor: '', tags: [], weight: null });
  catalogue.updateVariant('7', { barcode: null, compareAtPrice: null });
  await sync();

  const stored = await tables();
  expect(stored.products.get('1')).toMatchObject({
    item: { gtin: null, gross_weight: null },
    attributes: { vendor: null, tags: [] },
  });
  expect(stored.variants.get('7')).toMatchObject({
    barcode: null,
    compare_at_price: null,
    weight: null,
  });
});
