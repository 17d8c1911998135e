export * from './built-in.ts';
export * from './item-tables.ts';
export * from './sales-tables.ts';
export * from './stock-table.ts';
export * from './stream-tables.ts';
