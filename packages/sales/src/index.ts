export { type ErasedOrder, eraseShopper, type Shopper } from './erasure.ts';
export { placesOf } from './money.ts';
export { salesRules } from './rules.ts';
export {
  findOrder,
  type ListedOrder,
  lacksItem,
  listOrders,
  listUnlinkedLines,
  type StoredOrder,
  type UnlinkedLine,
} from './search.ts';
