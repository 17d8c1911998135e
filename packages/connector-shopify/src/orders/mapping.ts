import { defineMapping } from '@shelfsync/connector-kit';
import { ownId } from '../ids.ts';

const ORDER = '/data/orders/nodes';
const LINE = `${ORDER}/lineItems/nodes`;
const SHIPMENT = `${ORDER}/fulfillments`;
const PAID = 'presentmentMoney/amount';

const header = { type: 'Element', table: 'sales_header', parentSequence: 100 } as const;
const attribute = { ...header, field: 'attributes' } as const;
const lineNode = { type: 'RecordNode', table: 'sales_line', parentSequence: 100 } as const;
const lineOf = (parentSequence: number) =>
  ({ type: 'Element', table: 'sales_line', parentSequence }) as const;
const goods = lineOf(300);
const shipping = lineOf(400);
const duty = lineOf(500);
const fee = lineOf(600);
const shipped = { type: 'Element', table: 'sales_line_fulfillment', parentSequence: 700 } as const;
const refund = { type: 'Element', table: 'sales_refund', parentSequence: 800 } as const;

const idOf = (kind: string, source = 'id') =>
  ({ source, transform: [ownId, { template: `${kind}-{.}` }] }) as const;
const money = (source: string) => ({ source, transform: { as: 'decimal' } }) as const;
const discount = {
  source: `discountAllocations/allocatedAmountSet/${PAID}`,
  transform: 'sum',
} as const;
const tax = { source: `taxLines/priceSet/${PAID}`, transform: 'sum' } as const;

const ADDRESS_KEYS = {
  name: 'name',
  company: 'company',
  address1: 'address1',
  address2: 'address2',
  city: 'city',
  region: 'provinceCode',
  postal_code: 'zip',
  country: 'countryCodeV2',
  phone: 'phone',
};

function address(source: string) {
  const orNull = { keepIf: { empty: false } } as const;
  const keys = Object.entries(ADDRESS_KEYS).map(([key, path]) => [
    key,
    { source: path, transform: orNull },
  ]);
  return {
    source,
    transform: ['list', { pickObject: Object.fromEntries(keys) }, 'first'],
  } as const;
}

const PAYMENT_STATUSES = {
  PENDING: 'pending',
  AUTHORIZED: 'authorized',
  PARTIALLY_PAID: 'partially_paid',
  PAID: 'paid',
  PARTIALLY_REFUNDED: 'partially_refunded',
  REFUNDED: 'refunded',
  VOIDED: 'voided',
  EXPIRED: 'voided',
};

/** Where each value of an answer to `orders` goes. All amounts are in the shopper's currency. */
export const mapping = defineMapping({
  mappings: [
    { sequence: 100, type: 'RecordNode', source: ORDER, table: 'sales_header' },
    { sequence: 105, ...header, field: 'external_id', source: 'id', transform: ownId },
    { sequence: 110, ...header, field: 'no', source: 'name' },
    { sequence: 115, ...header, field: 'ordered_at', firstOf: ['processedAt', 'createdAt'] },
    {
      sequence: 120,
      ...header,
      field: 'status',
      firstOf: [
        { value: 'cancelled', filter: { source: 'cancelledAt', exists: true } },
        { value: 'closed', filter: { source: 'closedAt', exists: true } },
        { value: 'open' },
      ],
    },
    {
      sequence: 125,
      description: 'An order without any payment has no status',
      ...header,
      field: 'payment_status',
      source: 'displayFinancialStatus',
      transform: { valueTable: PAYMENT_STATUSES, otherwise: 'pending' },
      default: 'pending',
    },
    {
      sequence: 130,
      description: 'A status such as ON_HOLD does not say whether a part has shipped',
      ...header,
      field: 'fulfillment_status',
      firstOf: [
        { value: 'fulfilled', filter: { source: 'displayFulfillmentStatus', equals: 'FULFILLED' } },
        { value: 'partial', filter: { source: 'fulfillments/status', equals: 'SUCCESS' } },
        {
          value: 'partial',
          filter: { source: 'displayFulfillmentStatus', equals: 'PARTIALLY_FULFILLED' },
        },
        { value: 'unfulfilled' },
      ],
    },
    { sequence: 135, ...header, field: 'is_test', source: 'test' },
    { sequence: 140, ...header, field: 'currency', source: 'presentmentCurrencyCode' },
    { sequence: 145, ...header, field: 'prices_include_tax', source: 'taxesIncluded' },
    { sequence: 150, ...header, field: 'tax', source: `totalTaxSet/${PAID}` },
    { sequence: 155, ...header, field: 'total', source: `totalPriceSet/${PAID}`, required: true },
    { sequence: 160, ...header, field: 'refunded', source: `totalRefundedSet/${PAID}` },
    {
      sequence: 165,
      ...header,
      field: 'customer_name',
      firstOf: ['billingAddress/name', 'shippingAddress/name'],
    },
    { sequence: 170, ...header, field: 'email', source: 'email' },
    { sequence: 175, ...header, field: 'bill_to', ...address('billingAddress') },
    { sequence: 180, ...header, field: 'ship_to', ...address('shippingAddress') },
    { sequence: 185, ...header, field: 'external_updated_at', source: 'updatedAt' },
    { sequence: 200, ...attribute, key: 'current_total', ...money(`currentTotalPriceSet/${PAID}`) },
    { sequence: 205, ...attribute, key: 'shop_currency', source: 'currencyCode' },
    { sequence: 210, ...attribute, key: 'shop_total', ...money('totalPriceSet/shopMoney/amount') },
    {
      sequence: 215,
      ...attribute,
      key: 'fulfillment',
      source: 'displayFulfillmentStatus',
      transform: 'lower',
    },
    {
      sequence: 220,
      ...attribute,
      key: 'cancel_reason',
      source: 'cancelReason',
      transform: 'lower',
    },
    { sequence: 225, ...attribute, key: 'po_number', source: 'poNumber' },
    { sequence: 230, ...attribute, key: 'source', source: 'sourceName' },

    { sequence: 300, ...lineNode, source: LINE },
    { sequence: 305, ...goods, field: 'external_id', source: 'id', transform: ownId },
    {
      sequence: 310,
      description: 'Nothing marks a tip but its name',
      ...goods,
      field: 'type',
      firstOf: [
        { value: 'gift_card', filter: { source: 'isGiftCard', equals: true } },
        {
          value: 'tip',
          filter: {
            all: [
              { source: 'name', equals: 'Tip' },
              { source: 'variant/id', exists: false },
              { source: `${ORDER}/totalTipReceivedSet/${PAID}`, greaterThan: 0 },
            ],
          },
        },
        { value: 'item' },
      ],
    },
    {
      sequence: 315,
      description:
        'Once its variant is deleted a line looks like a custom one, so the stored id stays',
      ...goods,
      field: 'variant_id',
      source: 'variant/id',
      filter: { source: 'variant/id', exists: true },
      transform: ownId,
    },
    {
      sequence: 320,
      ...goods,
      field: 'sku',
      source: 'sku',
      transform: { keepIf: { empty: false } },
    },
    { sequence: 325, ...goods, field: 'description', source: 'name' },
    { sequence: 330, ...goods, field: 'quantity', source: 'quantity' },
    { sequence: 335, ...goods, field: 'current_quantity', source: 'currentQuantity' },
    { sequence: 340, ...goods, field: 'unit_price', source: `originalUnitPriceSet/${PAID}` },
    { sequence: 345, ...goods, field: 'discount', ...discount },
    { sequence: 350, ...goods, field: 'tax', ...tax },

    { sequence: 400, ...lineNode, source: `${ORDER}/shippingLines/nodes` },
    { sequence: 405, ...shipping, field: 'external_id', ...idOf('shipping', 'key') },
    { sequence: 410, ...shipping, field: 'type', value: 'shipping' },
    { sequence: 415, ...shipping, field: 'description', source: 'title' },
    {
      sequence: 420,
      ...shipping,
      field: 'current_quantity',
      value: 0,
      filter: { source: 'isRemoved', equals: true },
    },
    { sequence: 425, ...shipping, field: 'unit_price', source: `originalPriceSet/${PAID}` },
    { sequence: 430, ...shipping, field: 'discount', ...discount },
    { sequence: 435, ...shipping, field: 'tax', ...tax },

    {
      sequence: 500,
      description: 'Duties that are included in the prices are no line of their own',
      ...lineNode,
      source: `${LINE}/duties`,
      filter: { source: `${ORDER}/dutiesIncluded`, notEquals: true },
    },
    { sequence: 505, ...duty, field: 'external_id', ...idOf('duty') },
    { sequence: 510, ...duty, field: 'type', value: 'fee' },
    { sequence: 515, ...duty, field: 'description', template: 'Duty on {../name}' },
    { sequence: 520, ...duty, field: 'unit_price', source: `price/${PAID}` },
    { sequence: 525, ...duty, field: 'tax', ...tax },

    { sequence: 600, ...lineNode, source: `${ORDER}/additionalFees` },
    { sequence: 605, ...fee, field: 'external_id', ...idOf('fee') },
    { sequence: 610, ...fee, field: 'type', value: 'fee' },
    { sequence: 615, ...fee, field: 'description', source: 'name' },
    { sequence: 620, ...fee, field: 'unit_price', source: `price/${PAID}` },
    { sequence: 625, ...fee, field: 'tax', ...tax },

    {
      sequence: 700,
      description: 'A cancelled or failed shipment stays listed',
      type: 'RecordNode',
      source: `${SHIPMENT}/fulfillmentLineItems/nodes`,
      table: 'sales_line_fulfillment',
      parentSequence: 100,
      filter: { source: `${SHIPMENT}/status`, equals: 'SUCCESS' },
    },
    {
      sequence: 705,
      ...shipped,
      field: 'external_id',
      source: `${SHIPMENT}/id`,
      transform: ownId,
    },
    { sequence: 710, ...shipped, field: 'line_id', source: 'lineItem/id', transform: ownId },
    { sequence: 715, ...shipped, field: 'quantity', source: 'quantity' },
    { sequence: 720, ...shipped, field: 'location', source: `${SHIPMENT}/location/name` },
    {
      sequence: 725,
      ...shipped,
      field: 'tracking_number',
      source: `${SHIPMENT}/trackingInfo/number`,
      transform: [{ join: ', ' }, { keepIf: { empty: false } }],
    },
    { sequence: 730, ...shipped, field: 'shipped_at', source: `${SHIPMENT}/createdAt` },

    {
      sequence: 800,
      type: 'RecordNode',
      source: `${ORDER}/refunds`,
      table: 'sales_refund',
      parentSequence: 100,
    },
    { sequence: 805, ...refund, field: 'external_id', source: 'id', transform: ownId },
    { sequence: 810, ...refund, field: 'refunded_at', source: 'createdAt' },
    {
      sequence: 815,
      description: 'The money paid back. It is 0 for a refund that only took units off the order',
      ...refund,
      field: 'amount',
      source: `totalRefundedSet/${PAID}`,
    },
    {
      sequence: 820,
      description: 'The connector joins refundLineItems and refundShippingLines in refundedLines',
      ...refund,
      field: 'lines',
      source: 'refundedLines',
      transform: {
        pickObject: {
          line_id: {
            firstOf: [
              { source: 'lineItem/id', transform: ownId },
              idOf('shipping', 'shippingLine/key'),
            ],
          },
          quantity: 'quantity',
          amount: money(`subtotalSet/${PAID}`),
          tax: money(`totalTaxSet/${PAID}`),
        },
      },
    },
  ],
});
