import type { FieldType } from '@shelfsync/mapping';
import type { StoredTable } from '../stored-table.ts';

/** A table whose rows are typed in camel case, and whose columns are named in snake case. */
export function systemTable<R>(
  name: string,
  key: (keyof R & string)[],
  types: Record<keyof R, FieldType | [type: FieldType, column: string]>,
  indexes: (keyof R & string)[][] = [],
): StoredTable<R> {
  const fields = Object.entries<FieldType | [FieldType, string]>(types).map(([field, spec], at) => {
    const [type, column] = typeof spec === 'string' ? [spec, snakeCase(field)] : spec;
    return { no: at + 1, name: field, type, column };
  });
  return { no: 0, name: `shelfsync_${name}`, key, fields, indexes };
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
