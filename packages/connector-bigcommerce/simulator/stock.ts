import {
  type Catalogue,
  hasOptions,
  type Inventory,
  type Reply,
} from '@shelfsync/testkit/simulators';
import { numericId, textReply } from './json.ts';
import { renderList } from './pages.ts';

const MAX_LIMIT = 1000;

/** `GET /v3/inventory/items` */
export function inventoryItems(
  catalogue: Catalogue,
  inventory: Inventory,
  query: URLSearchParams,
): Reply {
  const passes = (filter: string, id: string) => query.get(filter)?.split(',').includes(id) ?? true;
  const items = catalogue.products
    .filter(({ id }) => passes('product_id:in', id))
    .flatMap((product) => product.variants.map((variant) => ({ product, variant })))
    .filter(({ variant }) => passes('variant_id:in', variant.id));
  const render = ({ product, variant }: (typeof items)[number]) => ({
    identity: {
      sku: hasOptions(product) ? variant.sku : product.sku,
      variant_id: numericId(variant.id),
      product_id: numericId(product.id),
    },
    locations: inventory
      .levelsOf(variant)
      .filter(({ isActive }) => isActive)
      .map(({ location, available, onHand }) => ({
        location_id: numericId(location.id),
        location_code: `BC-LOCATION-${location.id}`,
        location_name: location.name,
        location_enabled: location.kind !== 'disabled',
        available_to_sell: available,
        total_inventory_onhand: onHand,
        settings: { safety_stock: onHand - available, is_in_stock: true, warning_level: 0 },
      })),
  });
  return textReply(renderList(items, query, render, MAX_LIMIT));
}
