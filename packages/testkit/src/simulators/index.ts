// The demo loads this file, so nothing here may load nock or vitest.

export { createCatalogue, hasOptions } from './catalogue.ts';
export type { Edit } from './edits.ts';
export { compareIds, indexAfter } from './ids.ts';
export { Inventory, type Level, type StockSimulator } from './inventory.ts';
export type * from './order.ts';
export { createOrderBook, simulatedShopper } from './order-book.ts';
export * from './order-totals.ts';
export { type Random, seededRandom } from './random.ts';
export { changeOrderAtRandom, randomOrder } from './random-orders.ts';
export { jsonReply, type Reply, serveStore } from './server.ts';
export { simulatedProducts } from './simulated-products.ts';
export type * from './store.ts';
export * from './webhooks.ts';
