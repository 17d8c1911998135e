import { defineMapping } from '@shelfsync/connector-kit';

const stock = { type: 'Element', table: 'item_stock', parentSequence: 100 } as const;

/** A product whose stock is not tracked has levels too, and their numbers mean nothing. */
const ifTracked = { keepIf: { source: '/data/inventory_tracking', notEquals: 'none' } } as const;

/** The connector adds its product's `inventory_tracking` to each inventory item. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 100, type: 'RecordNode', source: '/data/locations', table: 'item_stock' },
    { sequence: 110, ...stock, field: 'external_id', source: '/data/identity/variant_id' },
    { sequence: 120, ...stock, field: 'location_id', source: 'location_id' },
    { sequence: 130, ...stock, field: 'location', firstOf: ['location_name', 'location_code'] },
    {
      sequence: 140,
      ...stock,
      field: 'available',
      source: 'available_to_sell',
      transform: ifTracked,
    },
    {
      sequence: 150,
      ...stock,
      field: 'on_hand',
      source: 'total_inventory_onhand',
      transform: ifTracked,
    },
  ],
});
