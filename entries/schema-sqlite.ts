// The built-in tables, for drizzle on SQLite.
import { sqliteTableOf } from '@shelfsync/database/drizzle/sqlite';
import { BUILT_IN_TABLES } from '@shelfsync/tables';

export const item = sqliteTableOf(BUILT_IN_TABLES.item);
export const itemExtension = sqliteTableOf(BUILT_IN_TABLES.item_extension);
export const itemVariant = sqliteTableOf(BUILT_IN_TABLES.item_variant);
export const itemVariantExtension = sqliteTableOf(BUILT_IN_TABLES.item_variant_extension);
export const itemStock = sqliteTableOf(BUILT_IN_TABLES.item_stock);
export const salesHeader = sqliteTableOf(BUILT_IN_TABLES.sales_header);
export const salesLine = sqliteTableOf(BUILT_IN_TABLES.sales_line);
export const salesLineFulfillment = sqliteTableOf(BUILT_IN_TABLES.sales_line_fulfillment);
export const salesRefund = sqliteTableOf(BUILT_IN_TABLES.sales_refund);
