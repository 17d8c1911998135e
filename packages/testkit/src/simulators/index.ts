// The demo loads this file, so nothing here may load nock or vitest.

export { renderProductPage as renderBigCommercePage } from './bigcommerce/pages.ts';
export { renderProduct as renderBigCommerceProduct } from './bigcommerce/render.ts';
export type { BigCommerceOptions } from './bigcommerce/routes.ts';
export { startBigCommerce } from './bigcommerce/simulator.ts';
export { createCatalogue, hasOptions } from './catalogue.ts';
export { compareIds } from './ids.ts';
export { type Random, seededRandom } from './random.ts';
export { jsonReply, type Reply, serveStore } from './server.ts';
export { type ShopifyOptions, startShopify } from './shopify/index.ts';
export { simulatedProducts } from './simulated-products.ts';
export type * from './store.ts';
