import { defineMapping, orderAddress } from '@shelfsync/connector-kit';

const child = { type: 'RecordNode', parentSequence: 100 } as const;
const header = { type: 'Element', table: 'sales_header', parentSequence: 100 } as const;
const attribute = { ...header, field: 'attributes' } as const;
const line = { type: 'Element', table: 'sales_line' } as const;
const product = { ...line, parentSequence: 300 } as const;
const fee = { ...line, parentSequence: 550 } as const;
const shipped = { type: 'Element', table: 'sales_line_fulfillment', parentSequence: 600 } as const;
const refund = { type: 'Element', table: 'sales_refund', parentSequence: 700 } as const;

/** The store's `status_id`s. */
const STATUS = {
  incomplete: 0,
  pending: 1,
  shipped: 2,
  partiallyShipped: 3,
  refunded: 4,
  cancelled: 5,
  declined: 6,
  awaitingPayment: 7,
  completed: 10,
  manualVerification: 12,
  partiallyRefunded: 14,
};

const statusIn = (...ids: number[]) => ({ source: 'status_id', in: ids }) as const;
const orNull = (source: string) => ({ source, default: null }) as const;
const taxIncluded = { source: '/*/is_tax_inclusive_pricing', equals: true } as const;

/** Of each pair of amounts, the side that prices were entered in is exact, and the other an estimate. */
function exact(name: string) {
  return {
    firstOf: [{ source: `${name}_inc_tax`, filter: taxIncluded }, `${name}_ex_tax`],
  } as const;
}

const ADDRESS = {
  company: 'company',
  address1: 'street_1',
  address2: 'street_2',
  city: 'city',
  region: 'state',
  postal_code: 'zip',
  country: 'country_iso2',
  phone: 'phone',
};

/** A line for one of the costs that the order itself holds. */
function costRows(node: number, name: string, type: string) {
  const row = { ...line, parentSequence: node } as const;
  return [
    { sequence: node + 5, ...row, field: 'external_id', value: name },
    { sequence: node + 10, ...row, field: 'type', value: type },
    { sequence: node + 15, ...row, field: 'amount', ...exact(`${name}_cost`) },
    { sequence: node + 20, ...row, field: 'tax', source: `${name}_cost_tax` },
  ] as const;
}
const cost = { ...child, source: '/*', table: 'sales_line' } as const;
const isCharged = (name: string) => ({ source: `${name}_cost_inc_tax`, greaterThan: 0 }) as const;

/** Where each value of a page of `GET /v2/orders` goes, once its lists are filled in. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 10, type: 'TableNode', source: '/' },

    {
      sequence: 100,
      type: 'RecordNode',
      source: '/*',
      table: 'sales_header',
      parentSequence: 10,
      filter: { not: statusIn(STATUS.incomplete) },
    },
    { sequence: 105, ...header, field: 'external_id', source: 'id' },
    { sequence: 110, ...header, field: 'no', source: 'id' },
    { sequence: 115, ...header, field: 'ordered_at', source: 'date_created' },
    {
      sequence: 120,
      ...header,
      field: 'status',
      firstOf: [
        { value: 'cancelled', filter: statusIn(STATUS.cancelled, STATUS.declined) },
        { value: 'closed', filter: statusIn(STATUS.shipped, STATUS.completed, STATUS.refunded) },
        { value: 'open' },
      ],
    },
    {
      sequence: 125,
      description:
        "The store's payment_status is often blank, and then the order's status must tell",
      ...header,
      field: 'payment_status',
      firstOf: [
        { value: 'refunded', filter: statusIn(STATUS.refunded) },
        { value: 'partially_refunded', filter: statusIn(STATUS.partiallyRefunded) },
        {
          source: 'payment_status',
          transform: {
            valueTable: {
              authorized: 'authorized',
              'capture pending': 'authorized',
              captured: 'paid',
              paid: 'paid',
              'partially refunded': 'partially_refunded',
              refunded: 'refunded',
              pending: 'pending',
              'held for review': 'pending',
              declined: 'voided',
              void: 'voided',
              'void pending': 'voided',
            },
            otherwise: null,
          },
        },
        { value: 'voided', filter: statusIn(STATUS.cancelled, STATUS.declined) },
        {
          value: 'pending',
          filter: statusIn(STATUS.pending, STATUS.awaitingPayment, STATUS.manualVerification),
        },
        { value: 'paid' },
      ],
    },
    {
      sequence: 130,
      ...header,
      field: 'fulfillment_status',
      firstOf: [
        { value: 'fulfilled', filter: statusIn(STATUS.shipped, STATUS.completed) },
        { value: 'partial', filter: statusIn(STATUS.partiallyShipped) },
        { value: 'unfulfilled', filter: { source: 'items_shipped', default: 0, equals: 0 } },
        {
          value: 'partial',
          filter: { source: 'items_shipped', lessThan: { source: 'items_total' } },
        },
        { value: 'fulfilled' },
      ],
    },
    {
      sequence: 135,
      ...header,
      field: 'is_test',
      test: { source: 'payment_method', equals: 'Test Payment Gateway' },
    },
    {
      sequence: 140,
      description: 'What the shopper paid in. currency_code is only what prices were shown in',
      ...header,
      field: 'currency',
      source: 'default_currency_code',
    },
    { sequence: 145, ...header, field: 'prices_include_tax', test: taxIncluded },
    { sequence: 150, ...header, field: 'tax', source: 'total_tax' },
    { sequence: 155, ...header, field: 'total', source: 'total_inc_tax' },
    {
      sequence: 160,
      ...header,
      field: 'customer_name',
      template: '{billing_address/first_name} {billing_address/last_name}',
      transform: 'trim',
      default: null,
    },
    { sequence: 165, ...header, field: 'email', ...orNull('billing_address/email') },
    { sequence: 170, ...header, field: 'bill_to', ...orderAddress('billing_address', ADDRESS) },
    {
      sequence: 175,
      description: 'The first, if it has several',
      ...header,
      field: 'ship_to',
      ...orderAddress('shipping_addresses', ADDRESS),
    },
    { sequence: 180, ...header, field: 'external_updated_at', source: 'date_modified' },
    { sequence: 200, ...attribute, key: 'status', source: 'status' },
    { sequence: 205, ...attribute, key: 'source', ...orNull('order_source') },
    { sequence: 210, ...attribute, key: 'payment_method', ...orNull('payment_method') },

    { sequence: 300, ...child, source: '/*/products/*', table: 'sales_line' },
    { sequence: 305, ...product, field: 'external_id', source: 'id' },
    {
      sequence: 310,
      ...product,
      field: 'type',
      source: 'type',
      transform: { valueTable: { giftcertificate: 'gift_card' }, otherwise: 'item' },
    },
    {
      sequence: 315,
      ...product,
      field: 'variant_id',
      source: 'variant_id',
      transform: { keepIf: { greaterThan: 0 } },
    },
    { sequence: 320, ...product, field: 'sku', ...orNull('sku') },
    {
      sequence: 325,
      description: "A gift certificate's name can hold that of its recipient",
      ...product,
      field: 'description',
      firstOf: [
        { value: 'Gift card', filter: { source: 'type', equals: 'giftcertificate' } },
        'name',
      ],
    },
    { sequence: 330, ...product, field: 'quantity', source: 'quantity' },
    { sequence: 335, ...product, field: 'unit_price', ...exact('price') },
    {
      sequence: 340,
      description: 'Unlike the other sums of a line, it is after discounts',
      ...product,
      field: 'tax',
      source: 'total_tax',
    },
    {
      sequence: 345,
      description: 'What was paid, after every discount. Older orders have only the discounts',
      ...product,
      field: 'amount',
      firstOf: [
        {
          source: 'discounted_total_inc_tax',
          transform: { subtract: { source: 'total_tax', filter: { not: taxIncluded } } },
        },
        {
          ...exact('total'),
          transform: { subtract: { source: 'applied_discounts/amount', transform: 'sum' } },
        },
      ],
    },

    {
      sequence: 400,
      ...cost,
      filter: {
        any: [
          isCharged('shipping'),
          { source: 'shipping_method', default: 'None', notEquals: 'None' },
        ],
      },
    },
    ...costRows(400, 'shipping', 'shipping'),
    {
      sequence: 425,
      ...line,
      parentSequence: 400,
      field: 'description',
      source: 'shipping_method',
      default: 'Shipping',
    },

    { sequence: 450, ...cost, filter: isCharged('handling') },
    ...costRows(450, 'handling', 'fee'),
    { sequence: 475, ...line, parentSequence: 450, field: 'description', value: 'Handling' },

    { sequence: 500, ...cost, filter: isCharged('wrapping') },
    ...costRows(500, 'wrapping', 'fee'),
    { sequence: 525, ...line, parentSequence: 500, field: 'description', value: 'Gift wrapping' },

    { sequence: 550, ...child, source: '/*/fees/*', table: 'sales_line' },
    { sequence: 555, ...fee, field: 'external_id', template: 'fee-{id}' },
    {
      sequence: 560,
      description: 'Apps add a tip as a fee',
      ...fee,
      field: 'type',
      firstOf: [
        {
          value: 'tip',
          filter: {
            source: 'display_name_customer',
            transform: 'lower',
            matches: '^(tip|gratuity)\\b',
          },
        },
        { value: 'fee' },
      ],
    },
    {
      sequence: 565,
      ...fee,
      field: 'description',
      firstOf: ['display_name_customer', 'display_name_merchant'],
    },
    { sequence: 570, ...fee, field: 'amount', ...exact('cost') },
    { sequence: 575, ...fee, field: 'tax', source: 'cost_tax' },

    { sequence: 600, ...child, source: '/*/shipments/*/items/*', table: 'sales_line_fulfillment' },
    { sequence: 605, ...shipped, field: 'line_id', source: 'order_product_id' },
    { sequence: 610, ...shipped, field: 'external_id', source: '/*/shipments/*/id' },
    { sequence: 615, ...shipped, field: 'quantity', source: 'quantity' },
    {
      sequence: 620,
      ...shipped,
      field: 'tracking_number',
      ...orNull('/*/shipments/*/tracking_number'),
    },
    { sequence: 625, ...shipped, field: 'shipped_at', source: '/*/shipments/*/date_created' },

    {
      sequence: 700,
      description: 'A refund whose payments were all declined paid nothing back',
      ...child,
      source: '/*/refunds/*',
      table: 'sales_refund',
      filter: {
        any: [
          { source: 'payments/is_declined', empty: true },
          { source: 'payments/is_declined', equals: false },
        ],
      },
    },
    { sequence: 705, ...refund, field: 'external_id', source: 'id' },
    { sequence: 710, ...refund, field: 'refunded_at', source: 'created' },
    {
      sequence: 715,
      ...refund,
      field: 'amount',
      source: 'total_amount',
      transform: {
        subtract: {
          source: 'payments',
          transform: [
            { where: { source: 'is_declined', equals: true } },
            { pick: 'amount' },
            'sum',
          ],
        },
      },
    },
    {
      sequence: 720,
      description:
        'The store gives no tax for a refunded line, and an amount only if one was entered',
      ...refund,
      field: 'lines',
      source: 'items',
      transform: [
        { where: { source: 'item_type', equals: 'PRODUCT' } },
        {
          pickObject: {
            line_id: { source: 'item_id', transform: { as: 'text' } },
            quantity: 'quantity',
            amount: orNull('requested_amount'),
            tax: { value: null },
          },
        },
      ],
      default: [],
    },
  ],
});
