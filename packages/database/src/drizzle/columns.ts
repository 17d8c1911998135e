// How a declared field looks to drizzle. The built tables and the printed ones both come from here.
import type { Field, FieldType, Json, Table } from '@shelfsync/mapping';
import type { StoredTable } from '../stored-table.ts';

export type DrizzleDialect = 'sqlite' | 'pg';

/** The function of drizzle that makes the column, and its options. */
const BUILDERS = {
  sqlite: {
    code: ['text'],
    text: ['text'],
    integer: ['integer'],
    decimal: ['numeric', { mode: 'number' }],
    boolean: ['integer', { mode: 'boolean' }],
    date: ['text'],
    datetime: ['text'],
    json: ['text', { mode: 'json' }],
  },
  pg: {
    code: ['text'],
    text: ['text'],
    integer: ['bigint', { mode: 'number' }],
    decimal: ['numeric', { mode: 'number' }],
    boolean: ['boolean'],
    date: ['date'],
    datetime: ['timestamp', { withTimezone: true }],
    json: ['jsonb'],
  },
} as const satisfies Record<DrizzleDialect, Record<FieldType, readonly [string, object?]>>;

export type BuilderName<D extends DrizzleDialect> = (typeof BUILDERS)[D][FieldType][0];

export interface ColumnPlan<D extends DrizzleDialect> {
  readonly name: string;
  readonly property: string;
  readonly builder: BuilderName<D>;
  readonly options: object | undefined;
  readonly isKey: boolean;
  readonly initial: boolean | undefined;
}

export function planColumns<D extends DrizzleDialect>(
  dialect: D,
  { fields, key }: StoredTable,
): { columns: ColumnPlan<D>[]; key: string[] } {
  const propertyOf = identifiersOf(fields.map(({ name }) => name));
  const columns = fields.map(({ name, type, initial }) => {
    const [builder, options]: readonly [string, object?] = BUILDERS[dialect][type];
    const isKey = key.includes(name);
    return {
      name,
      property: propertyOf(name),
      builder: builder as BuilderName<D>,
      options,
      isKey,
      initial,
    };
  });
  return { columns, key: key.map(propertyOf) };
}

/** Camel case, except for names that it would make alike, such as `line_1` and `line1`. */
export function identifiersOf(names: readonly string[]): (name: string) => string {
  const camelCase = (name: string) =>
    name.replace(/_(.)/g, (_, next: string) => next.toUpperCase());
  return (name) =>
    names.some((other) => other !== name && camelCase(other) === camelCase(name))
      ? name
      : camelCase(name);
}

/** What `build` uses of a column builder of drizzle. */
interface Builder {
  notNull(): Builder;
  default(value: boolean): Builder;
}

/** The types of a table's columns come from its declaration, so none is checked here. */
export function buildColumns<D extends DrizzleDialect>(
  core: Record<BuilderName<D>, unknown>,
  plans: readonly ColumnPlan<D>[],
): Record<string, unknown> {
  const entries = plans.map(({ name, property, builder, options, isKey, initial }) => {
    const column = (core[builder] as (name: string, options?: object) => Builder)(name, options);
    if (isKey) return [property, column.notNull()];
    return [property, initial === undefined ? column : column.default(initial)];
  });
  return Object.fromEntries(entries);
}

export type CamelCase<Name extends string> = Name extends `${infer Head}_${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Name;

/** What drizzle knows of a column at compile time. */
export interface ColumnConfig<T extends Table, F extends Field, Time> {
  name: F['name'];
  tableName: T['name'];
  dataType: 'custom';
  columnType: string;
  data: {
    code: string;
    text: string;
    integer: number;
    decimal: number;
    boolean: boolean;
    date: string;
    datetime: Time;
    json: Json;
  }[F['type']];
  driverParam: unknown;
  notNull: F['name'] extends T['key'][number] ? true : false;
  hasDefault: false;
  isPrimaryKey: false;
  isAutoincrement: false;
  hasRuntimeDefault: false;
  enumValues: undefined;
  baseColumn: never;
  identity: undefined;
  generated: undefined;
}
