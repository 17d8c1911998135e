import type { Field, FieldType, Json, Table } from './tables.ts';

/** What a mapping file holds. */
export interface MappingDefinition {
  /** The mapping that this one adds to: a connector, `CONNECTOR/STREAM`, a file, or a definition. */
  readonly extends?: string | MappingDefinition;
  /** The sequences of extended rows to drop. A node takes its Elements and children with it. */
  readonly remove?: readonly number[];
  readonly tables?: readonly (TableDefinition | TableExtension)[];
  readonly mappings: readonly MappingRow[];
}

/** A table of the mapping's own. One with the number of a built-in table replaces that table. */
export interface TableDefinition extends Omit<Table, 'fields'> {
  readonly fields: readonly FieldDefinition[];
}

/** Without a `no`, a field gets the next free one. */
export interface FieldDefinition extends Omit<Field, 'no'> {
  readonly no?: number;
}

/** More fields for a table that is declared elsewhere, or another type for one that it has. */
export interface TableExtension {
  readonly extends: Reference;
  readonly fields: readonly FieldDefinition[];
}

/** A table or field, by number or name. */
export type Reference = number | string;

/**
 * `/data/product/sku` starts at the document. `sku` and `../id` start at the record's element or,
 * inside a list step, at the list's item. `.` is that element or item itself.
 * `fields[name=colour]/value` reads only those elements of a list that have that value.
 */
export type Path = string;

export type MappingRow = TableNodeRow | RecordNodeRow | ElementRow;

interface SequencedRow {
  readonly sequence: number;
  /** The row that this one belongs to. With 0 or none, it is found by path. */
  readonly parentSequence?: number;
  /** A note for the reader, which `mapping export` prints as a comment. */
  readonly description?: string;
  /** Its sources may match nothing in a whole store, so that is no cause for a warning. */
  readonly optional?: boolean;
}

/** Names the list that RecordNodes read. It makes no record. */
export interface TableNodeRow extends SequencedRow {
  readonly type: 'TableNode';
  readonly source: Path;
  /** For the reader only. */
  readonly table?: Reference;
}

/** Makes one record from each element at its path. */
export interface RecordNodeRow extends SequencedRow {
  readonly type: 'RecordNode';
  readonly source: Path;
  readonly table: Reference;
  /** An element that fails this makes no record here, nor in the node's children. */
  readonly filter?: Condition;
}

/** Fills one field. Of several Elements for a field, the first with a usable value wins. */
export interface ElementRow extends SequencedRow, Value {
  readonly type: 'Element';
  readonly table: Reference;
  readonly field: Reference;
  /** Fills just this key of a `json` field, so that several Elements compose one object. */
  readonly key?: string;
  /** Rejects the unit when the value is absent, null or blank. */
  readonly required?: boolean;
  /** Writes the field when the row is created, and never again. */
  readonly insertOnly?: boolean;
  /** `false` keeps a key that the engine assigns from joining a row that someone else made. */
  readonly link?: boolean;
}

/** Where a value comes from (one of the first seven keys), and what is done to it. */
export interface Value {
  readonly source?: Path;
  /** The first that is not absent, null or blank. */
  readonly firstOf?: readonly (Path | Value)[];
  readonly value?: Json;
  readonly parameter?: string;
  /** The element's place in its list, counted from 1 in steps of 1 unless stated. */
  readonly position?: true | { readonly start?: number; readonly step?: number };
  /** Text with paths in braces: `{color} / {size}`. */
  readonly template?: string;
  /** `true` if the condition holds, and `false` if not. */
  readonly test?: Condition;
  /** If this fails the value is absent, and `default` does not apply. */
  readonly filter?: Condition;
  readonly transform?: Step | readonly Step[];
  /** Stands in for a value that is absent, null or blank after its transforms. */
  readonly default?: Json;
}

export type Scalar = string | number | boolean | null;

/** A constant, or another value such as `{ source: price }`. */
export type Operand = Scalar | Value;

/** Holds when every test in it does. A list passes a comparison when one of its items does. */
export interface Condition extends Pick<Value, 'source' | 'parameter' | 'transform' | 'default'> {
  readonly equals?: Operand;
  readonly notEquals?: Operand;
  readonly in?: readonly Scalar[];
  readonly notIn?: readonly Scalar[];
  readonly lessThan?: Operand;
  readonly atMost?: Operand;
  readonly greaterThan?: Operand;
  readonly atLeast?: Operand;
  /** Is neither absent nor null. */
  readonly exists?: boolean;
  /** Is absent, null, blank or a list with no items. */
  readonly empty?: boolean;
  /** A regular expression. */
  readonly matches?: string;
  /** Is all digits, of which the last is the right check digit. */
  readonly checkDigit?: 'gs1';
  readonly all?: readonly Condition[];
  readonly any?: readonly Condition[];
  readonly not?: Condition;
}

export const STEP_WORDS = [
  'trim',
  'upper',
  'lower',
  'htmlToText',
  'decodeEntities',
  'truncate',
  'first',
  'last',
  'only',
  'min',
  'max',
  'sum',
  'count',
  'list',
] as const;

/** One transform. A step for a single value that is given a list works on each item. */
export type Step = (typeof STEP_WORDS)[number] | StepOptions[keyof StepOptions];

/** The steps that take options, each under the key that names it. */
export interface StepOptions {
  /** Cuts to so many characters. The bare word cuts to the field's length. */
  truncate: { readonly truncate: number };
  split: { readonly split: string };
  replace: { readonly replace: string; readonly with: string };
  replacePattern: { readonly replacePattern: string; readonly with: string };
  /** Gives the first group of a regular expression, or the whole match, or else null. */
  extract: { readonly extract: string };
  /** As `Value.template`, with `{.}` for the value so far. */
  template: { readonly template: string };
  /** A value that is not listed rejects the unit, unless there is an `otherwise`. */
  valueTable: { readonly valueTable: Readonly<Record<string, Json>>; readonly otherwise?: Json };
  /** Gives null unless the condition holds. A test with no `source` is of the value so far. */
  keepIf: { readonly keepIf: Condition };
  /** Between units of mass, length or volume. `from` may be read: `{ source: weight/unit }`. */
  convert: { readonly convert: { readonly from: string | Value; readonly to: string } };
  /** A number, or another value: `{ source: tax }`. One that is absent or blank counts as 0. */
  add: { readonly add: number | Value };
  subtract: { readonly subtract: number | Value };
  multiply: { readonly multiply: number | string };
  divide: { readonly divide: number | string };
  round: { readonly round: number };
  /** How the source writes 1234.56, such as `1.234,56`. */
  numberFormat: { readonly numberFormat: string };
  /** Such as `DD/MM/YYYY HH:mm`; or `iso`, `unix` or `unixMs`. */
  dateFormat: { readonly dateFormat: string; readonly timezone?: string };
  /** Gives a value inside a `json` field a type. */
  as: { readonly as: FieldType };
  /** Field `take` of the stored row of another table whose field `by` holds the value. */
  lookup: {
    readonly lookup: Reference;
    readonly by: Reference;
    readonly take: Reference;
    readonly otherwise?: Json;
  };
  processor: { readonly processor: string; readonly options?: Json };
  join: { readonly join: string };
  where: { readonly where: Condition };
  /** Paths in each item. A leading `-` puts the greatest, or `true`, first. */
  sortBy: { readonly sortBy: Path | readonly Path[] };
  /** Turns each item into one value. */
  pick: { readonly pick: Path | Value };
  /** Turns each item into an object with these keys. */
  pickObject: { readonly pickObject: Readonly<Record<string, Path | Value>> };
  /** Turns the list into one object. The values of a repeated name are gathered in a list. */
  toObject: { readonly toObject: { readonly name: Path | Value; readonly value: Path | Value } };
}

/** Code that a mapping calls by name. It is synchronous, and what it throws rejects the unit. */
export type Processor = (value: Json | undefined, context: ProcessorContext) => Json | undefined;

export interface ProcessorContext {
  /** The element that the record is made from. */
  readonly element: Json;
  /** The step's own `options`. */
  readonly options: Json | undefined;
  readonly parameters: Readonly<Record<string, Json>>;
}
