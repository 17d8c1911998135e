import type { SQL } from 'drizzle-orm/sql';
import { column } from './dialects/dialect.ts';
import type { StoredTable } from './stored-table.ts';

/** A table's columns for drizzle's operators, under names that the compiler checks. */
export function columnsOf<R>({
  fields,
}: StoredTable<R>): Readonly<{ [Name in keyof R]: SQL<R[Name]> }> {
  const entries = fields.map((field) => [field.name, column(field)]);
  return Object.fromEntries(entries);
}
