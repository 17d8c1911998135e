export const TOPIC_SCOPES = {
  'products/create': 'read_products',
  'products/update': 'read_products',
  'products/delete': 'read_products',
  'inventory_items/update': 'read_inventory',
  'inventory_levels/connect': 'read_inventory',
  'inventory_levels/update': 'read_inventory',
  'inventory_levels/disconnect': 'read_inventory',
  'orders/create': 'read_orders',
  'orders/updated': 'read_orders',
  'orders/edited': 'read_orders',
  'orders/delete': 'read_orders',
  'refunds/create': 'read_orders',
  'fulfillments/create': 'read_fulfillments',
  'fulfillments/update': 'read_fulfillments',
};

export function topicEnum(topic: string): string {
  return topic.replace('/', '_').toUpperCase();
}

export const WEBHOOK_CONNECTIONS = ['WebhookSubscription'];

/** The part of the Admin API that webhooks touch. */
export const WEBHOOK_SCHEMA = `
  extend type QueryRoot {
    webhookSubscriptions(first: Int, after: String): WebhookSubscriptionConnection!
  }
  extend type Mutation {
    webhookSubscriptionCreate(
      topic: WebhookSubscriptionTopic!, webhookSubscription: WebhookSubscriptionInput!
    ): WebhookSubscriptionCreatePayload
    webhookSubscriptionDelete(id: ID!): WebhookSubscriptionDeletePayload
  }
  extend type InventoryItem implements Node

  type WebhookSubscription { id: ID!, topic: WebhookSubscriptionTopic!, uri: String! }
  enum WebhookSubscriptionTopic { ${Object.keys(TOPIC_SCOPES).map(topicEnum).join(' ')} }
  enum WebhookSubscriptionFormat { JSON }
  input WebhookSubscriptionInput { uri: String, format: WebhookSubscriptionFormat }
  type WebhookSubscriptionCreatePayload { userErrors: [UserError!]! }
  type WebhookSubscriptionDeletePayload { userErrors: [UserError!]! }
`;
