export {
  type ConformanceCheck,
  ConformanceError,
  type ConformanceOptions,
  type ConformanceReport,
  checkConformance,
} from '@shelfsync/testkit';
export {
  type Exchange,
  type Recording,
  RecordingError,
  type Replayed,
  type ReplayOptions,
  readRecording,
  replay,
} from '@shelfsync/testkit/recording';
export {
  type BigCommerceOptions,
  type Call,
  type Catalogue,
  type Fault,
  type Product,
  type ProductInput,
  type ShopifyOptions,
  type Simulator,
  simulatedProducts,
  startBigCommerce,
  startShopify,
  type Variant,
  type VariantInput,
} from '@shelfsync/testkit/simulators';
