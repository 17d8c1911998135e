import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createContext } from '@shelfsync/sync';
import { json, serve } from '@shelfsync/test-support/loopback';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { describe, expect, test } from 'vitest';
import woocommerce from '../src/index.ts';
import { webhooks } from '../src/webhooks.ts';

const settings = { url: 'https://shop.example.test', consumerKey: 'ck', consumerSecret: 'cs' };

test('a secret is decoded as the store decodes it, and the site may be named with or without www', () => {
  const body = Buffer.from('{"id":1}');
  const headers = {
    'x-wc-webhook-signature': createHmac('sha256', `a&b<'`).update(body).digest('base64'),
    'x-wc-webhook-source': 'http://www.shop.example.test/',
  };
  expect(webhooks.verify({ headers, body }, 'a&amp;b&lt;&#039;', settings)).toBe(true);
});

describe.skipIf(noPublicData)('from a real store', () => {
  const read = (name) => JSON.parse(readFileSync(publicData(`woocommerce/${name}.json`), 'utf8'));

  function captured() {
    const { secret, deliveries } = read('webhook-deliveries');
    const [ping, ...signed] = deliveries.map(({ headers, rawBody }) => ({
      headers: Object.fromEntries(new Headers(headers)),
      body: Buffer.from(rawBody),
    }));
    return { secret, ping, signed };
  }

  test('each signed delivery is verified on its raw bytes, and for its own site alone', () => {
    const { secret, signed } = captured();
    expect(signed).toHaveLength(14);
    for (const delivery of signed) {
      const longer = { ...delivery, body: Buffer.concat([delivery.body, Buffer.from(' ')]) };
      expect(webhooks.verify(delivery, secret, settings)).toBe(true);
      expect(webhooks.verify(longer, secret, settings)).toBe(false);
      expect(webhooks.verify(delivery, secret, { url: 'https://other.example.test' })).toBe(false);
      expect(webhooks.isPing(delivery)).toBe(false);
    }
  });

  test('the ping is told from a delivery without its signature', () => {
    const { secret, ping, signed } = captured();
    expect([webhooks.isPing(ping), webhooks.verify(ping, secret, settings)]).toEqual([true, false]);
    expect(webhooks.isPing({ ...signed[0], headers: ping.headers })).toBe(false);
  });

  test('each names its record, and one for variation 400 names product 399', () => {
    const named = captured().signed.flatMap((it) => webhooks.cues(it, settings));
    expect(named.map(({ stream, ids }) => `${stream} ${ids}`)).toEqual([
      ...['orders 402', 'orders 402', 'products 396', 'products 399', 'products 399'],
      ...['products 396', 'orders 402', 'orders 406', 'products 397', 'products 397'],
      ...['products 397', 'products 409', 'products 396', 'products 399'],
    ]);
  });

  test('webhooks are created as it accepted them, and read as it lists them', async () => {
    const [created, listed, disabled] = read('webhooks-api').exchanges;
    const all = [...listed.response.body, disabled.response.body];
    const server = await serve((response, { method, query }) =>
      json(method === 'POST' ? created.response.body : query.get('page') === '1' ? all : [])(
        response,
      ),
    );
    const context = createContext({ connector: woocommerce, settings, baseUrl: server.url });
    const { topic, delivery_url: url, secret } = created.request.body;

    await webhooks.subscriptions.create(context, topic, url, secret);
    const sent = JSON.parse(server.requests[0].body);
    expect(sent).toMatchObject({ topic, delivery_url: url, secret });
    expect(sent.name).not.toContain(secret);
    expect(await webhooks.subscriptions.list(context)).toMatchObject([
      { id: '23', topic: 'order.deleted', url, isActive: true },
      { id: '18', topic: 'product.created', url, isActive: true },
      { id: '24', topic: 'product.updated', isActive: false },
    ]);
  });
});
