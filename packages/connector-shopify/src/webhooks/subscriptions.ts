import {
  type Context,
  HttpError,
  type Subscription,
  type Subscriptions,
  z,
} from '@shelfsync/connector-kit';
import { hasCode, refusal } from '../error.ts';
import { connection, PAGE_INFO, send, userErrors } from '../graphql.ts';
import { numericIdOf } from '../ids.ts';
import { pagesFrom } from '../lists.ts';
import { missingScopes } from '../scopes.ts';
import type { Settings } from '../settings.ts';

const INVENTORY = [
  'inventory_items/update',
  'inventory_levels/connect',
  'inventory_levels/update',
  'inventory_levels/disconnect',
];
/** They need a scope that a sync does not. A new fulfilment also comes as `orders/updated`. */
const FULFILLMENTS = ['fulfillments/create', 'fulfillments/update'];

const TOPICS = {
  products: ['products/create', 'products/update', 'products/delete', ...INVENTORY],
  stock: INVENTORY,
  orders: [
    ...['orders/create', 'orders/updated', 'orders/edited', 'orders/delete', 'refunds/create'],
    ...FULFILLMENTS,
  ],
};

/** By the first part of a topic. */
const SCOPES: Readonly<Record<string, string>> = {
  products: 'read_products',
  inventory_items: 'read_inventory',
  inventory_levels: 'read_inventory',
  orders: 'read_orders',
  refunds: 'read_orders',
  fulfillments: 'read_fulfillments',
};

/** https://shopify.dev/docs/api/admin-graphql/2026-07/queries/webhookSubscriptions */
const LIST = {
  name: 'webhooks',
  cost: 13,
  query: `query Webhooks($after: String) {
    webhookSubscriptions(first: 250, after: $after) { ${PAGE_INFO} nodes { id topic uri } }
  }`,
  data: z.object({
    webhookSubscriptions: connection(
      z.object({ id: z.string(), topic: z.string(), uri: z.string() }),
    ),
  }),
};

/** https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/webhookSubscriptionCreate */
const CREATE = {
  name: 'createWebhook',
  cost: 10,
  idempotent: false,
  // No `includeFields`: Shopify merges equal payloads, and many changes move no timestamp.
  query: `mutation CreateWebhook($topic: WebhookSubscriptionTopic!, $uri: String!) {
    webhookSubscriptionCreate(topic: $topic, webhookSubscription: { uri: $uri, format: JSON }) {
      userErrors { message }
    }
  }`,
  data: z.object({ webhookSubscriptionCreate: z.object({ userErrors }) }),
};

/** https://shopify.dev/docs/api/admin-graphql/2026-07/mutations/webhookSubscriptionDelete */
const DELETE = {
  name: 'deleteWebhook',
  cost: 10,
  query: `mutation DeleteWebhook($id: ID!) {
    webhookSubscriptionDelete(id: $id) { userErrors { message } }
  }`,
  data: z.object({ webhookSubscriptionDelete: z.object({ userErrors }) }),
};

/** Shopify signs with the app's own secret, and deletes a subscription where others disable it. */
export const subscriptions: Subscriptions<Settings> = {
  topics: TOPICS,
  optionalTopics: FULFILLMENTS,
  list,

  async create(context, topic, uri, secret) {
    if ((context.settings.clientSecret ?? secret) !== secret) {
      context.warn('Shopify signs deliveries with clientSecret, but webhooks.secret is another.');
    }
    try {
      const { data } = await send(context, CREATE, { topic: enumOf(topic), uri });
      const { userErrors: errors } = data.webhookSubscriptionCreate;
      if (errors.length > 0) throw refusal(`send ${topic} to ${uri}`, errors);
    } catch (error) {
      // The refusal does not say that a scope is the cause.
      const needed = SCOPES[topic.replace(/\/.*/, '')];
      if (!needed || !hasCode(error, 'REFUSED', 'DENIED')) throw error;
      if ((await missingScopes(context, [needed])).length === 0) throw error;
      throw new HttpError('MISSING_SCOPE', `The app lacks the scope ${needed}.`);
    }
  },

  async remove(context, id) {
    const { data } = await send(context, DELETE, { id: `gid://shopify/WebhookSubscription/${id}` });
    const { userErrors: errors } = data.webhookSubscriptionDelete;
    // One that is gone already is refused too, with no code to tell it by.
    if (errors.length > 0 && (await list(context)).some((it) => it.id === id)) {
      throw refusal(`delete the subscription ${id}`, errors);
    }
  },
};

async function list(context: Context): Promise<Subscription[]> {
  const read = async (after: string | undefined) =>
    (await send(context, LIST, { after })).data.webhookSubscriptions;
  const known = Object.values(TOPICS).flat();
  const all: Subscription[] = [];
  for await (const { nodes } of pagesFrom(undefined, read)) {
    for (const { id, topic, uri } of nodes) {
      const name = known.find((it) => enumOf(it) === topic) ?? topic;
      all.push({ id: numericIdOf(id), topic: name, url: uri, isActive: true });
    }
  }
  return all;
}

/** `orders/create` is `ORDERS_CREATE` in GraphQL. */
function enumOf(topic: string): string {
  return topic.replace('/', '_').toUpperCase();
}
