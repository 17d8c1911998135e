import { createHash } from 'node:crypto';
import {
  allRecords,
  HttpError,
  hasHmac,
  jsonBodyOf,
  numericIdAt,
  type Subscriptions,
  valueAt,
  type Webhooks,
  z,
} from '@shelfsync/connector-kit';
import { BY_ID, PAGING } from './lists.ts';
import type { Settings } from './settings.ts';

/** `deleted` means trashed. Deleting for good sends nothing. */
const EVENTS = ['created', 'updated', 'deleted', 'restored'];
const TOPICS = {
  products: EVENTS.map((event) => `product.${event}`),
  orders: EVENTS.map((event) => `order.${event}`),
};

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#webhooks */
const WEBHOOKS = { name: 'webhooks', path: '/webhooks', query: BY_ID };
const CREATE = { name: 'createWebhook', method: 'POST', path: '/webhooks' } as const;
const DELETE = {
  name: 'deleteWebhook',
  method: 'DELETE',
  path: '/webhooks/{id}',
  query: { force: true },
  allowStatus: [404],
} as const;

const webhook = z.object({
  id: z.coerce.string(),
  name: z.string(),
  status: z.string(),
  topic: z.string(),
  delivery_url: z.string(),
});

const subscriptions: Subscriptions<Settings> = {
  topics: TOPICS,
  async list(context) {
    return z
      .array(webhook)
      .parse(await allRecords(context, { function: WEBHOOKS, paging: PAGING }))
      .map(({ id, name, status, topic, delivery_url }) => ({
        id,
        topic,
        url: delivery_url,
        isActive: status === 'active',
        hasSecret: (secret) => name.includes(fingerprintOf(secret)),
      }));
  },
  async create({ client }, topic, url, secret) {
    const name = `shelfsync ${topic} (${fingerprintOf(secret)})`;
    const body = { name, topic, delivery_url: url, secret, status: 'active' };
    await client.call(CREATE, { body }).catch(explainDenial);
  },
  async remove({ client }, id) {
    await client.call(DELETE, { params: { id } }).catch(explainDenial);
  },
};

export const webhooks: Webhooks<Settings> = {
  verify(delivery, secret, { url }) {
    const source = delivery.headers['x-wc-webhook-source'];
    // A copy of a site, made for staging, sends with the same secret.
    if (url && source && hostOf(source) !== hostOf(url)) return false;
    return hasHmac(delivery, withoutEntities(secret), { header: 'X-WC-Webhook-Signature' });
  },
  cues(delivery) {
    const topic = delivery.headers['x-wc-webhook-topic'] ?? '';
    const [stream] = Object.entries(TOPICS).find(([, topics]) => topics.includes(topic)) ?? [];
    if (!stream) return [];
    const body = jsonBodyOf(delivery);
    // Extensions add types of their own, such as `subscription_variation`.
    const isVariation = String(valueAt(body, 'type')).endsWith('variation');
    const id = numericIdAt(body, isVariation ? 'parent_id' : 'id');
    return id ? [{ stream, ids: [id] }] : [];
  },
  isPing: ({ headers, body }) =>
    headers['x-wc-webhook-signature'] === undefined &&
    /^webhook_id=\d+$/.test(new TextDecoder().decode(body.subarray(0, 64))),
  subscriptions,
};

/** The store never gives a secret back, so a webhook's name holds this to tell when it has changed. */
function fingerprintOf(secret: string): string {
  return createHash('sha256').update(`shelfsync ${secret}`).digest('hex').slice(0, 8);
}

/** The list was read with the same key, so it is the right to write that is missing. */
function explainDenial(error: unknown): never {
  if (!(error instanceof HttpError) || error.status !== 401) throw error;
  throw new HttpError(
    error.code,
    'The key may not change webhooks. Give it Read/Write permissions (WooCommerce > Settings > Advanced > REST API).',
    error.status,
  );
}

function hostOf(url: string): string | undefined {
  return URL.parse(url)?.host.replace(/^www\./, '');
}

const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  '#039': "'",
  '#39': "'",
};

/** The store decodes a secret in this way before it signs with it. */
function withoutEntities(secret: string): string {
  return secret.replace(/&(amp|lt|gt|quot|#0?39);/g, (entity, name) => ENTITIES[name] ?? entity);
}
