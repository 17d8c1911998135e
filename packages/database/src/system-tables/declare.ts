import type { FieldType } from '@shelfsync/mapping';
import type { StoredTable } from '../stored-table.ts';

/** A table whose rows are typed in camel case, and whose columns are named in snake case. */
export function systemTable<R>(
  name: string,
  key: (keyof R & string)[],
  types: Record<keyof R, FieldType>,
  indexes: (keyof R & string)[][] = [],
): StoredTable<R> {
  const fields = Object.entries<FieldType>(types).map(([field, type], at) => ({
    no: at + 1,
    name: field,
    type,
    column: field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  }));
  return { no: 0, name: `shelfsync_${name}`, key, fields, indexes };
}
