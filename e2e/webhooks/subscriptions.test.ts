import { describe, expect, test } from 'vitest';
import { STORES } from '../order-stores.ts';
import { ORIGIN, openHookedStore, SECRET } from './store.ts';

const URL = `${ORIGIN}/webhooks/web`;

const actionsOf = (changes) =>
  [...new Set(changes.map(({ action }) => action))].filter((it) => it !== 'skipped').sort();

describe.each(STORES)('subscriptions in %s', (kind) => {
  /** Another installation has a connection of the same name. */
  async function open(options = {}) {
    const shop = await openHookedStore(kind, options);
    const [topic] = shop.connector.webhooks.subscriptions.topics.products;
    const other = shop.webhooks.subscribe({
      topic,
      url: 'https://staging.example.com/webhooks/web',
      secret: SECRET,
    });
    function own() {
      expect(shop.webhooks.subscriptions).toContain(other);
      return shop.webhooks.subscriptions.filter((it) => it !== other);
    }
    await shop.subscriptions().register(ORIGIN);
    return { ...shop, own };
  }

  test('registering again changes nothing', async () => {
    const shop = await open();
    const before = shop.own();
    expect(before.map(({ url, secret }) => [url, secret])).toEqual(before.map(() => [URL, SECRET]));
    expect(actionsOf(await shop.subscriptions().register(ORIGIN))).toEqual(['kept']);
    expect(shop.own()).toEqual(before);
  });

  test('those of a stream that is turned off are removed', async () => {
    const shop = await open();
    await shop.subscriptions(shop.connect({ streams: {} })).register(ORIGIN);
    const { topics } = shop.connector.webhooks.subscriptions;
    expect(shop.own().map(({ topic }) => topic)).toEqual(topics.products);
  });

  test('a new address replaces the old one, but not if the store refuses it', async () => {
    const shop = await open();
    const before = shop.own();
    shop.fail({ status: 422 }, { when: ({ body }) => body.includes('refused.example.com') });
    await expect(shop.subscriptions().register('https://refused.example.com')).rejects.toThrow(
      '422',
    );
    expect([shop.own(), await shop.subscriptions().origin()]).toEqual([before, ORIGIN]);

    await shop.subscriptions().register('https://example.com/erp');
    expect(shop.own().map(({ url }) => url)).toEqual(
      before.map(() => 'https://example.com/erp/webhooks/web'),
    );
    expect(await shop.subscriptions().origin()).toBe('https://example.com/erp');
  });

  test.skipIf(kind === 'shopify')(
    'a new secret is brought in by register, and never stored',
    async () => {
      const shop = await open();
      const rotating = shop.subscriptions(
        shop.connect({ webhooks: { secrets: ['the-next', SECRET] } }),
      );
      expect(actionsOf(await rotating.restore())).toEqual(['kept']);
      expect(actionsOf(await rotating.register(ORIGIN))).toEqual(['replaced']);
      expect(new Set(shop.own().map(({ secret }) => secret))).toEqual(new Set(['the-next']));
      expect(JSON.stringify(await shop.rows('shelfsync_webhook_address'))).not.toMatch(
        /the-next|secret/,
      );
    },
  );

  test('one that is dropped, disabled or doubled is listed so, and restored once by two workers', async () => {
    const shop = await open();
    const topics = () =>
      shop
        .own()
        .map(({ topic, isActive }) => `${topic} ${isActive}`)
        .sort();
    const before = topics();
    const [dropped, disabled, doubled] = shop.own();
    shop.webhooks.unsubscribe(dropped.id);
    shop.webhooks.subscribe(doubled);
    // Shopify only ever deletes.
    disabled.isActive = kind === 'shopify';

    const { subscriptions, missing } = await shop.subscriptions().list();
    expect(missing).toEqual([dropped.topic]);
    expect(subscriptions.filter(({ isOwn }) => !isOwn)).toHaveLength(1);
    expect(subscriptions.filter(({ status }) => status === 'disabled')).toHaveLength(
      disabled.isActive ? 0 : 1,
    );

    await Promise.all([shop.subscriptions().restore(), shop.subscriptions().restore()]);
    expect(topics()).toEqual(before);
  });

  test('after remove, nothing is restored and the store is not called', async () => {
    const shop = await open();
    expect(actionsOf(await shop.subscriptions().remove())).toEqual(['removed']);
    const { length } = shop.calls;
    expect(await shop.subscriptions().restore()).toEqual([]);
    expect([shop.own(), shop.calls.length]).toEqual([[], length]);
  });

  test('one that is gone already can be removed', async () => {
    const shop = await open();
    const stop = shop.onCall(({ method, body }) => {
      if (method !== 'DELETE' && !body.includes('DeleteWebhook')) return;
      shop.webhooks.unsubscribe(shop.own()[0].id);
      stop();
    });
    await shop.subscriptions().remove();
    expect(shop.own()).toEqual([]);
  });

  test('a renamed connection moves them to its new address', async () => {
    const shop = await open();
    const { length } = shop.own();
    await shop.sync();
    const renamed = shop.connect({ name: 'shop', renamedFrom: 'web' });
    await shop.sync({ connection: renamed });
    await shop.subscriptions(renamed).restore();
    expect(shop.own().map(({ url }) => url)).toEqual(Array(length).fill(`${ORIGIN}/webhooks/shop`));
  });
});

test("Shopify's missing scopes are named, and its other topics are still subscribed to", async () => {
  const shop = await openHookedStore('shopify', { scopes: ['read_products', 'read_inventory'] });
  const changes = await shop.subscriptions().register(ORIGIN);
  expect(new Set(changes.map(({ action, reason = '' }) => `${action} ${reason}`))).toEqual(
    new Set([
      'created ',
      'refused The app lacks the scope read_orders.',
      'skipped The app lacks the scope read_fulfillments.',
    ]),
  );
});

test('a WooCommerce key that may only read is told so', async () => {
  const shop = await openHookedStore('woocommerce', { mistake: 'readOnlyKey' });
  await expect(shop.subscriptions().register(ORIGIN)).rejects.toThrow('Read/Write');
});
