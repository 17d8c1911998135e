import { z } from 'zod';
import { type Condition, STEP_WORDS, type StepOptions, type Value } from '../definition.ts';

export const ROW_TYPES = ['TableNode', 'RecordNode', 'Element'] as const;
const FIELD_TYPES = [
  'code',
  'text',
  'integer',
  'decimal',
  'boolean',
  'date',
  'datetime',
  'json',
] as const;

const MAX_SCALE = 18;

const json = z.json();
const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const path = z.string().min(1);
const reference = z.union([z.int(), z.string().min(1)]);
const name = z
  .string()
  .regex(
    /^[A-Za-z][A-Za-z0-9_]{0,62}$/,
    'must be a letter and then up to 62 letters, digits or underscores',
  )
  .refine((text) => !(text in Object.prototype), 'is reserved');

const value: z.ZodType<Value> = z.lazy(() => z.strictObject(valueKeys));
const condition: z.ZodType<Condition> = z.lazy(() => z.strictObject(conditionKeys));
const pathOrValue = z.union([path, value]);
const operand = z.union([...scalar.options, value]);

export const STEP_SCHEMAS = {
  truncate: z.strictObject({ truncate: z.int().positive() }),
  split: z.strictObject({ split: z.string().min(1) }),
  replace: z.strictObject({ replace: z.string().min(1), with: z.string() }),
  replacePattern: z.strictObject({ replacePattern: z.string().min(1), with: z.string() }),
  extract: z.strictObject({ extract: z.string().min(1) }),
  template: z.strictObject({ template: z.string() }),
  valueTable: z.strictObject({
    valueTable: z.record(z.string(), json),
    otherwise: json.optional(),
  }),
  keepIf: z.strictObject({ keepIf: condition }),
  convert: z.strictObject({
    convert: z.strictObject({ from: z.union([z.string(), value]), to: z.string() }),
  }),
  add: z.strictObject({ add: z.union([z.number(), value]) }),
  subtract: z.strictObject({ subtract: z.union([z.number(), value]) }),
  multiply: z.strictObject({ multiply: z.union([z.number(), z.string()]) }),
  divide: z.strictObject({ divide: z.union([z.number(), z.string()]) }),
  round: z.strictObject({ round: z.int().min(0).max(MAX_SCALE) }),
  numberFormat: z.strictObject({ numberFormat: z.string() }),
  dateFormat: z.strictObject({ dateFormat: z.string(), timezone: z.string().optional() }),
  as: z.strictObject({ as: z.enum(FIELD_TYPES) }),
  lookup: z.strictObject({
    lookup: reference,
    by: reference,
    take: reference,
    otherwise: json.optional(),
  }),
  processor: z.strictObject({ processor: z.string().min(1), options: json.optional() }),
  join: z.strictObject({ join: z.string() }),
  where: z.strictObject({ where: condition }),
  sortBy: z.strictObject({ sortBy: z.union([path, z.array(path).min(1)]) }),
  pick: z.strictObject({ pick: pathOrValue }),
  pickObject: z.strictObject({ pickObject: z.record(z.string(), pathOrValue) }),
  toObject: z.strictObject({ toObject: z.strictObject({ name: pathOrValue, value: pathOrValue }) }),
} satisfies { [Name in keyof StepOptions]: z.ZodType<StepOptions[Name]> };

const step = z.union([z.enum(STEP_WORDS), ...Object.values(STEP_SCHEMAS)]);

const subjectKeys = {
  source: path.optional().describe('A path: from the top with a leading /, else from the element'),
  parameter: z.string().min(1).optional().describe('A value that the connector or --param gives'),
  transform: z
    .union([step, z.array(step)])
    .optional()
    .describe('One step, or several in order'),
  default: json.optional().describe('Stands in for a value that is absent, null or blank'),
};

const valueKeys = {
  ...subjectKeys,
  firstOf: z.array(pathOrValue).min(1).optional().describe('The first of these that is usable'),
  value: json.optional().describe('A static value'),
  position: z
    .union([z.literal(true), z.strictObject({ start: z.int(), step: z.int() }).partial()])
    .optional()
    .describe("The element's place in its list, from 1"),
  template: z.string().optional().describe('Text with paths in braces: {color} / {size}'),
  test: condition.optional().describe('True if this condition holds, and false if not'),
  filter: condition.optional().describe('The value is absent unless this condition holds'),
};

const conditionKeys = {
  ...subjectKeys,
  equals: operand.optional(),
  notEquals: operand.optional(),
  in: z.array(scalar).optional(),
  notIn: z.array(scalar).optional(),
  lessThan: operand.optional(),
  atMost: operand.optional(),
  greaterThan: operand.optional(),
  atLeast: operand.optional(),
  exists: z.boolean().optional(),
  empty: z.boolean().optional(),
  matches: z.string().optional(),
  checkDigit: z.literal('gs1').optional(),
  all: z.array(condition).min(1).optional(),
  any: z.array(condition).min(1).optional(),
  not: condition.optional(),
};

const sequence = z.int().min(0, 'must not be negative. Number the rows from 1 up');
const rowKeys = {
  sequence: sequence.describe("The row's own number, above 0"),
  parentSequence: sequence.optional().describe('The row that this one belongs to'),
  description: z.string().optional().describe('A note for the reader'),
  optional: z.boolean().optional().describe('Gives no warning when its source matches nothing'),
};

export const ROW_SCHEMAS = {
  TableNode: z.strictObject({
    ...rowKeys,
    type: z.literal('TableNode'),
    source: path,
    table: reference.optional(),
  }),
  RecordNode: z.strictObject({
    ...rowKeys,
    type: z.literal('RecordNode'),
    source: path.describe('The path of the elements that each make a record'),
    table: reference,
    filter: condition.optional().describe('Only elements that pass this make a record'),
  }),
  Element: z.strictObject({
    ...rowKeys,
    type: z.literal('Element'),
    table: reference,
    field: reference,
    ...valueKeys,
    key: z.string().min(1).optional().describe('Fills just this key of a json field'),
    required: z.boolean().optional().describe('Rejects the unit when there is no usable value'),
    insertOnly: z.boolean().optional().describe('Written when the row is created, never again'),
    link: z.boolean().optional().describe('False keeps this key from joining an existing item'),
  }),
};

const fields = z.array(
  z.strictObject({
    no: z.int().positive().optional(),
    name,
    type: z.enum(FIELD_TYPES),
    length: z.int().positive().optional().describe('The most characters in a code or text'),
    scale: z.int().min(0).max(MAX_SCALE).optional().describe("A decimal's places; 5 if unstated"),
    relation: z.string().optional().describe('table.field, which fills it when no Element does'),
    personal: z.boolean().optional().describe('Keeps its values out of the change feed'),
  }),
);

export const TABLE_SCHEMA = z.strictObject({
  no: z.int().positive(),
  name,
  key: z.array(reference).min(1).describe('The fields that tell one row from another'),
  fields: fields.min(1),
});

/** With no fields, it only has the table made. */
export const EXTENSION_SCHEMA = z.strictObject({ extends: reference, fields });

export const REMOVE_SCHEMA = z.object({ remove: z.array(sequence).nullish() });

/** The JSON Schema of a mapping file, for completion in editors. */
export function mappingJsonSchema(): Record<string, unknown> {
  const file = z.strictObject({
    $schema: z.string().optional(),
    extends: z.string().optional().describe('A connector, CONNECTOR/STREAM, or a mapping file'),
    remove: z.array(sequence).optional().describe('The sequences of extended rows to drop'),
    tables: z.array(z.union([TABLE_SCHEMA, EXTENSION_SCHEMA])).optional(),
    mappings: z.array(z.union(Object.values(ROW_SCHEMAS))).optional(),
  });
  return z.toJSONSchema(file.meta({ title: 'shelfsync mapping' }), { target: 'draft-7' });
}
