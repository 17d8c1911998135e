import type { Table } from '@shelfsync/mapping';

/** A variant's stock at one location. `external_id` is the variant's. */
export const STOCK_TABLE = {
  no: 50120,
  name: 'item_stock',
  key: ['connection', 'external_id', 'location_id'],
  fields: [
    { no: 1, name: 'external_id', type: 'text' },
    { no: 2, name: 'connection', type: 'text' },
    { no: 3, name: 'location_id', type: 'text' },
    { no: 4, name: 'item_no', type: 'code', relation: 'item.no' },
    { no: 5, name: 'variant_code', type: 'code', relation: 'item_variant.code' },
    { no: 6, name: 'location', type: 'text' },
    { no: 10, name: 'available', type: 'integer' },
    { no: 11, name: 'on_hand', type: 'integer' },
    { no: 15, name: 'sync_status', type: 'text' },
  ],
} as const satisfies Table;

export const STOCK = STOCK_TABLE.name;
