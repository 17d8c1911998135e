import { readFileSync } from 'node:fs';
import { PROFILES } from '@shelfsync/tables';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { createCatalogue } from '@shelfsync/testkit/simulators';
import { readBicycles } from '@shelfsync/testkit/test/bicycles';
import { describe, expect, test } from 'vitest';
import { renderBigCommerceProduct } from '../simulator/index.ts';
import { outlet } from './outlet.ts';

function recorded(name) {
  const { exchanges } = JSON.parse(readFileSync(publicData(`bigcommerce/${name}.json`), 'utf8'));
  return exchanges.map(({ body }) => body.data);
}

/** The recorded products, each with its recorded variants. */
function recordedProducts() {
  const variants = recorded('nango-variants-by-product').flat();
  return recorded('nango-products-list')
    .at(-1)
    .map((product) => ({
      ...product,
      variants: variants.filter(({ product_id }) => product_id === product.id),
    }));
}

describe.skipIf(noPublicData)('public data', () => {
  test("the simulator's products and variants have just the fields of recorded ones", () => {
    const [product] = createCatalogue([{}]).products;
    const simulated = renderBigCommerceProduct(product, { include: ['variants'] });
    const [real] = recordedProducts();
    expect(Object.keys(simulated).sort()).toEqual(Object.keys(real).sort());
    expect(Object.keys(simulated.variants[0]).sort()).toEqual(Object.keys(real.variants[0]).sort());
  });

  test.each(PROFILES)('the recorded store arrives whole, in the %s profile', async (profile) => {
    const source = recordedProducts();
    const served = source.map((raw) => ({ id: String(raw.id), raw }));
    const { sync, tables } = await outlet({ products: served }, { profile });
    expect(await sync()).toMatchObject({ status: 'succeeded', counts: { created: 16 } });

    const { items, itemVariants, products, variants } = await tables();
    expect([items.length, products.size, itemVariants.length, variants.size]).toEqual([
      16, 16, 52, 66,
    ]);
    // These two are on sale, and the first has a retail price too.
    const compareAt = { 93: 10, 103: 249 };
    for (const product of source) {
      const isTracked = product.inventory_tracking !== 'none';
      const no = product.sku || `OUTLET-${product.id}`;
      expect(products.get(String(product.id))).toMatchObject({
        connection: 'outlet',
        sku: product.sku,
        title: product.name,
        external_price: product.calculated_price,
        currency: 'USD',
        status: 'active',
        sync_status: 'synced',
        external_updated_at: new Date(product.date_modified).toISOString(),
        attributes: { description: product.description },
        item: {
          no,
          description: product.name,
          unit_price: product.price,
          unit_cost: product.cost_price || null,
          gross_weight: product.weight,
          gtin: null,
          blocked: false,
          sales_blocked: false,
        },
      });
      for (const { id, sku, option_values: options, ...variant } of product.variants) {
        const room = profile === 'default' ? 255 : 10;
        const fitting = [sku, sku.slice(no.length + 1), `V${id}`].find((it) => it.length <= room);
        const code = options.length > 0 ? fitting : null;
        const description = options.map(({ label }) => label).join(' / ');
        expect(variants.get(String(id))).toEqual({
          connection: 'outlet',
          external_id: String(id),
          item_no: no,
          variant_code: code,
          sku,
          barcode: null,
          price: variant.calculated_price,
          compare_at_price: compareAt[product.id] ?? null,
          inventory_quantity: isTracked ? variant.inventory_level : null,
          in_stock: !isTracked || variant.inventory_level > 0,
          purchasable: !variant.purchasing_disabled,
          cost: variant.cost_price || product.cost_price || null,
          weight: variant.calculated_weight,
          options: Object.fromEntries(options.map((it) => [it.option_display_name, it.label])),
          sync_status: 'synced',
          variant: code ? { item_no: no, code, description, blocked: false } : undefined,
        });
      }
    }
    expect(products.get('93').attributes.tags).toEqual(['jar', 'glass']);
  });

  test.each(PROFILES)('the bicycles arrive whole, in the %s profile', async (profile) => {
    const source = readBicycles();
    const { sync, tables } = await outlet({ products: source, weightUnit: 'g' }, { profile });
    expect(await sync()).toMatchObject({ status: 'succeeded', counts: { created: 284 } });

    const stored = await tables();
    const { items, itemVariants, products, variants } = stored;
    expect([items.length, products.size, itemVariants.length, variants.size]).toEqual([
      284, 284, 1107, 1121,
    ]);
    for (const product of source) {
      const row = products.get(product.id);
      expect(row).toMatchObject({
        sku: product.sku,
        title: product.title,
        external_price: Math.min(...product.variants.map(({ price }) => Number(price))),
        attributes: {
          description: product.description,
          vendor: product.vendor,
          tags: product.tags,
          images: product.images.map(({ url, alt }) => ({ url, alt: alt ?? '' })),
        },
        item: {
          description: product.title,
          unit_price: Number(product.price),
          gross_weight: product.weight / 1000,
          sales_blocked: product.status === 'draft',
        },
      });
      for (const variant of product.variants) {
        const { variant: itemVariant, ...extension } = variants.get(variant.id);
        expect(extension).toMatchObject({
          item_no: row.item_no,
          sku: variant.sku,
          barcode: variant.barcode,
          price: Number(variant.price),
          compare_at_price: Number(variant.compareAtPrice) || null,
          inventory_quantity: variant.quantity,
          weight: variant.weight / 1000,
          options: Object.fromEntries(variant.options.map(({ name, value }) => [name, value])),
        });
        expect(itemVariant?.description ?? '').toBe(
          variant.options.map(({ value }) => value).join(' / '),
        );
      }
    }

    expect((await sync()).counts).toMatchObject({ unchanged: 284, updated: 0 });
    expect(await tables()).toEqual(stored);
  });
});
