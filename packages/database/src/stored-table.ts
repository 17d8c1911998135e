import type { Field, Row, Table } from '@shelfsync/mapping';

export interface StoredField extends Field {
  /** The column's name, where it is not the field's. */
  readonly column?: string;
  /** What a new row holds when nothing is written to the field. */
  readonly initial?: boolean;
}

/** A table as the database keeps it. `R` is the type of its rows. */
export interface StoredTable<R = Row> extends Table {
  readonly fields: readonly StoredField[];
  readonly indexes?: readonly (readonly string[])[];
  /** Never set: it only carries the type. */
  readonly rowType?: R;
}

export function columnName(field: StoredField): string {
  return field.column ?? field.name;
}

export function fieldsNamed(table: StoredTable<unknown>, names: readonly string[]): StoredField[] {
  return names.map((name) => {
    const field = table.fields.find((candidate) => candidate.name === name);
    if (!field) throw new TypeError(`Table ${table.name} has no field ${name}.`);
    return field;
  });
}

/** The same table with its key and some other fields, to read no more than those. */
export function withFields<R, Name extends keyof R & string>(
  table: StoredTable<R>,
  names: readonly Name[],
): StoredTable<Pick<R, Name>> {
  const wanted = new Set<string>([...table.key, ...names]);
  return { ...table, fields: table.fields.filter(({ name }) => wanted.has(name)) };
}

/** The values of some fields as one string, to key a Map with. No value holds a NUL. */
export function keyOf(names: readonly string[], row: object): string {
  let key = '';
  for (const name of names) key += `${(row as Row)[name]}\0`;
  return key;
}
