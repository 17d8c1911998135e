import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_CODE_LENGTH, DEFAULT_SCALE, type Field } from '@shelfsync/mapping';
import { type SQL, sql } from 'drizzle-orm/sql';
import { addColumn, additions } from './ddl.ts';
import { column, identifier } from './dialects/dialect.ts';
import { DatabaseError } from './errors.ts';
import { misfitsOf } from './existing-table.ts';
import type { Reader, Transaction } from './rows.ts';
import type { StoredField, StoredTable } from './stored-table.ts';
import { declarationTable } from './system-tables/index.ts';

/** Tables by name, each with every field that any mapping has declared for it. */
export type TablesByName = ReadonlyMap<string, StoredTable>;

interface Plan {
  readonly tables: TablesByName;
  readonly changed: readonly StoredTable[];
  readonly statements: readonly SQL[];
}

/** The tables as far as they exist now, whatever was dropped by hand. */
export async function readTables(reader: Reader): Promise<TablesByName> {
  const known = new Map<string, StoredTable>();
  for (const { name, definition } of await reader.find(declarationTable)) {
    const columns = await reader.columns(name);
    const fields = definition.fields.filter((field) => columns.has(field.name));
    if (columns.size > 0) known.set(name, { ...definition, fields });
  }
  return known;
}

/** Creates tables and adds fields. Columns that no declaration names are left alone. */
export async function ensureTables(
  transaction: Transaction,
  tables: readonly StoredTable[],
): Promise<TablesByName> {
  const { tables: known, changed, statements } = await planTables(transaction, tables);
  for (const statement of statements) await transaction.execute(statement);
  const definitions = changed.map((definition) => ({ name: definition.name, definition }));
  await transaction.upsert(declarationTable, definitions);
  return known;
}

/** Works out what `ensureTables` would do, and refuses whatever would lose data. */
export async function planTables(reader: Reader, tables: readonly StoredTable[]): Promise<Plan> {
  const known = new Map(await readTables(reader));
  const changed: StoredTable[] = [];
  const statements: SQL[] = [];
  const refusals: string[] = [];

  for (const declared of tables) {
    const before = known.get(declared.name);
    const columns = await reader.columns(declared.name);
    const kept = before?.fields.filter((old) => !fieldOf(declared, old)) ?? [];
    const table = withIndexes({ ...declared, fields: [...declared.fields, ...kept] });

    const refusal = refuseKey(table, before, columns);
    // A field whose type is about to change is measured as it was.
    const asItIs = {
      ...table,
      fields: table.fields.map((field) => (before && fieldOf(before, field)) ?? field),
    };
    refusals.push(...(refusal ? [refusal] : await misfitsOf(reader, asItIs)));
    for (const old of before?.fields ?? []) {
      const outcome = await changeField(reader, table, old, fieldOf(table, old) ?? old);
      if (typeof outcome === 'string') refusals.push(`${table.name}.${old.name} ${outcome}`);
      else statements.push(...outcome);
    }
    statements.push(...additions(reader.dialect, table, columns));
    if (!isDeepStrictEqual(JSON.parse(JSON.stringify(table)), before)) changed.push(table);
    known.set(table.name, table);
  }

  if (refusals.length > 0) {
    const list = refusals.map((refusal) => `\n  ${refusal}`).join('');
    throw new DatabaseError(
      'DATABASE_SCHEMA',
      `The tables cannot hold what the mapping or profile asks, or would lose data, so nothing was changed:${list}`,
    );
  }
  return { tables: known, changed, statements };
}

function fieldOf(table: StoredTable, { name }: Field): StoredField | undefined {
  return table.fields.find((field) => field.name === name);
}

/** Rows are looked up by their parent, so the first relation is indexed unless the key serves. */
function withIndexes(table: StoredTable): StoredTable {
  const related = table.fields.find((field) => field.relation)?.name;
  const byParent = related && related !== table.key[0] ? [[related]] : [];
  return { ...table, indexes: [...byParent, ...(table.indexes ?? [])] };
}

function refuseKey(
  { name, key }: StoredTable,
  before: StoredTable | undefined,
  columns: ReadonlySet<string>,
): string | undefined {
  const advice = 'Give the table a new name and number, or drop the old one.';
  if (before && !isDeepStrictEqual(before.key.toSorted(), key.toSorted())) {
    return `${name} has the key (${before.key.join(', ')}), which cannot become (${key.join(', ')}). ${advice}`;
  }
  const missing = key.find((field) => !columns.has(field));
  if (columns.size === 0 || !missing) return undefined;
  return `${name} already exists, without the key column ${missing}. ${advice}`;
}

/** The statements that take a field from one declaration to another, or why none can. */
async function changeField(
  reader: Reader,
  table: StoredTable,
  old: StoredField,
  field: StoredField,
): Promise<SQL[] | string> {
  const { dialect } = reader;
  const name = column(field);
  const count = (having: SQL) => reader.count(table, { having });

  if (old.type === 'integer' && field.type === 'decimal') {
    const widening = dialect.widenToDecimal(table.name, field.name);
    return widening ? [widening] : [];
  }
  if (old.type !== field.type && !(isText(old) && isText(field))) {
    const stored = await count(sql`${name} is not null`);
    if (stored === 0 && !table.key.includes(field.name) && !old.relation) {
      const drop = sql`alter table ${identifier(table.name)} drop column ${name}`;
      return [drop, addColumn(dialect, table, field)];
    }
    return (
      `is ${old.type} and cannot become ${field.type} (rows with a value: ${stored}). ` +
      'Declare a new field with another name and number instead.'
    );
  }
  if (isText(field) && lengthOf(field) < lengthOf(old)) {
    const longer = await count(sql`length(${name}) > ${lengthOf(field)}`);
    if (longer > 0) {
      return (
        `cannot be narrowed to ${lengthOf(field)} characters (rows with more: ${longer}). ` +
        'Keep its length, or sync into a new database.'
      );
    }
  }
  const scale = field.scale ?? DEFAULT_SCALE;
  if (field.type === 'decimal' && scale < (old.scale ?? DEFAULT_SCALE)) {
    const finer = await count(sql`abs(${name} - round(${name}, ${scale})) > abs(${name}) * 1e-15`);
    if (finer > 0) {
      return `cannot be narrowed to ${scale} decimal places (rows with more: ${finer}). Keep its scale.`;
    }
  }
  return [];
}

function isText({ type }: Field): boolean {
  return type === 'code' || type === 'text';
}

function lengthOf({ type, length }: Field): number {
  return length ?? (type === 'code' ? DEFAULT_CODE_LENGTH : Number.POSITIVE_INFINITY);
}
