import { createHmac } from 'node:crypto';
import {
  type Edit,
  hasOptions,
  type SimulatedSubscription,
  type SimulatedWebhooks,
  type WebhookFormat,
} from '@shelfsync/testkit/simulators';

export function webhookFormat(site: string): WebhookFormat {
  return {
    messagesOf: (edit) => [messageOf(edit)],
    headersOf: ({ id, secret }, topic, body) => ({
      'x-wc-webhook-source': `${site}/`,
      'x-wc-webhook-topic': topic,
      'x-wc-webhook-signature': createHmac('sha256', secret).update(body).digest('base64'),
      'x-wc-webhook-id': id,
    }),
  };
}

/** The bodies hold only what tells which record it is. */
function messageOf(edit: Edit): [topic: string, body: string] {
  if ('order' in edit) {
    return [`order.${edit.of === 'order' ? edit.event : 'updated'}`, `{"id":${edit.order.id}}`];
  }
  const { id } = edit.product;
  if (edit.of === 'product') return [`product.${edit.event}`, `{"id":${id}}`];
  if (edit.event === 'deleted' || !hasOptions(edit.product)) {
    return ['product.updated', `{"id":${id}}`];
  }
  return [
    `product.${edit.event}`,
    `{"id":${edit.variant.id},"type":"variation","parent_id":${id}}`,
  ];
}

/** The store pings the address while it creates a webhook. */
export function createWebhook(webhooks: SimulatedWebhooks, body: Buffer): SimulatedSubscription {
  const { name, topic, delivery_url: url, secret } = JSON.parse(body.toString());
  const created = webhooks.subscribe({ topic, url, secret, fields: { name } });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  void webhooks.send({ url, headers, body: Buffer.from(`webhook_id=${created.id}`) });
  return created;
}

export function renderWebhook({ id, topic, url, isActive, fields }: SimulatedSubscription): object {
  const status = isActive ? 'active' : 'disabled';
  return { id: Number(id), name: topic, status, topic, delivery_url: url, ...fields };
}
