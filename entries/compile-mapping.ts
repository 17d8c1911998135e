import { compileItemMapping, extendedFinder, type ItemMappingOptions } from '@shelfsync/commerce';
import { bigcommerce } from '@shelfsync/connector-bigcommerce';
import { shopify } from '@shelfsync/connector-shopify';
import woocommerce from '@shelfsync/connector-woocommerce';
import type { Mapping, MappingSource } from '@shelfsync/mapping';

export interface CompileOptions extends Omit<ItemMappingOptions, 'findExtended'> {}

/** Checks a mapping and makes it ready to run. Throws a `MappingError` with all its errors. */
export function compileMapping(source: MappingSource, options: CompileOptions = {}): Mapping {
  const findExtended = extendedFinder({ connectors: [bigcommerce, shopify, woocommerce] });
  return compileItemMapping(source, { ...options, findExtended });
}
