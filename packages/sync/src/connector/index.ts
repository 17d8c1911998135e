// All that a connector may import. Nothing here loads database code.
export {
  type Allowance,
  type Api,
  type ApiFunction,
  type ApiResponse,
  type Auth,
  type Client,
  type Clock,
  durationSchema,
  HttpError,
  type Inputs,
  type Query,
  urlSchema,
  type Variable,
  type Verdict,
} from '@shelfsync/http';
export { z } from 'zod';
export * from './contract.ts';
export * from './image-file.ts';
export { allRecords, type Listing, pages } from './paging.ts';
export { type Paging, PagingError } from './paging-styles.ts';
