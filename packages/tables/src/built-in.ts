import type { Json, Table } from '@shelfsync/mapping';
import { ASSIGNED_FIELDS, ITEM_TABLES, isBuiltIn } from './item-tables.ts';
import { STREAM_TABLES } from './stream-tables.ts';

const ALL = [...ITEM_TABLES, ...STREAM_TABLES];

export type BuiltInTables = { readonly [T in (typeof ALL)[number] as T['name']]: T };

/** Every built-in table by its name, with a type that knows its fields. */
export const BUILT_IN_TABLES = Object.fromEntries(
  ALL.map((table) => [table.name, withDefaults(table)]),
) as BuiltInTables;

/** A table with the column defaults that a sync gives it: a new item or variant is not blocked. */
export function withDefaults<T extends Table>(table: T): T {
  if (!isBuiltIn(table) || !(table.name in ASSIGNED_FIELDS)) return table;
  const fields = table.fields.map((field) =>
    field.type === 'boolean' && field.name.endsWith('blocked')
      ? { ...field, initial: false }
      : field,
  );
  return { ...table, fields };
}

interface Values {
  code: string;
  text: string;
  /** Text when a number cannot hold all its digits. */
  integer: number | string;
  decimal: number | string;
  boolean: boolean;
  date: string;
  datetime: string;
  json: Json;
}

/** A row of a built-in table, so that the compiler checks each field that a query names. */
export type RowOf<Name extends keyof BuiltInTables> = {
  [F in BuiltInTables[Name]['fields'][number] as F['name']]:
    | Values[F['type']]
    | (F['name'] extends BuiltInTables[Name]['key'][number] ? never : null);
};
