import { readFileSync } from 'node:fs';
import { noPublicData, publicData } from '@shelfsync/test-support/public-data';
import { expect, test } from 'vitest';
import { webhooks } from '../src/webhooks/index.ts';

test.skipIf(noPublicData)("Shopify's sample deliveries name their records", () => {
  const samples = JSON.parse(readFileSync(publicData('shopify/webhook-bodies.json'), 'utf8'));
  const named = samples.map(({ topic, body }) => {
    const delivery = {
      headers: { 'x-shopify-topic': topic },
      body: Buffer.from(JSON.stringify(body)),
    };
    return [topic, ...webhooks.cues(delivery).map(({ stream, ids }) => `${stream} ${ids}`)];
  });
  // The samples' numbers were rounded before they were published. Their global ids are whole.
  expect(named).toEqual([
    ['orders/create', 'orders 820982911946154508'],
    ['orders/updated', 'orders 820982911946154508'],
    ['orders/edited', 'orders 820982911946154500'],
    ['orders/delete', 'orders 820982911946154500'],
    ['refunds/create', 'orders 820982911946154500'],
    ['fulfillments/create', 'orders 820982911946154500'],
    ['products/update', 'products 788032119674292922'],
    ['products/delete', 'products 788032119674292900'],
    [
      'inventory_levels/update',
      'products item:271878346596884015',
      'stock item:271878346596884015@24826418',
    ],
    [
      'inventory_levels/disconnect',
      'products item:271878346596884000',
      'stock item:271878346596884000@24826418',
    ],
  ]);
});
