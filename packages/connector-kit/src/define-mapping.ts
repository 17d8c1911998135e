import { createDefineMapping, type DefineMapping } from '@shelfsync/mapping';
import { ITEM_TABLES, STREAM_TABLES } from '@shelfsync/tables';

const TABLES = [...ITEM_TABLES, ...STREAM_TABLES] as const;

/** Has the compiler check each row against the built-in tables, and against the mapping's own. */
export const defineMapping: DefineMapping<(typeof TABLES)[number]> = createDefineMapping(TABLES);
