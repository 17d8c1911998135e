export { type ErasedOrder, eraseShopper, type Shopper } from './erasure.ts';
export { placesOf } from './money.ts';
export { salesRules } from './rules.ts';
