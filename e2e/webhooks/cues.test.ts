import { createHmac } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { DAY_MS, plainProduct, START, STORES, sizedProduct } from '../order-stores.ts';
import { hasStock, openRegisteredStore, SECRET } from './store.ts';

const products = [plainProduct(10, 'MUG'), sizedProduct(20, 'CAP', ['CAP-S', 'CAP-M'])];
const locations = [
  { id: '1', name: 'Main warehouse' },
  { id: '2', name: 'Shop' },
];

/** A delivery with another body, and still rightly signed. */
function withBody({ headers }, body) {
  const signature = createHmac('sha256', SECRET).update(body).digest('base64');
  const signed = { 'x-shopify-hmac-sha256': signature, 'x-wc-webhook-signature': signature };
  return { headers: { ...headers, ...signed }, body: Buffer.from(body) };
}

describe.each(STORES)('deliveries from %s', (kind) => {
  const open = (more = {}) => openRegisteredStore(kind, { products, locations, ...more });
  const variant = async (shop, external_id) =>
    (await shop.rows('item_variant_extension', { external_id }))[0];

  test("bring a variant's price and quantity, which move no product's time", async () => {
    const shop = await open();
    shop.catalogue.updateVariant('21', { price: '7.50' });
    await shop.deliver();
    shop.catalogue.updateVariant('22', { quantity: 9, updatedAt: START });
    await shop.deliver();
    expect(await variant(shop, '21')).toMatchObject({ price: 7.5 });
    expect(await variant(shop, '22')).toMatchObject({ inventory_quantity: 9 });
  });

  test('of a deletion delete only what the store confirms', async () => {
    const shop = await open({ orders: [{}, {}] });
    const [mug, order] = [shop.catalogue.remove('10'), shop.orders.remove('1001')];
    const untrue = shop.webhooks.take();
    shop.catalogue.add(mug);
    shop.orders.add(order);
    shop.catalogue.remove('20');
    shop.orders.remove('1002');
    await shop.deliver([...shop.webhooks.take(), ...untrue]);
    expect(await shop.live('item_extension')).toMatchObject([{ external_id: '10' }]);
    expect(await shop.ids()).toEqual(['1001']);
  });

  test('bring a new order, and then a refund and a shipment that leave its time alone', async () => {
    const shop = await open();
    const { id } = shop.orders.add({ lines: [{ variantId: '21', quantity: 2 }] });
    await shop.deliver();
    expect(await shop.links()).toEqual([expect.stringMatching(/\/CAP-S$/)]);
    shop.orders.refund(id, { amount: 100 }, { keepsTime: true });
    await shop.deliver();
    expect(await shop.live('sales_refund')).toMatchObject([{ amount: 1 }]);
    shop.orders.fulfill(id, {}, { keepsTime: true });
    await shop.deliver();
    // WooCommerce has no shipments.
    const shipped = kind === 'woocommerce' ? [] : [{ quantity: 2 }];
    expect(await shop.live('sales_line_fulfillment')).toMatchObject(shipped);
  });

  test('keep every digit of an id', async () => {
    // WordPress's ids are far below 2^53, and its simulator writes them as doubles.
    const id = kind === 'woocommerce' ? '9007199254740991' : '9007199254740993';
    const shop = await open();
    shop.catalogue.add({ id, sku: 'BIG' });
    await shop.deliver();
    expect(await shop.live('item_extension', { item_no: 'BIG' })).toMatchObject([
      { external_id: id },
    ]);
  });

  test('about 300 products, each twice, cost a few calls', async () => {
    const many = Array.from({ length: 300 }, (_, at) => plainProduct(at + 1, `P${at}`));
    const shop = await open({ products: many });
    for (const quantity of [1, 2]) {
      for (const { id } of many) shop.catalogue.updateVariant(id, { quantity });
    }
    const before = shop.calls.length;
    await shop.deliver();
    expect(shop.calls.length - before).toBeLessThanOrEqual(16);
    expect(await shop.live('item_variant_extension', { inventory_quantity: 2 })).toHaveLength(300);
  });

  test.runIf(hasStock(kind))(
    'follow stock to a new location, out of it, and into being untracked',
    async () => {
      const shop = await open();
      const stock = async () =>
        (await shop.live('item_stock', { external_id: '21' })).map((it) => [
          it.location_id,
          it.available,
        ]);
      shop.inventory.set('21', '2', { available: 4 });
      await shop.deliver();
      expect(await stock()).toEqual([
        ['1', 0],
        ['2', 4],
      ]);
      expect(await variant(shop, '21')).toMatchObject({ inventory_quantity: 4 });

      shop.inventory.set('21', '1', { isActive: false });
      await shop.deliver();
      expect(await stock()).toEqual([['2', 4]]);

      for (const id of ['21', '22']) shop.catalogue.updateVariant(id, { quantity: null });
      await shop.deliver();
      expect(await stock()).toEqual([['2', null]]);
    },
  );

  test('fail verification with another secret, no signature, or from another shop', async () => {
    const shop = await open();
    shop.catalogue.update('10', { title: 'Cup' });
    const [delivery] = shop.webhooks.take();
    const { settings, connector } = shop.connection;
    const { verify } = connector.webhooks;
    const other = {
      shop: 'other.myshopify.com',
      storeHash: 'other',
      url: 'https://staging.example.com',
    };
    expect(verify(delivery, SECRET, settings)).toBe(true);
    expect(verify(delivery, `${SECRET}x`, settings)).toBe(false);
    expect(verify({ ...delivery, headers: {} }, SECRET, settings)).toBe(false);
    expect(verify(delivery, SECRET, { ...settings, ...other })).toBe(false);
  });

  test('name nothing if they are malformed, have an odd id, or have an unknown topic', async () => {
    const shop = await open({ orders: [{ createdAt: START - DAY_MS }] });
    shop.catalogue.updateVariant('21', { price: '1.00', quantity: 3 });
    shop.inventory?.set('21', '2', { available: 4 });
    shop.orders.refund('1001');
    shop.orders.fulfill('1001');
    const { settings, connector } = shop.connection;
    const sent = shop.webhooks.take();
    expect(sent.length).toBeGreaterThan(3);

    for (const delivery of sent) {
      const text = delivery.body.toString().replace(/,"admin_graphql_api_id":"[^"]*"/, '');
      const odd = ['null', '0', '-1', '[1]', '{}', '"1,2"', '"../1?x"', '"1 OR 1"'].map((id) =>
        text.replace(/(?<=[iI]d":)\d+/g, id),
      );
      const broken = [
        '',
        'null',
        '[]',
        '"x"',
        text.slice(0, -1),
        '['.repeat(10_000),
        Buffer.of(255, 0),
      ];
      const unknown = withBody(delivery, text.replace(/store\/[^"]*/, 'constructor'));
      Object.assign(unknown.headers, {
        'x-shopify-topic': 'constructor',
        'x-wc-webhook-topic': 'constructor',
      });

      for (const spoiled of [unknown, ...[...odd, ...broken].map((it) => withBody(delivery, it))]) {
        expect(connector.webhooks.verify(spoiled, SECRET, settings)).toBe(true);
        expect(connector.webhooks.cues(spoiled, settings)).toEqual([]);
      }
    }
  });
});
