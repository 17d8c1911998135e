import {
  allRecords,
  type Cue,
  hasSecretHeader,
  type Json,
  jsonBodyOf,
  numericIdAt,
  type Subscriptions,
  stockId,
  valueAt,
  type Webhooks,
  z,
} from '@shelfsync/connector-kit';
import type { Settings } from './settings.ts';
import { stockIdsOfProducts } from './stock/index.ts';

/** An API account's deliveries are not signed. Each repeats the headers of its subscription. */
const SECRET_HEADER = 'X-Shelfsync-Secret';

/** Stands for all the stock of a product, since a delivery seldom names the location. */
const OF_PRODUCT = 'product:';

/** The only scope that tells of stock at other locations than the default one. */
const STOCK_CHANGED = 'store/channel/*/inventory/product/stock_changed';

/** Where each scope has the id of its product, in `data`. The `id` of a SKU is no variant's. */
const PRODUCT_SCOPES = new Map([
  ['store/product/created', 'id'],
  ['store/product/updated', 'id'],
  ['store/product/deleted', 'id'],
  ['store/sku/created', 'sku/product_id'],
  ['store/sku/updated', 'sku/product_id'],
  ['store/sku/deleted', 'sku/product_id'],
  ['store/product/inventory/updated', 'inventory/product_id'],
  ['store/product/inventory/order/updated', 'inventory/product_id'],
  ['store/sku/inventory/updated', 'inventory/product_id'],
  ['store/sku/inventory/order/updated', 'inventory/product_id'],
]);

const ORDER_SCOPES = new Map([
  ['store/order/created', 'id'],
  ['store/order/updated', 'id'],
  ['store/order/archived', 'id'],
  ['store/order/statusUpdated', 'id'],
  ['store/order/refund/created', 'id'],
  ['store/shipment/created', 'orderId'],
  ['store/shipment/updated', 'orderId'],
  ['store/shipment/deleted', 'orderId'],
]);

/** https://developer.bigcommerce.com/docs/webhooks/webhooks */
const HOOKS = { name: 'webhooks', path: '/v3/hooks' };
const CREATE_HOOK = { name: 'createWebhook', method: 'POST', path: '/v3/hooks' } as const;
const DELETE_HOOK = {
  name: 'deleteWebhook',
  method: 'DELETE',
  path: '/v3/hooks/{id}',
  allowStatus: [404],
} as const;

const hook = z.object({
  id: z.coerce.string(),
  scope: z.string(),
  destination: z.string(),
  is_active: z.boolean(),
  headers: z.record(z.string(), z.unknown()).catch({}),
});

const subscriptions: Subscriptions<Settings> = {
  topics: {
    products: [...PRODUCT_SCOPES.keys()],
    stock: [...PRODUCT_SCOPES.keys(), STOCK_CHANGED],
    orders: [...ORDER_SCOPES.keys()],
  },
  async list(context) {
    const paging = { type: 'page', size: 250 } as const;
    const hooks = await allRecords(context, { function: HOOKS, records: '/data', paging });
    return z
      .array(hook)
      .parse(hooks)
      .map(({ id, scope, destination, is_active, headers }) => ({
        id,
        topic: scope,
        url: destination,
        isActive: is_active,
        hasSecret: (secret) =>
          Object.entries(headers).some(
            ([name, value]) =>
              name.toLowerCase() === SECRET_HEADER.toLowerCase() && value === secret,
          ),
      }));
  },
  async create({ client }, scope, destination, secret) {
    const body = { scope, destination, is_active: true, headers: { [SECRET_HEADER]: secret } };
    await client.call(CREATE_HOOK, { body });
  },
  async remove({ client }, id) {
    await client.call(DELETE_HOOK, { params: { id } });
  },
};

/** https://developer.bigcommerce.com/docs/integrations/webhooks/events */
export const webhooks: Webhooks<Settings> = {
  verify(delivery, secret, { storeHash }) {
    if (!hasSecretHeader(delivery, secret, SECRET_HEADER)) return false;
    const producer = valueAt(jsonBodyOf(delivery), 'producer');
    return producer === undefined || producer === `stores/${storeHash}`;
  },
  cues(delivery) {
    const body = jsonBodyOf(delivery);
    const scope = valueAt(body, 'scope');
    return typeof scope === 'string' ? cuesOf(scope, valueAt(body, 'data')) : [];
  },
  async resolveIds(context, _stream, ids) {
    const isProduct = (id: string) => id.startsWith(OF_PRODUCT);
    const products = ids.filter(isProduct).map((id) => id.slice(OF_PRODUCT.length));
    const found = await stockIdsOfProducts(context, products);
    return [...new Set([...ids.filter((id) => !isProduct(id)), ...found])];
  },
  subscriptions,
};

function cuesOf(scope: string, data: Json | undefined): Cue[] {
  const idAt = (path: string | undefined) => path && numericIdAt(data, path);

  const order = idAt(ORDER_SCOPES.get(scope));
  if (order) return [{ stream: 'orders', ids: [order] }];

  // A delivery has the channel's id in place of the star.
  const isStockChange = scope.replace(/\/\d+\//, '/*/') === STOCK_CHANGED;
  const product = idAt(isStockChange ? 'product_id' : PRODUCT_SCOPES.get(scope));
  if (!product) return [];
  const [variant, location] = ['variant_id', 'location_id'].map(idAt);
  return [
    { stream: 'products', ids: [product] },
    {
      stream: 'stock',
      ids: [variant && location ? stockId(variant, location) : OF_PRODUCT + product],
    },
  ];
}
