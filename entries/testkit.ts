export {
  type BigCommerceOptions,
  startBigCommerce,
} from '@shelfsync/connector-bigcommerce/simulator';
export { type ShopifyOptions, startShopify } from '@shelfsync/connector-shopify/simulator';
export {
  type ConformanceCheck,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
} from '@shelfsync/testkit';
export {
  type Exchange,
  type Recording,
  RecordingError,
  type Replayed,
  type ReplayOptions,
  readRecording,
} from '@shelfsync/testkit/recording';
export {
  type Call,
  type Catalogue,
  type Fault,
  type Product,
  type ProductInput,
  type Simulator,
  simulatedProducts,
  type Variant,
  type VariantInput,
} from '@shelfsync/testkit/simulators';
export { checkConformance, replay } from './replay/index.ts';
