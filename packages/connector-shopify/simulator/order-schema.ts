const PAGING = 'first: Int, after: String';

export const ORDER_CONNECTIONS = [
  'Order',
  'LineItem',
  'ShippingLine',
  'FulfillmentLineItem',
  'RefundLineItem',
  'RefundShippingLine',
];

/** The part of the Admin API that the orders stream touches, and a few fields for users' mappings. */
export const ORDER_SCHEMA = `
  extend type QueryRoot {
    order(id: ID!): Order
    orders(${PAGING}, query: String, sortKey: OrderSortKeys = PROCESSED_AT): OrderConnection!
    fulfillment(id: ID!): Fulfillment
    refund(id: ID!): Refund
  }
  enum OrderSortKeys { ID PROCESSED_AT UPDATED_AT }
  extend enum EventSubjectType { ORDER }
  extend enum CurrencyCode { BHD ISK KRW }

  type MoneyBag { shopMoney: MoneyV2!, presentmentMoney: MoneyV2! }
  type TaxLine { priceSet: MoneyBag! }
  type DiscountAllocation { allocatedAmountSet: MoneyBag! }

  type Order implements Node {
    id: ID!
    name: String!
    test: Boolean!
    note: String
    tags: [String!]!
    poNumber: String
    sourceName: String
    createdAt: DateTime!
    processedAt: DateTime!
    updatedAt: DateTime!
    closedAt: DateTime
    cancelledAt: DateTime
    cancelReason: OrderCancelReason
    displayFinancialStatus: OrderDisplayFinancialStatus
    displayFulfillmentStatus: OrderDisplayFulfillmentStatus!
    currencyCode: CurrencyCode!
    presentmentCurrencyCode: CurrencyCode!
    taxesIncluded: Boolean!
    dutiesIncluded: Boolean!
    totalPriceSet: MoneyBag!
    currentTotalPriceSet: MoneyBag!
    totalTaxSet: MoneyBag
    totalRefundedSet: MoneyBag!
    totalTipReceivedSet: MoneyBag!
    email: String
    billingAddress: MailingAddress
    shippingAddress: MailingAddress
    lineItems(${PAGING}): LineItemConnection!
    shippingLines(${PAGING}, includeRemovals: Boolean = false): ShippingLineConnection!
    additionalFees: [AdditionalFee!]!
    fulfillments(first: Int): [Fulfillment!]!
    refunds(first: Int): [Refund!]!
  }
  enum OrderCancelReason { CUSTOMER OTHER }
  enum OrderDisplayFinancialStatus {
    AUTHORIZED EXPIRED PAID PARTIALLY_PAID PARTIALLY_REFUNDED PENDING REFUNDED VOIDED
  }
  enum OrderDisplayFulfillmentStatus { FULFILLED ON_HOLD PARTIALLY_FULFILLED UNFULFILLED }

  type MailingAddress {
    name: String
    company: String
    address1: String
    address2: String
    city: String
    provinceCode: String
    zip: String
    countryCodeV2: CountryCode
    phone: String
  }
  enum CountryCode { AU BH CA DE FR GB IS JP KR KW NO US }

  type LineItem {
    id: ID!
    name: String!
    sku: String
    vendor: String
    quantity: Int!
    currentQuantity: Int!
    isGiftCard: Boolean!
    variant: ProductVariant
    originalUnitPriceSet: MoneyBag!
    discountAllocations: [DiscountAllocation!]!
    taxLines: [TaxLine!]!
    duties: [Duty!]!
  }
  type Duty { id: ID!, price: MoneyBag!, taxLines: [TaxLine!]! }
  type AdditionalFee { id: ID!, name: String!, price: MoneyBag!, taxLines: [TaxLine!]! }
  type ShippingLine {
    id: ID
    title: String!
    isRemoved: Boolean!
    originalPriceSet: MoneyBag!
    discountAllocations: [DiscountAllocation!]!
    taxLines: [TaxLine!]!
  }

  type Fulfillment {
    id: ID!
    status: FulfillmentStatus!
    createdAt: DateTime!
    updatedAt: DateTime!
    location: Location
    trackingInfo: [FulfillmentTrackingInfo!]!
    fulfillmentLineItems(${PAGING}): FulfillmentLineItemConnection!
  }
  enum FulfillmentStatus { CANCELLED SUCCESS }
  type FulfillmentTrackingInfo { number: String }
  type FulfillmentLineItem { quantity: Int, lineItem: LineItem! }

  type Refund {
    id: ID!
    createdAt: DateTime
    updatedAt: DateTime!
    totalRefundedSet: MoneyBag!
    refundLineItems(${PAGING}): RefundLineItemConnection!
    refundShippingLines(${PAGING}): RefundShippingLineConnection!
  }
  type RefundLineItem { quantity: Int!, lineItem: LineItem!, subtotalSet: MoneyBag!, totalTaxSet: MoneyBag! }
  type RefundShippingLine { shippingLine: ShippingLine!, subtotalAmountSet: MoneyBag!, taxAmountSet: MoneyBag! }
`;
