export * from './item-tables.ts';
