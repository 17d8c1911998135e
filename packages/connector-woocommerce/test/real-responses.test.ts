import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { jsonReply } from '@shelfsync/testkit/simulators';
import { describe, expect, test } from 'vitest';
import { shop } from './shop.ts';

const exchanges = (name) =>
  JSON.parse(readFileSync(publicData(`woocommerce/${name}.json`), 'utf8')).exchanges;

describe.skipIf(noPublicData)('the responses of WooCommerce 10.5.2', () => {
  test.each([true, false])(
    'give the values entered; /variations: %s',
    async (listsAllVariations) => {
      const [first, tee, awkward, parentStock] = exchanges('products').map(
        (it) => it.response.body,
      );
      const lists = { products: [...awkward, ...first], 399: tee, 56: parentStock, 55: [] };
      const { store, sync, rows } = await shop([], { listsAllVariations });
      store.onCall(({ url }) => {
        // The store renders a variation in the same way on both routes.
        if (url.includes('parent='))
          return jsonReply(200, [...parentStock, ...tee], { 'x-wp-totalpages': '1' });
        const [, product, list = product] =
          /\/(products)(?:\/(\d+)\/variations)?\?.*orderby/.exec(url) ?? [];
        return list && jsonReply(200, lists[list], { 'x-wp-totalpages': '1' });
      });
      expect(await sync()).toMatchObject({ status: 'succeeded', counts: { created: 8 } });
      const alone = store.calls.filter(({ url }) => /products\/\d+\/variations/.test(url));
      expect(alone).toHaveLength(listsAllVariations ? 0 : 3);

      const by = async (table, key) =>
        Object.fromEntries((await rows(table)).map((row) => [row[key], row]));
      expect(await by('item', 'no')).toMatchObject({
        MUG: { description: 'Café Mug & Saucer', unit_price: 12.99, unit_cost: null },
        'S&P-1': {
          description: `Salt & Pepper 12"  – Joe's 🧂`,
          unit_price: 19.99,
          unit_cost: 7.25,
        },
        GRP: { unit_price: null },
        VEMPTY: { unit_price: null },
        PST: { unit_price: 10, unit_cost: 3, sales_blocked: false },
      });
      expect(await by('item_extension', 'external_id')).toMatchObject({
        36: { external_price: 14.5, attributes: { vendor: 'Black & Dekker', tags: ['R&D'] } },
        48: { external_price: null },
        56: { external_price: 9 },
        203: { status: 'draft', external_updated_at: null },
      });
      expect(await by('item_variant_extension', 'external_id')).toMatchObject({
        36: { inventory_quantity: -3, in_stock: true, cost: 7.25, purchasable: true },
        39: { price: null, inventory_quantity: null, in_stock: true, purchasable: false },
        48: { price: null, purchasable: false },
        57: { inventory_quantity: 37, cost: 3, purchasable: true },
        58: { price: 9, compare_at_price: 12, inventory_quantity: 2, cost: 4 },
        59: { price: 1, purchasable: false },
        62: { price: null, purchasable: false },
        400: { cost: null },
      });
    },
  );

  test.each([
    ['A good key as Basic over plain http', /sees the call as https.*queryStringAuth/],
    ['Wrong secret', /Consumer secret is invalid.*Check consumerKey/],
    ['A read with a write key', /has read access/],
  ])('explain: %s', async (note, advice) => {
    const { status, body } = exchanges('errors').find((it) => it.note === note).response;
    const { store, sync } = await shop([]);
    store.fail(jsonReply(status, body));
    expect((await sync()).error).toMatch(advice);
  });
});
