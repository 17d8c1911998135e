import { compileItemMapping } from '@shelfsync/commerce';
import { noPublicData } from '@shelfsync/test-support/public-data';
import { AWKWARD, awkwardProducts } from '@shelfsync/testkit/test/awkward-products';
import { readBicycles } from '@shelfsync/testkit/test/bicycles';
import { describe, expect, test } from 'vitest';
import { shopify } from '../src/index.ts';
import { openShop, times } from './shop.ts';

const size = (value) => [{ name: 'Size', value }];

describe.each(['never', 'always'])('with bulk: %s', (bulk) => {
  async function synced(options) {
    const shop = await openShop({ settings: { bulk }, bulk: { order: 'shuffled' }, ...options });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', error: null, warnings: [] });
    return shop;
  }

  test('a product with options fills all four tables', async () => {
    const jacket = {
      id: '7',
      handle: 'jacket',
      title: 'Jacket',
      description: '<p>Dry</p>',
      vendor: 'Mock',
      tags: ['rain'],
      weight: null,
      images: [
        { url: 'https://images.example.com/back.jpg' },
        { url: 'https://images.example.com/front.jpg', alt: 'Front', main: true },
        { url: null },
      ],
      fields: [{ name: 'cloth', value: 'nylon' }],
      variants: [
        {
          id: '72',
          sku: 'j-l',
          price: '120.00',
          cost: '50.5',
          weight: 2,
          barcode: '96385074',
          options: size('L'),
        },
        {
          id: '71',
          sku: 'J-S',
          price: '99.90',
          compareAtPrice: '110.00',
          quantity: null,
          options: size('S'),
        },
      ],
    };
    const shop = await synced({ products: [jacket], weightUnit: 'lb', currency: 'EUR' });
    const owned = { connection: 'web', item_no: 'JACKET', sync_status: 'synced' };
    expect(await shop.product('7')).toEqual({
      item: {
        no: 'JACKET',
        description: 'Jacket',
        unit_price: 120,
        unit_cost: 50.5,
        gross_weight: 0.90718,
        gtin: '96385074',
        blocked: false,
        sales_blocked: false,
      },
      extension: {
        ...owned,
        external_id: '7',
        sku: null,
        title: 'Jacket',
        external_price: 99.9,
        currency: 'EUR',
        prices_include_tax: false,
        status: 'active',
        external_updated_at: '2030-01-01T00:00:00.000Z',
        attributes: {
          description: '<p>Dry</p>',
          vendor: 'Mock',
          tags: ['rain'],
          handle: 'jacket',
          product_type: '',
          images: [
            { url: 'https://images.example.com/front.jpg', alt: 'Front' },
            { url: 'https://images.example.com/back.jpg', alt: null },
            { url: null, alt: null },
          ],
          metafields: { 'custom.cloth': 'nylon' },
        },
      },
      variants: [
        { item_no: 'JACKET', code: 'J-L', description: 'L', blocked: false },
        { item_no: 'JACKET', code: 'J-S', description: 'S', blocked: false },
      ],
      variantExtensions: [
        {
          ...owned,
          external_id: '71',
          variant_code: 'J-S',
          sku: 'J-S',
          barcode: null,
          price: 99.9,
          compare_at_price: 110,
          inventory_quantity: null,
          cost: null,
          in_stock: true,
          purchasable: true,
          weight: null,
          options: { Size: 'S' },
        },
        {
          ...owned,
          external_id: '72',
          variant_code: 'J-L',
          sku: 'j-l',
          barcode: '96385074',
          price: 120,
          compare_at_price: null,
          inventory_quantity: 0,
          cost: 50.5,
          in_stock: false,
          purchasable: true,
          weight: 0.90718,
          options: { Size: 'L' },
        },
      ],
    });
  });

  test('a product without options has no item variant, unlike one with a Default Title among others', async () => {
    const title = (value) => ({ sku: value, options: [{ name: 'Title', value }] });
    const products = [
      { id: '1', sku: 'MUG' },
      { id: '2', variants: [title('Default Title'), title('Signed')] },
    ];
    const shop = await synced({ products });
    expect(await shop.product('1')).toMatchObject({
      item: { no: 'MUG' },
      extension: { sku: 'MUG' },
      variants: [],
      variantExtensions: [{ variant_code: null, sku: 'MUG', options: {} }],
    });
    expect((await shop.product('2')).variants).toHaveLength(2);
  });

  test('a draft is blocked for sales, an archived product is blocked, an unlisted one is neither', async () => {
    const statuses = ['active', 'archived', 'draft', 'unlisted'];
    const shop = await synced({ products: statuses.map((status) => ({ sku: status, status })) });
    expect(await shop.rows('item')).toMatchObject([
      { no: 'ACTIVE', blocked: false, sales_blocked: false },
      { no: 'ARCHIVED', blocked: true, sales_blocked: false },
      { no: 'DRAFT', blocked: false, sales_blocked: true },
      { no: 'UNLISTED', blocked: false, sales_blocked: false },
    ]);
  });

  test('values that the store clears are cleared', async () => {
    const variants = [{ id: '5', cost: '4.00', weight: 2, barcode: '96385074' }];
    const shop = await synced({ products: [{ id: '1', weight: null, variants }] });
    shop.catalogue.updateVariant('5', { cost: null, weight: null, barcode: '96385075' });
    await shop.sync({ mode: 'full' });
    expect(await shop.product('1')).toMatchObject({
      item: { unit_cost: null, gross_weight: null, gtin: null },
      variantExtensions: [{ weight: null, barcode: '96385075' }],
    });
  });

  test('251 products are all stored', async () => {
    const shop = await synced({ products: times(251) });
    expect(await shop.rows('item')).toHaveLength(251);
  });

  test('every variant, image and metafield is stored, however many pages they take', async () => {
    const counts = [51, 101, 251, 2048];
    const products = counts.map((count) => ({ id: String(count), variants: times(count) }));
    const fields = times(310, (index) => ({ name: `f${index}`, value: String(index) }));
    const shop = await synced({ products: [...products, { id: '1', images: times(250), fields }] });
    for (const count of counts) {
      const { variants, variantExtensions } = await shop.product(String(count));
      expect([variants.length, variantExtensions.length]).toEqual([count, count]);
    }
    const { attributes } = (await shop.product('1')).extension;
    expect(attributes.images).toHaveLength(250);
    expect(Object.keys(attributes.metafields)).toHaveLength(310);
  });

  test('a product that cannot be stored is rejected, and does not count as deleted', async () => {
    const shop = await synced({ products: [{ id: '1' }, { id: '2' }] });
    shop.catalogue.update('1', { price: 'call us' });
    shop.catalogue.update('2', { price: '3.00' });
    expect(await shop.sync({ mode: 'full' })).toMatchObject({
      status: 'partial',
      counts: { rejected: 1, updated: 1, deleted: 0 },
    });
    expect(await shop.rows('item')).toMatchObject([
      { unit_price: 10, blocked: false },
      { unit_price: 3 },
    ]);
  });

  test.each(['default', 'business-central'])(
    'awkward products sync in the %s profile',
    async (profile) => {
      const shop = await synced({ products: awkwardProducts, profile });
      const of = (name) => shop.product(AWKWARD[name].id);
      const narrow = profile === 'business-central';
      const tables = await shop.tables();
      expect(tables.items).toHaveLength(awkwardProducts.length);

      expect((await of('blankSku')).item.no).toBe('PRODUCT-1');
      expect((await of('repeatedSku')).item.no).toBe('TWIN');
      expect((await of('repeatedSkuInLowerCase')).item.no).toBe('PRODUCT-4');
      expect((await of('skuOver20')).item.no).toBe(narrow ? 'PRODUCT-5' : AWKWARD.skuOver20.sku);
      expect((await of('skuOver255')).extension).toMatchObject({
        item_no: 'PRODUCT-6',
        sku: AWKWARD.skuOver255.sku,
      });
      expect((await of('leadingZeros')).item).toMatchObject({
        no: '000123',
        gtin: '0012345678905',
      });
      expect((await of('emoji')).item.description).toBe(AWKWARD.emoji.title);
      expect((await of('quotes')).item.description).toBe(AWKWARD.quotes.title);
      expect((await of('nul')).extension).toMatchObject({
        sku: 'NUL',
        title: 'Nul',
        attributes: { description: 'ab' },
      });
      expect((await of('nullWeight')).item.gross_weight).toBeNull();
      expect((await of('negativeStock')).variantExtensions[0].inventory_quantity).toBe(-7);
      expect(await of('longTitle')).toMatchObject({
        item: {
          description: narrow ? expect.stringMatching(/^t{99}(🚲)?$/u) : AWKWARD.longTitle.title,
        },
        extension: { title: AWKWARD.longTitle.title },
      });
      expect(await of('noGtin')).toMatchObject({
        item: { gtin: null },
        variantExtensions: AWKWARD.noGtin.variants,
      });
      expect((await of('longTags')).extension.attributes).toMatchObject({
        tags: AWKWARD.longTags.tags,
        metafields: { 'custom.blank': '' },
      });
      expect((await of('variantSkus')).variants).toHaveLength(7);
      expect((await of('idPast2To53')).item.no).toBe('HUGE-ODD');
      expect((await of('idAt2To53')).item.no).toBe('HUGE-EVEN');

      expect((await shop.sync({ mode: 'full' })).counts.unchanged).toBe(awkwardProducts.length);
      expect(await shop.tables()).toEqual(tables);
    },
  );

  test.skipIf(noPublicData)('the bicycle catalogue arrives value by value', async () => {
    const products = readBicycles();
    const { items, extensions, variants, variantExtensions } = await (
      await synced({ products, weightUnit: 'g' })
    ).tables();
    expect([items.length, extensions.length, variantExtensions.length]).toEqual([284, 284, 1121]);

    for (const product of products) {
      const [first] = product.variants;
      const extension = extensions.find((row) => row.external_id === product.id);
      expect(extension).toMatchObject({
        title: product.title,
        sku: product.variants.length === 1 ? first.sku : null,
        status: product.status,
        external_price: Math.min(...product.variants.map(({ price }) => Number(price))),
        attributes: {
          description: product.description,
          vendor: product.vendor,
          tags: product.tags,
          images: product.images,
        },
      });
      expect(items.find((row) => row.no === extension.item_no)).toMatchObject({
        description: product.title,
        unit_price: Number(first.price),
        gross_weight: first.weight / 1000,
        sales_blocked: product.status === 'draft',
      });

      for (const variant of product.variants) {
        const row = variantExtensions.find(({ external_id }) => external_id === variant.id);
        expect(row).toMatchObject({
          item_no: extension.item_no,
          sku: variant.sku,
          barcode: variant.barcode,
          price: Number(variant.price),
          compare_at_price: variant.compareAtPrice && Number(variant.compareAtPrice),
          inventory_quantity: variant.quantity,
          weight: variant.weight / 1000,
          options: Object.fromEntries(variant.options.map(({ name, value }) => [name, value])),
        });
        const coded = variants.find(
          (it) => it.item_no === row.item_no && it.code === row.variant_code,
        );
        expect(coded?.description ?? '').toBe(
          variant.options.map(({ value }) => value).join(' / '),
        );
      }
    }
  });
});

test('a video is not among the images', () => {
  const image = { __typename: 'MediaImage', alt: 'Front', image: { url: 'front.jpg' } };
  const media = { nodes: [{ __typename: 'Video', alt: 'Tour' }, image] };
  const page = { data: { products: { nodes: [{ id: 'gid://shopify/Product/1', media }] } } };
  const [{ records }] = compileItemMapping(shopify.mapping).run(page);
  expect(records.flatMap(({ values }) => values.attributes?.images ?? [])).toEqual([
    { url: 'front.jpg', alt: 'Front' },
  ]);
});
