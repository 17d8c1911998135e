export { ITEM_ORDERS, type ItemFilter, type ItemOrder } from './catalogue.ts';
export * from './find-item.ts';
export { handOverItems } from './hand-over.ts';
export * from './item-list.ts';
export { linkProduct } from './link.ts';
export type { ProductEntry } from './product.ts';
export { type ItemOptions, itemRules } from './rules.ts';
export * from './stored-tables.ts';
export * from './variant-links.ts';
