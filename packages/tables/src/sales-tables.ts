import type { Table } from '@shelfsync/mapping';

/**
 * Numbers below 90000 are Business Central's. The others leave the range from 50000 to the
 * fields that users add.
 */
export const SALES_TABLES = [
  {
    no: 36,
    name: 'sales_header',
    key: ['connection', 'external_id'],
    fields: [
      { no: 90001, name: 'connection', type: 'text' },
      { no: 90002, name: 'external_id', type: 'text' },
      { no: 3, name: 'no', type: 'text' },
      { no: 19, name: 'ordered_at', type: 'datetime' },
      { no: 120, name: 'status', type: 'text' },
      { no: 90010, name: 'payment_status', type: 'text' },
      { no: 90011, name: 'fulfillment_status', type: 'text' },
      { no: 90012, name: 'is_test', type: 'boolean' },
      { no: 32, name: 'currency', type: 'code' },
      { no: 35, name: 'prices_include_tax', type: 'boolean' },
      { no: 90020, name: 'tax', type: 'decimal' },
      { no: 61, name: 'total', type: 'decimal' },
      { no: 90021, name: 'refunded', type: 'decimal' },
      { no: 79, name: 'customer_name', type: 'text', personal: true },
      { no: 172, name: 'email', type: 'text', personal: true },
      { no: 90030, name: 'bill_to', type: 'json', personal: true },
      { no: 90031, name: 'ship_to', type: 'json', personal: true },
      { no: 90040, name: 'external_updated_at', type: 'datetime' },
      { no: 90041, name: 'sync_status', type: 'text' },
      { no: 90042, name: 'attributes', type: 'json' },
    ],
  },
  {
    no: 37,
    name: 'sales_line',
    key: ['connection', 'order_id', 'external_id'],
    // A product that arrives finds its lines by these.
    indexes: [
      ['connection', 'variant_id'],
      ['connection', 'sku'],
    ],
    fields: [
      { no: 90001, name: 'connection', type: 'text' },
      { no: 3, name: 'order_id', type: 'text', relation: 'sales_header.external_id' },
      { no: 90002, name: 'external_id', type: 'text' },
      { no: 4, name: 'line_no', type: 'integer' },
      { no: 5, name: 'type', type: 'text' },
      { no: 6, name: 'item_no', type: 'code' },
      { no: 5402, name: 'variant_code', type: 'code' },
      { no: 90010, name: 'variant_id', type: 'text' },
      { no: 90011, name: 'sku', type: 'text' },
      { no: 11, name: 'description', type: 'text' },
      { no: 15, name: 'quantity', type: 'decimal' },
      { no: 90012, name: 'current_quantity', type: 'decimal' },
      // Some stores give only a line's sum. With these places, the price multiplies back to it.
      { no: 22, name: 'unit_price', type: 'decimal', scale: 8 },
      { no: 28, name: 'discount', type: 'decimal' },
      { no: 90020, name: 'tax', type: 'decimal' },
      { no: 103, name: 'amount', type: 'decimal' },
      { no: 90041, name: 'sync_status', type: 'text' },
    ],
  },
  {
    no: 50110,
    name: 'sales_line_fulfillment',
    key: ['connection', 'order_id', 'line_id', 'external_id'],
    fields: [
      { no: 1, name: 'connection', type: 'text' },
      { no: 2, name: 'order_id', type: 'text', relation: 'sales_header.external_id' },
      { no: 3, name: 'line_id', type: 'text', relation: 'sales_line.external_id' },
      { no: 4, name: 'external_id', type: 'text' },
      { no: 10, name: 'quantity', type: 'decimal' },
      { no: 11, name: 'location', type: 'text' },
      { no: 12, name: 'tracking_number', type: 'text' },
      { no: 13, name: 'shipped_at', type: 'datetime' },
      { no: 20, name: 'sync_status', type: 'text' },
    ],
  },
  {
    no: 50111,
    name: 'sales_refund',
    key: ['connection', 'order_id', 'external_id'],
    fields: [
      { no: 1, name: 'connection', type: 'text' },
      { no: 2, name: 'order_id', type: 'text', relation: 'sales_header.external_id' },
      { no: 3, name: 'external_id', type: 'text' },
      { no: 10, name: 'refunded_at', type: 'datetime' },
      { no: 11, name: 'amount', type: 'decimal' },
      { no: 12, name: 'lines', type: 'json' },
      { no: 20, name: 'sync_status', type: 'text' },
    ],
  },
] as const satisfies readonly (Table & { indexes?: readonly (readonly string[])[] })[];

export const SALES_HEADER = 'sales_header';
export const SALES_LINE = 'sales_line';
export const SALES_FULFILLMENT = 'sales_line_fulfillment';
export const SALES_REFUND = 'sales_refund';
