export type { ProductEntry } from './product.ts';
export { itemRules } from './rules.ts';
export * from './search.ts';
