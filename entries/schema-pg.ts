// The built-in tables, for drizzle on PostgreSQL.
import { pgTableOf } from '@shelfsync/database/drizzle/pg';
import { BUILT_IN_TABLES } from '@shelfsync/tables';

export const item = pgTableOf(BUILT_IN_TABLES.item);
export const itemExtension = pgTableOf(BUILT_IN_TABLES.item_extension);
export const itemVariant = pgTableOf(BUILT_IN_TABLES.item_variant);
export const itemVariantExtension = pgTableOf(BUILT_IN_TABLES.item_variant_extension);
export const itemStock = pgTableOf(BUILT_IN_TABLES.item_stock);
export const salesHeader = pgTableOf(BUILT_IN_TABLES.sales_header);
export const salesLine = pgTableOf(BUILT_IN_TABLES.sales_line);
export const salesLineFulfillment = pgTableOf(BUILT_IN_TABLES.sales_line_fulfillment);
export const salesRefund = pgTableOf(BUILT_IN_TABLES.sales_refund);
