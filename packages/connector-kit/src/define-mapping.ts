import { createDefineMapping, type DefineMapping } from '@shelfsync/mapping';
import { ITEM_TABLES } from '@shelfsync/tables';

/** Has the compiler check each row against the item tables, and against the mapping's own. */
export const defineMapping: DefineMapping<(typeof ITEM_TABLES)[number]> =
  createDefineMapping(ITEM_TABLES);
