import { createHmac, randomUUID } from 'node:crypto';
import type { Edit, SimulatedWebhooks, WebhookFormat } from '@shelfsync/testkit/simulators';
import { connection, type PageArguments } from './connection.ts';
import { gid, hasScope, idOf, itemIdOf, type Request } from './nodes.ts';
import { API_VERSION } from './schema.ts';
import { CREDENTIALS } from './tokens.ts';
import { TOPIC_SCOPES, topicEnum } from './webhook-schema.ts';

type Message = [topic: string, body: string];

export function webhookFormat(shop: string): WebhookFormat {
  return {
    messagesOf,
    headersOf: ({ secret }, topic, body) => ({
      'x-shopify-topic': topic,
      'x-shopify-hmac-sha256': createHmac('sha256', secret).update(body).digest('base64'),
      'x-shopify-shop-domain': shop,
      'x-shopify-api-version': API_VERSION,
      'x-shopify-webhook-id': randomUUID(),
    }),
  };
}

/** The bodies hold ids alone. They are written as text, since an id may be past 2^53. */
function* messagesOf(edit: Edit): Generator<Message> {
  const record = (type: string, id: string, more = '') =>
    `{"id":${id},${more}"admin_graphql_api_id":"${gid(type, id)}"}`;

  if ('order' in edit) {
    const { id } = edit.order;
    const ofOrder = `"order_id":${id},`;
    if (edit.of === 'refund') yield ['refunds/create', record('Refund', edit.id, ofOrder)];
    else if (edit.of === 'fulfillment') {
      yield ['fulfillments/create', record('Fulfillment', edit.id, ofOrder)];
    } else if (edit.event === 'deleted') yield ['orders/delete', `{"id":${id}}`];
    else yield [edit.event === 'created' ? 'orders/create' : 'orders/updated', record('Order', id)];
    return;
  }

  const level = (event: string, variantId: string, locationId = '1'): Message => [
    `inventory_levels/${event}`,
    `{"inventory_item_id":${itemIdOf(variantId)},"location_id":${locationId}}`,
  ];
  const { id, variants } = edit.product;
  if (edit.of === 'stock') {
    const event = { created: 'connect', updated: 'update', deleted: 'disconnect' }[edit.event];
    yield level(event, edit.variant.id, edit.locationId);
  } else if (edit.of === 'variant') {
    yield ['products/update', record('Product', id)];
    if (edit.event === 'created') yield level('connect', edit.variant.id);
    if (edit.event === 'updated') {
      yield ['inventory_items/update', record('InventoryItem', itemIdOf(edit.variant.id))];
    }
  } else if (edit.event === 'created') {
    yield ['products/create', record('Product', id)];
    for (const variant of variants) yield level('connect', variant.id);
  } else if (edit.event === 'updated') yield ['products/update', record('Product', id)];
  else yield ['products/delete', `{"id":${id}}`];
}

interface Creation {
  readonly topic: string;
  readonly webhookSubscription: { readonly uri: string };
}

/** The root fields for subscriptions. Their deliveries are signed with the app's client secret. */
export function webhookQueries(webhooks: SimulatedWebhooks): object {
  const refuse = (message: string) => ({ userErrors: [{ message }] });
  return {
    webhookSubscriptions: (page: PageArguments, request: Request) =>
      connection(webhooks.subscriptions, page, request, ({ id, topic, url }) => ({
        id: gid('WebhookSubscription', id),
        topic: topicEnum(topic),
        uri: url,
      })),

    webhookSubscriptionCreate(input: Creation, request: Request) {
      const { uri: url } = input.webhookSubscription;
      const [topic = '', scope = ''] =
        Object.entries(TOPIC_SCOPES).find(([name]) => topicEnum(name) === input.topic) ?? [];
      if (!hasScope(request, scope)) return refuse('This topic cannot be subscribed to.');
      if (webhooks.subscriptions.some((it) => it.topic === topic && it.url === url)) {
        return refuse('This topic already goes to this address.');
      }
      webhooks.subscribe({ topic, url, secret: CREDENTIALS.clientCredentials.clientSecret });
      return { userErrors: [] };
    },

    webhookSubscriptionDelete: ({ id }: { id: string }) =>
      webhooks.unsubscribe(idOf('WebhookSubscription', id))
        ? { userErrors: [] }
        : refuse('There is no such subscription.'),
  };
}
