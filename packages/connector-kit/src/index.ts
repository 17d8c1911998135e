// All that a connector may import. Nothing here loads database code.
export {
  type Allowance,
  type Api,
  type ApiFunction,
  type ApiResponse,
  type Auth,
  BODY_FORMATS,
  type Client,
  type Clock,
  durationSchema,
  HttpError,
  type Inputs,
  isSecretName,
  METHODS,
  paramsOf,
  type Query,
  SCOPES,
  type Source,
  urlSchema,
  VALUE_TYPES,
  type Variable,
  type Verdict,
  withParams,
} from '@shelfsync/http';
export type { Json, MappingDefinition } from '@shelfsync/mapping';
export { z } from 'zod';
export { batchesOf, byIds } from './by-ids.ts';
export type * from './context.ts';
export * from './contract.ts';
export { defineMapping } from './define-mapping.ts';
export * from './image-file.ts';
export { inParallel } from './in-parallel.ts';
export type { Listing } from './listing.ts';
export { optionalPart } from './optional-part.ts';
export { orderAddress } from './order-address.ts';
export { PageSizer } from './page-sizer.ts';
export { allRecords, pages } from './paging.ts';
export { firstPosition, type Paging, PagingError, pagingParams } from './paging-styles.ts';
export { valueAt } from './record-list.ts';
export { stockId, variantsOfStock } from './stock-ids.ts';
export * from './webhook-delivery.ts';
export type * from './webhooks.ts';
