import type { Table } from '@shelfsync/mapping';
import { systemTable } from './declare.ts';

export const formatTable = systemTable<{ version: number }>('format', ['version'], {
  version: 'integer',
});

/** Every table that a mapping has declared, with every field that it ever had. */
export const declarationTable = systemTable<{ name: string; definition: Table }>(
  'table',
  ['name'],
  {
    name: 'text',
    definition: 'json',
  },
);
