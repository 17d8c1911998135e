import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, test } from 'vitest';
import { answer, isDownload, openShop, sends, times } from './shop.ts';

const text = (name) => readFileSync(publicData(`shopify/${name}`), 'utf8');
const page = (nodes) => ({ nodes, pageInfo: { hasNextPage: false } });

describe.skipIf(noPublicData)("a real store's responses", () => {
  test('an item that is not tracked has no stock, although the store counts 0', async () => {
    const { product } = JSON.parse(text('graphql-product-reads.json'))['product-variants-matrix']
      .data;
    const variants = page(product.variants.edges.map(({ node }) => node));
    const products = page([{ ...product, variants, media: page([]), metafields: page([]) }]);
    const shop = await openShop();
    shop.store.fail(answer({ data: { products } }), { when: sends('Products') });
    await shop.sync();
    expect((await shop.product('8971842846953')).variantExtensions).toMatchObject([
      { external_id: '48540157378793', price: 0, compare_at_price: null, inventory_quantity: null },
    ]);
  });

  test('a bulk file gives its product, variant and metafield', async () => {
    // The recorded query did not ask for a price.
    const body = text('bulk-product-children.jsonl').replace('"sku":', '"price":"5.00","sku":');
    const shop = await openShop({ products: times(1), settings: { bulk: 'always' } });
    shop.store.fail({ status: 200, body }, { when: isDownload });
    const run = await shop.sync();
    expect([run.error, run.warnings, run.counts.rejected]).toEqual([null, [], 0]);
    expect(await shop.product('10243914727730')).toMatchObject({
      extension: {
        attributes: { metafields: { 'custom.bulk_child_mrrsb7hi_1xi0i': expect.any(String) } },
      },
      variantExtensions: [{ external_id: '51487966167346' }],
    });
  });

  test('an internal error on large pages leads to smaller ones', async () => {
    const { response } = JSON.parse(text('graphql-errors.json'))['INTERNAL_SERVER_ERROR/no-data'];
    const shop = await openShop({ products: times(3) });
    shop.store.fail(answer(response), {
      times: 99,
      when: ({ body }) => body.includes('"first":250'),
    });
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', counts: { created: 3 } });
  });
});
