import { createHash } from 'node:crypto';
import {
  type Edit,
  hasOptions,
  type Reply,
  type SimulatedSubscription,
  type WebhookFormat,
} from '@shelfsync/testkit/simulators';
import { ApiError, type Fields, idOfName, jsonText, numericId, textReply } from './json.ts';
import { renderList } from './pages.ts';
import type { Request } from './request.ts';

const SECRET_HEADER = 'X-Shelfsync-Secret';

export function webhookFormat(storeHash: string, clock: { now(): number }): WebhookFormat {
  return {
    *messagesOf(edit) {
      const [scope, data] = eventOf(edit);
      const body = {
        scope: scope.replace('*', '1'),
        store_id: String(idOfName(storeHash)),
        producer: `stores/${storeHash}`,
        created_at: Math.floor(clock.now() / 1000),
        hash: createHash('sha1').update(jsonText(data)).digest('hex'),
        data,
      };
      yield [scope, jsonText(body)];
    },
    headersOf: ({ secret }) => ({ [SECRET_HEADER.toLowerCase()]: secret }),
  };
}

function eventOf(edit: Edit): [scope: string, data: Fields] {
  if ('order' in edit) {
    const id = numericId(edit.order.id);
    if (edit.of === 'order') {
      const event = edit.event === 'deleted' ? 'archived' : edit.event;
      return [`store/order/${event}`, { type: 'order', id }];
    }
    return edit.of === 'refund'
      ? [
          'store/order/refund/created',
          { type: 'order', id, refund: { refund_id: numericId(edit.id) } },
        ]
      : ['store/shipment/created', { type: 'shipment', id: numericId(edit.id), orderId: id }];
  }

  const product_id = numericId(edit.product.id);
  if (edit.of === 'product') {
    return [`store/product/${edit.event}`, { type: 'product', id: product_id }];
  }
  const ids = { product_id, variant_id: numericId(edit.variant.id) };
  const id = idOfName(`sku ${edit.variant.id}`);
  if (edit.of === 'variant') return [`store/sku/${edit.event}`, { type: 'sku', id, sku: ids }];
  if (edit.locationId) {
    const data = { ...ids, location_id: numericId(edit.locationId) };
    return ['store/channel/*/inventory/product/stock_changed', data];
  }
  const change = { method: 'absolute', value: edit.variant.quantity };
  return hasOptions(edit.product)
    ? ['store/sku/inventory/updated', { type: 'sku', id, inventory: { ...ids, ...change } }]
    : [
        'store/product/inventory/updated',
        { type: 'product', id: product_id, inventory: { product_id, ...change } },
      ];
}

export const WEBHOOK_ROUTES: Readonly<Record<string, (request: Request) => Reply>> = {
  'GET /v3/hooks': ({ webhooks, query }) =>
    textReply(renderList(webhooks.subscriptions, query, renderHook)),

  'POST /v3/hooks': ({ webhooks, call }) => {
    const { scope: topic, destination: url, headers } = JSON.parse(call.body.toString());
    if (webhooks.subscriptions.some((it) => it.topic === topic && it.url === url)) {
      throw new ApiError(422, 'A hook with this scope and destination already exists.');
    }
    const hook = webhooks.subscribe({ topic, url, secret: headers?.[SECRET_HEADER] ?? '' });
    return textReply(jsonText({ data: renderHook(hook), meta: {} }));
  },

  'DELETE /v3/hooks/{id}': ({ webhooks, id }) => {
    const hook = webhooks.unsubscribe(id);
    if (!hook) throw new ApiError(404, `There is no hook with an id of ${id}.`);
    return textReply(jsonText({ data: renderHook(hook), meta: {} }));
  },
};

function renderHook({ id, topic, url, secret, isActive }: SimulatedSubscription): Fields {
  return {
    id: Number(id),
    scope: topic,
    destination: url,
    is_active: isActive,
    headers: secret ? { [SECRET_HEADER]: secret } : null,
  };
}
