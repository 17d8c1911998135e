import { buildSchema, type GraphQLSchema } from 'graphql';
import { ORDER_CONNECTIONS, ORDER_SCHEMA } from './order-schema.ts';
import { STOCK_CONNECTIONS, STOCK_SCHEMA } from './stock-schema.ts';
import { WEBHOOK_CONNECTIONS, WEBHOOK_SCHEMA } from './webhook-schema.ts';

export const API_VERSION = '2026-07';

const PAGING = 'first: Int, after: String';

function connectionTypes(node: string): string {
  return `
    type ${node}Connection { edges: [${node}Edge!]!, nodes: [${node}!]!, pageInfo: PageInfo! }
    type ${node}Edge { cursor: String!, node: ${node}! }`;
}

const SOURCE = `
  schema { query: QueryRoot, mutation: Mutation }

  scalar DateTime
  scalar Decimal
  scalar HTML
  scalar Money
  scalar URL
  scalar UnsignedInt64

  type QueryRoot {
    shop: Shop!
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    product(id: ID!): Product
    products(${PAGING}, query: String, sortKey: ProductSortKeys = ID): ProductConnection!
    productsCount(query: String, limit: Int = 10000): Count
    productVariants(
      ${PAGING}, query: String, sortKey: ProductVariantSortKeys = ID
    ): ProductVariantConnection!
    events(${PAGING}, query: String, sortKey: EventSortKeys = ID): EventConnection
    bulkOperation(id: ID!): BulkOperation
  }

  type Mutation {
    bulkOperationRunQuery(query: String!, groupObjects: Boolean! = false): BulkOperationRunQueryPayload
    bulkOperationCancel(id: ID!): BulkOperationCancelPayload
    stagedUploadsCreate(input: [StagedUploadInput!]!): StagedUploadsCreatePayload
    productUpdate(product: ProductUpdateInput, media: [CreateMediaInput!]): ProductUpdatePayload
  }

  interface Node { id: ID! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Count { count: Int!, precision: CountPrecision! }
  enum CountPrecision { AT_LEAST EXACT }
  type UserError { field: [String!], message: String! }
  ${['Product', 'ProductVariant', 'Media', 'Metafield', 'Collection', 'Event'].map(connectionTypes).join('')}

  type Shop { id: ID!, name: String!, myshopifyDomain: String!, currencyCode: CurrencyCode!, taxesIncluded: Boolean! }
  enum CurrencyCode { AUD CAD CHF DKK EUR GBP INR JPY KWD NOK NZD SEK USD }

  type Product implements Node {
    id: ID!
    handle: String!
    title: String!
    descriptionHtml: HTML!
    vendor: String!
    productType: String!
    tags: [String!]!
    status: ProductStatus!
    updatedAt: DateTime!
    createdAt: DateTime!
    hasOnlyDefaultVariant: Boolean!
    collections(${PAGING}): CollectionConnection!
    featuredMedia: Media
    variants(${PAGING}, sortKey: ProductVariantSortKeys = POSITION): ProductVariantConnection!
    media(${PAGING}, sortKey: ProductMediaSortKeys = POSITION): MediaConnection!
    metafields(${PAGING}): MetafieldConnection!
  }
  enum ProductStatus { ACTIVE ARCHIVED DRAFT UNLISTED }
  enum ProductSortKeys { ID UPDATED_AT }

  type ProductVariant {
    id: ID!
    title: String!
    sku: String
    barcode: String
    position: Int!
    price: Money!
    compareAtPrice: Money
    inventoryQuantity: Int
    availableForSale: Boolean!
    updatedAt: DateTime!
    selectedOptions: [SelectedOption!]!
    inventoryItem: InventoryItem!
    metafield(namespace: String, key: String!): Metafield
    metafields(${PAGING}): MetafieldConnection!
    product: Product!
  }
  enum ProductVariantSortKeys { ID POSITION }
  type SelectedOption { name: String!, value: String! }
  type InventoryItem { id: ID!, harmonizedSystemCode: String, tracked: Boolean!, unitCost: MoneyV2, measurement: InventoryItemMeasurement! }
  type MoneyV2 { amount: Decimal!, currencyCode: CurrencyCode! }
  type InventoryItemMeasurement { weight: Weight }
  type Weight { value: Float!, unit: WeightUnit! }
  enum WeightUnit { GRAMS KILOGRAMS OUNCES POUNDS }

  interface Media {
    id: ID!
    alt: String
    mediaContentType: MediaContentType!
    status: MediaStatus!
    mediaErrors: [MediaError!]!
  }
  type MediaImage implements Media {
    id: ID!
    alt: String
    mediaContentType: MediaContentType!
    status: MediaStatus!
    mediaErrors: [MediaError!]!
    image: Image
  }
  type Image { url: URL! }
  type MediaError { message: String! }
  enum MediaContentType { EXTERNAL_VIDEO IMAGE MODEL_3D VIDEO }
  enum MediaStatus { FAILED PROCESSING READY UPLOADED }
  enum ProductMediaSortKeys { ID POSITION }

  type Collection { id: ID!, title: String! }
  type Metafield { id: ID!, namespace: String!, key: String!, type: String!, value: String! }

  interface Event { id: ID!, action: String!, createdAt: DateTime! }
  type BasicEvent implements Event {
    id: ID!
    action: String!
    createdAt: DateTime!
    subjectId: ID!
    subjectType: EventSubjectType!
  }
  enum EventSubjectType { PRODUCT }
  enum EventSortKeys { CREATED_AT ID }

  type BulkOperation implements Node {
    id: ID!
    status: BulkOperationStatus!
    errorCode: BulkOperationErrorCode
    objectCount: UnsignedInt64!
    rootObjectCount: UnsignedInt64!
    url: URL
    partialDataUrl: URL
  }
  enum BulkOperationStatus { CANCELED CANCELING COMPLETED CREATED EXPIRED FAILED RUNNING }
  enum BulkOperationErrorCode { ACCESS_DENIED INTERNAL_SERVER_ERROR TIMEOUT }
  type BulkOperationRunQueryPayload {
    bulkOperation: BulkOperation
    userErrors: [BulkOperationUserError!]!
  }
  type BulkOperationCancelPayload { userErrors: [UserError!]! }
  type BulkOperationUserError { code: BulkOperationUserErrorCode, field: [String!], message: String! }
  enum BulkOperationUserErrorCode { INVALID LIMIT_REACHED OPERATION_IN_PROGRESS }

  input StagedUploadInput {
    resource: StagedUploadTargetGenerateUploadResource!
    filename: String!
    mimeType: String!
    fileSize: UnsignedInt64
    httpMethod: StagedUploadHttpMethodType = PUT
  }
  enum StagedUploadTargetGenerateUploadResource { FILE IMAGE }
  enum StagedUploadHttpMethodType { POST PUT }
  type StagedUploadsCreatePayload { stagedTargets: [StagedMediaUploadTarget!], userErrors: [UserError!]! }
  type StagedMediaUploadTarget { url: URL, resourceUrl: URL, parameters: [StagedUploadParameter!]! }
  type StagedUploadParameter { name: String!, value: String! }

  input ProductUpdateInput { id: ID }
  input CreateMediaInput { originalSource: String!, mediaContentType: MediaContentType!, alt: String }
  type ProductUpdatePayload { product: Product, userErrors: [UserError!]! }
`;

/** The part of the Admin API that a sync touches. */
export function adminSchema(): GraphQLSchema {
  const connections = [...STOCK_CONNECTIONS, ...ORDER_CONNECTIONS, ...WEBHOOK_CONNECTIONS].map(
    connectionTypes,
  );
  return buildSchema(
    [SOURCE, STOCK_SCHEMA, ORDER_SCHEMA, WEBHOOK_SCHEMA, ...connections].join('\n'),
  );
}
