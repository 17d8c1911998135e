import { defineMapping, orderAddress } from '@shelfsync/connector-kit';

const child = { type: 'RecordNode', parentSequence: 100 } as const;
const header = { type: 'Element', table: 'sales_header', parentSequence: 100 } as const;
const attribute = { ...header, field: 'attributes' } as const;
const line = { type: 'Element', table: 'sales_line' } as const;
const item = { ...line, parentSequence: 300 } as const;
const shipping = { ...line, parentSequence: 400 } as const;
const fee = { ...line, parentSequence: 500 } as const;
const refund = { type: 'Element', table: 'sales_refund', parentSequence: 600 } as const;

const inUtc = { dateFormat: 'iso', timezone: 'UTC' } as const;
const negated = { multiply: -1 } as const;
const statusIn = (...statuses: string[]) => ({ source: 'status', in: statuses }) as const;
const orNull = (source: string) => ({ source, default: null }) as const;
const idIfAny = (source: string) =>
  ({ source, transform: { keepIf: { greaterThan: 0 } } }) as const;

/** A line's sums are always without tax, also where the shopper saw prices with it. */
function taxIfIncluded(source: string) {
  return { source, filter: { source: '/*/prices_include_tax', equals: true } } as const;
}
const amount = { source: 'total', transform: { add: taxIfIncluded('total_tax') } } as const;

const ADDRESS = {
  company: 'company',
  address1: 'address_1',
  address2: 'address_2',
  city: 'city',
  region: 'state',
  postal_code: 'postcode',
  country: 'country',
  phone: 'phone',
};

/** Where each value of a page of `GET /orders` goes, once its refunds are filled in. */
export const mapping = defineMapping({
  // The store has no shipments. The table is made all the same, so that one query serves every store.
  tables: [{ extends: 'sales_line_fulfillment', fields: [] }],
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/' },

    {
      sequence: 100,
      type: 'RecordNode',
      source: '/*',
      table: 'sales_header',
      parentSequence: 10,
      filter: { source: 'status', notIn: ['checkout-draft', 'auto-draft'] },
    },
    { sequence: 105, ...header, field: 'external_id', source: 'id' },
    { sequence: 110, ...header, field: 'no', firstOf: ['number', 'id'] },
    { sequence: 115, ...header, field: 'ordered_at', source: 'date_created_gmt', transform: inUtc },
    {
      sequence: 120,
      description: 'A status that a plugin adds is open',
      ...header,
      field: 'status',
      source: 'status',
      transform: {
        valueTable: {
          completed: 'closed',
          refunded: 'closed',
          cancelled: 'cancelled',
          failed: 'cancelled',
        },
        otherwise: 'open',
      },
    },
    {
      sequence: 125,
      ...header,
      field: 'payment_status',
      firstOf: [
        { value: 'refunded', filter: statusIn('refunded') },
        { value: 'partially_refunded', filter: { source: 'refunds', empty: false } },
        { value: 'paid', filter: { source: 'date_paid_gmt', empty: false } },
        { value: 'voided', filter: statusIn('cancelled', 'failed') },
        { value: 'pending' },
      ],
    },
    {
      sequence: 130,
      description: 'The store has no shipments: an order is shipped when it is completed',
      ...header,
      field: 'fulfillment_status',
      firstOf: [
        { value: 'fulfilled', filter: statusIn('completed') },
        {
          value: 'fulfilled',
          filter: { all: [statusIn('refunded'), { source: 'date_completed_gmt', empty: false }] },
        },
        { value: 'unfulfilled' },
      ],
    },
    { sequence: 135, ...header, field: 'is_test', source: 'is_test' },
    { sequence: 140, ...header, field: 'currency', source: 'currency' },
    { sequence: 145, ...header, field: 'prices_include_tax', source: 'prices_include_tax' },
    { sequence: 150, ...header, field: 'tax', source: 'total_tax' },
    { sequence: 155, ...header, field: 'total', source: 'total' },
    {
      sequence: 160,
      ...header,
      field: 'customer_name',
      template: '{billing/first_name} {billing/last_name}',
      transform: 'trim',
      default: null,
    },
    { sequence: 165, ...header, field: 'email', ...orNull('billing/email') },
    { sequence: 170, ...header, field: 'bill_to', ...orderAddress('billing', ADDRESS) },
    { sequence: 175, ...header, field: 'ship_to', ...orderAddress('shipping', ADDRESS) },
    {
      sequence: 180,
      ...header,
      field: 'external_updated_at',
      source: 'date_modified_gmt',
      transform: inUtc,
    },
    { sequence: 200, ...attribute, key: 'status', source: 'status' },
    { sequence: 205, ...attribute, key: 'source', ...orNull('created_via') },
    { sequence: 210, ...attribute, key: 'payment_method', ...orNull('payment_method_title') },
    {
      sequence: 215,
      ...attribute,
      key: 'discount_codes',
      source: 'coupon_lines/code',
      default: [],
    },

    { sequence: 300, ...child, source: '/*/line_items/*', table: 'sales_line' },
    { sequence: 305, ...item, field: 'external_id', source: 'id' },
    { sequence: 310, ...item, field: 'type', value: 'item' },
    {
      sequence: 315,
      description:
        'A product without options is its own variant. Both ids are 0 once it is deleted',
      ...item,
      field: 'variant_id',
      firstOf: [idIfAny('variation_id'), idIfAny('product_id')],
    },
    { sequence: 320, ...item, field: 'sku', ...orNull('sku') },
    { sequence: 325, ...item, field: 'description', source: 'name', transform: 'decodeEntities' },
    { sequence: 330, ...item, field: 'quantity', source: 'quantity' },
    {
      sequence: 335,
      description: 'The subtotal is before coupons, and the total after',
      ...item,
      field: 'discount',
      source: 'subtotal',
      transform: [{ add: taxIfIncluded('subtotal_tax') }, { subtract: amount }],
    },
    { sequence: 340, ...item, field: 'tax', source: 'total_tax' },
    { sequence: 345, ...item, field: 'amount', ...amount },

    { sequence: 400, ...child, source: '/*/shipping_lines/*', table: 'sales_line' },
    { sequence: 405, ...shipping, field: 'external_id', template: 'shipping-{id}' },
    { sequence: 410, ...shipping, field: 'type', value: 'shipping' },
    {
      sequence: 415,
      ...shipping,
      field: 'description',
      source: 'method_title',
      transform: 'decodeEntities',
    },
    { sequence: 420, ...shipping, field: 'tax', source: 'total_tax' },
    { sequence: 425, ...shipping, field: 'amount', ...amount },

    { sequence: 500, ...child, source: '/*/fee_lines/*', table: 'sales_line' },
    { sequence: 505, ...fee, field: 'external_id', template: 'fee-{id}' },
    {
      sequence: 510,
      description: 'Plugins add a tip as a fee',
      ...fee,
      field: 'type',
      firstOf: [
        {
          value: 'tip',
          filter: { source: 'name', transform: 'lower', matches: '^(tip|gratuity)\\b' },
        },
        { value: 'fee' },
      ],
    },
    { sequence: 515, ...fee, field: 'description', source: 'name', transform: 'decodeEntities' },
    { sequence: 520, ...fee, field: 'tax', source: 'total_tax' },
    { sequence: 525, ...fee, field: 'amount', ...amount },

    { sequence: 600, ...child, source: '/*/refunds/*', table: 'sales_refund' },
    { sequence: 605, ...refund, field: 'external_id', source: 'id' },
    {
      sequence: 610,
      ...refund,
      field: 'refunded_at',
      source: 'date_created_gmt',
      transform: inUtc,
    },
    {
      sequence: 615,
      description: "An order's own summary of a refund has only a negative total",
      ...refund,
      field: 'amount',
      firstOf: ['amount', { source: 'total', transform: negated }],
    },
    {
      sequence: 620,
      ...refund,
      field: 'lines',
      source: 'line_items',
      transform: {
        pickObject: {
          line_id: {
            source: 'meta_data[key=_refunded_item_id]/value',
            transform: ['first', { as: 'text' }],
            default: null,
          },
          quantity: { source: 'quantity', transform: negated },
          amount: { source: 'total', transform: [amount.transform, negated] },
          tax: { source: 'total_tax', transform: negated },
        },
      },
      default: [],
    },
  ],
});
