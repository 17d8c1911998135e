// What is asked of the store. The mapping says where each value goes.
import type { Context } from '@shelfsync/connector-kit';
import { type Fit, PAGE_INFO } from '../graphql.ts';
import { MappedFields } from '../mapped-fields/index.ts';
import { PERSONAL_FIELDS } from '../protected-fields.ts';

/** What the shopper paid. `shopMoney` is converted from it, and can miss the payment by cents. */
const PAID = '{ presentmentMoney { amount } }';
const TAX_LINES = `taxLines { priceSet ${PAID} }`;
/** The totals on a line leave out its share of a discount on the whole order. These do not. */
const DISCOUNTS = `discountAllocations { allocatedAmountSet ${PAID} }`;
const ADDRESS = '{ name company address1 address2 city provinceCode zip countryCodeV2 phone }';

export interface List {
  /** The query that finds the list's owner by id. */
  readonly owner: 'order' | 'fulfillment' | 'refund';
  /** How many come with the order. Each query must wait for room for all that it could bring. */
  readonly first: number;
  readonly filter?: string;
  readonly fields: string;
}

export const LISTS = {
  /** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/LineItem */
  lineItems: {
    owner: 'order',
    first: 20,
    fields: `id name sku quantity currentQuantity isGiftCard variant { id }
      originalUnitPriceSet ${PAID} ${DISCOUNTS} ${TAX_LINES}
      duties { id price ${PAID} ${TAX_LINES} }`,
  },
  /** https://shopify.dev/docs/api/admin-graphql/2026-07/objects/ShippingLine */
  shippingLines: {
    owner: 'order',
    first: 2,
    filter: 'includeRemovals: true',
    fields: `id title isRemoved originalPriceSet ${PAID} ${DISCOUNTS} ${TAX_LINES}`,
  },
  fulfillmentLineItems: { owner: 'fulfillment', first: 20, fields: 'quantity lineItem { id }' },
  refundLineItems: {
    owner: 'refund',
    first: 4,
    fields: `quantity lineItem { id } subtotalSet ${PAID} totalTaxSet ${PAID}`,
  },
  refundShippingLines: {
    owner: 'refund',
    first: 2,
    fields: `shippingLine { id } subtotalAmountSet ${PAID} taxAmountSet ${PAID}`,
  },
} as const satisfies Record<string, List>;

export type ListName = keyof typeof LISTS;
const LIST_NAMES = Object.keys(LISTS) as ListName[];

export const FIRST_PAGES = LIST_NAMES.map((name) => `$${name}: Int!`).join(', ');

export function firstPages(fit: Fit): Record<string, number> {
  return Object.fromEntries(LIST_NAMES.map((name) => [name, fit(LISTS[name].first)]));
}

function listSelection(name: ListName, paging = `first: $${name}`): string {
  const { filter, fields }: List = LISTS[name];
  return `${name}(${paging}${filter ? `, ${filter}` : ''}) { ${PAGE_INFO} nodes { ${fields} } }`;
}

/**
 * https://shopify.dev/docs/api/admin-graphql/2026-07/objects/Order
 *
 * `fulfillments` and `refunds` are plain lists, which a `first` would cut short without saying so.
 */
function orderSelection(personalData: boolean): string {
  return `id name test poNumber sourceName
    createdAt processedAt updatedAt closedAt cancelledAt cancelReason
    displayFinancialStatus displayFulfillmentStatus
    currencyCode presentmentCurrencyCode taxesIncluded dutiesIncluded
    totalPriceSet { presentmentMoney { amount } shopMoney { amount } }
    currentTotalPriceSet ${PAID} totalTaxSet ${PAID} totalRefundedSet ${PAID} totalTipReceivedSet ${PAID}
    ${personalData ? `email billingAddress ${ADDRESS} shippingAddress ${ADDRESS}` : ''}
    ${listSelection('lineItems')}
    ${listSelection('shippingLines')}
    additionalFees { id name price ${PAID} ${TAX_LINES} }
    fulfillments {
      id status createdAt location { name } trackingInfo { number }
      ${listSelection('fulfillmentLineItems')}
    }
    refunds {
      id createdAt totalRefundedSet ${PAID}
      ${listSelection('refundLineItems')}
      ${listSelection('refundShippingLines')}
    }`;
}

/** The selections of the stream's queries, each with the fields that its mapping adds. */
export function selectionsOf(context: Context) {
  const personalData = context.stream?.personalData ?? true;
  const selection = orderSelection(personalData);
  const fields = new MappedFields(context, {
    list: 'orders',
    selection,
    types: { '': 'Order', lineItems: 'LineItem' },
    neverAsked: [
      'shippingLines/key',
      'refunds/refundedLines',
      ...(personalData ? [] : PERSONAL_FIELDS),
    ],
  });
  return {
    fields,
    order: fields.select(selection),
    restOf(name: ListName): string {
      const { owner } = LISTS[name];
      const path = owner === 'order' ? [] : [`${owner}s`];
      const list = listSelection(name, 'first: $first, after: $after');
      return fields.select(`id updatedAt ${list}`, ...path);
    },
  };
}
