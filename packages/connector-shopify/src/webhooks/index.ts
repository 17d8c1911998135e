import {
  type Cue,
  hasHmac,
  type Json,
  jsonBodyOf,
  numericIdAt,
  valueAt,
  type Webhooks,
} from '@shelfsync/connector-kit';
import type { Settings } from '../settings.ts';
import { inventoryItemRef, resolveInventoryItems } from './inventory-items.ts';
import { subscriptions } from './subscriptions.ts';

type CueReader = (body: Json | undefined) => Cue[];

/** https://shopify.dev/docs/apps/build/webhooks/subscribe/https */
export const webhooks: Webhooks<Settings> = {
  verify: (delivery, secret, { shop }) =>
    hasHmac(delivery, secret, { header: 'X-Shopify-Hmac-Sha256' }) &&
    // An app has one secret for all the shops that it is installed on.
    delivery.headers['x-shopify-shop-domain']?.toLowerCase() === shop,
  cues: (delivery) =>
    TOPICS.get(delivery.headers['x-shopify-topic'] ?? '')?.(jsonBodyOf(delivery)) ?? [],
  resolveIds: resolveInventoryItems,
  subscriptions,
};

const product: CueReader = (body) => cue('products', ownIdOf('Product', body));
const order: CueReader = (body) => cue('orders', ownIdOf('Order', body));
const partOfOrder: CueReader = (body) => cue('orders', numericIdAt(body, 'order_id'));
const orderEdit: CueReader = (body) => partOfOrder(valueAt(body, 'order_edit'));
const item: CueReader = (body) => inventoryCues(ownIdOf('InventoryItem', body));

function level(body: Json | undefined): Cue[] {
  const globalId = String(valueAt(body, 'admin_graphql_api_id'));
  const id = /\?inventory_item_id=([\w-]{1,64})$/.exec(globalId)?.[1];
  return inventoryCues(
    id ?? numericIdAt(body, 'inventory_item_id'),
    numericIdAt(body, 'location_id'),
  );
}

/** More than `subscriptions` asks for, since a user may subscribe in the store's admin. */
const TOPICS: ReadonlyMap<string, CueReader> = new Map([
  ...topics('products', 'create update delete', product),
  ...topics('inventory_items', 'create update', item),
  ...topics('inventory_levels', 'connect update disconnect', level),
  ...topics('orders', 'create updated cancelled paid fulfilled partially_fulfilled delete', order),
  ...topics('orders', 'edited', orderEdit),
  ...topics('refunds', 'create', partOfOrder),
  ...topics('fulfillments', 'create update', partOfOrder),
]);

function topics(resource: string, events: string, read: CueReader): [string, CueReader][] {
  return events.split(' ').map((event) => [`${resource}/${event}`, read]);
}

function cue(stream: string, id: string | undefined): Cue[] {
  return id ? [{ stream, ids: [id] }] : [];
}

/** A variant's quantity, cost and weight belong to its inventory item, so its product changes too. */
function inventoryCues(itemId: string | undefined, locationId?: string): Cue[] {
  if (!itemId) return [];
  return [
    ...cue('products', inventoryItemRef(itemId)),
    ...cue('stock', inventoryItemRef(itemId, locationId)),
  ];
}

/** The global id comes first: it is text, so no relay on the way can have rounded it. */
function ownIdOf(type: string, body: Json | undefined): string | undefined {
  const globalId = String(valueAt(body, 'admin_graphql_api_id'));
  const [, itsType, id] = /^gid:\/\/shopify\/(\w+)\/([\w-]{1,64})$/.exec(globalId) ?? [];
  return itsType === type ? id : numericIdAt(body, 'id');
}
