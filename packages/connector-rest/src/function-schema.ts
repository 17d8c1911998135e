import { BODY_FORMATS, METHODS, SCOPES, VALUE_TYPES, z } from '@shelfsync/sync/connector';

const text = z.string().min(1);
const reference = z.union([z.int(), text]);
const scalar = z.union([z.string(), z.number(), z.boolean()]);

export const headersSchema = z.record(z.string(), z.string());

const source = {
  value: z.json().optional().describe('A static value, or the default for a param or a field.'),
  param: text.optional().describe('The name of a param, as in --param name=value.'),
  row: z
    .strictObject({ table: reference, field: reference.optional() })
    .optional()
    .describe('A field of the row that --row names, each by number or name.'),
  template: z
    .string()
    .optional()
    .describe('Text with params and fields in braces: invoice-{no}.pdf'),
  processor: text.optional().describe('A function from a plugin, which computes the value.'),
  options: z.json().optional().describe('Handed to the processor.'),
};

const nameSource = z.strictObject(source);

function sourceProblem({
  value,
  param,
  row,
  template,
  processor,
}: z.infer<typeof nameSource>): string | undefined {
  const computes = template !== undefined || processor !== undefined;
  if (param !== undefined && row?.field !== undefined)
    return 'takes a param or a field of a row, not both';
  if (row && row.field === undefined && !computes) {
    return 'names a row but no field. Add the field, or write the text with {field} in it as a template';
  }
  const isGiven = computes || value !== undefined || param !== undefined || row !== undefined;
  return isGiven ? undefined : 'needs a value, param, row, template or processor';
}

const variableSchema = z
  .strictObject({
    sequence: z.int().min(0).optional().describe('Variables are applied in this order.'),
    scope: z.enum(SCOPES),
    name: z.union([text, nameSource]).describe('Static, or computed like a value.'),
    ...source,
    type: z.enum(VALUE_TYPES).optional().describe('What the value must be, and its type in JSON.'),
    ifNull: z
      .enum(['omit', 'empty', 'error'])
      .optional()
      .describe('Without a value. Default: omit.'),
    file: z.boolean().optional().describe('In a multipart body: this part is the --file.'),
    contentType: text.optional().describe("In a multipart body: the part's type."),
    secret: z.boolean().optional().describe('Masks the value wherever it would be shown.'),
  })
  .superRefine((variable, context) => {
    const { scope, name, file, contentType } = variable;
    const problems = [
      file ? undefined : sourceProblem(variable),
      typeof name === 'object' && sourceProblem(name),
      scope !== 'body' &&
        (file || contentType) &&
        'takes file and contentType only with scope: body',
    ];
    for (const message of problems) if (message) context.addIssue({ code: 'custom', message });
  });

const pagingOptions = {
  size: z.int().min(1).optional().describe('How many records to ask for in one page.'),
  sizeParam: text.optional().describe('The parameter that takes the size. Default: limit.'),
  more: text.optional().describe('The path of a flag that is false on the last page.'),
  endStatus: z.int().min(400).max(499).optional().describe('The status of a page past the last.'),
};

const counted = { param: text.optional(), start: z.int().min(0).optional(), ...pagingOptions };

const pagingSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('page'), ...counted }),
  z.strictObject({ type: z.literal('offset'), ...counted }),
  z.strictObject({
    type: z.literal('cursor'),
    param: text.optional(),
    next: text,
    ...pagingOptions,
  }),
  z.strictObject({
    type: z.literal('lastId'),
    param: text,
    start: reference.optional(),
    ...pagingOptions,
  }),
  z.strictObject({ type: z.literal('link'), next: text.optional(), ...pagingOptions }),
]);

const sinceSchema = z.union([
  text,
  z.strictObject({ param: text, format: z.enum(['iso', 'unix', 'unixMs']).optional() }),
]);

export const functionSchema = z
  .strictObject({
    method: z.enum(METHODS).default('GET'),
    path: z
      .string()
      .refine((path) => !/^https?:\/\//i.test(path), 'must be a path: the host belongs in baseUrl')
      .describe('Follows baseUrl. A path variable or a param fills each {name}.'),
    query: z.record(z.string(), z.union([scalar, z.array(scalar)])).optional(),
    headers: headersSchema.optional(),
    variables: z.array(variableSchema).default([]),
    body: z
      .enum(BODY_FORMATS)
      .optional()
      .describe('By default JSON, the file, or multipart for both.'),
    filenames: z
      .enum(['utf-8', 'extended'])
      .optional()
      .describe('extended writes filename* in parts.'),
    idempotent: z.boolean().optional().describe('Whether it may be sent twice. Not so for a POST.'),
    mapping: z
      .union([text, z.looseObject({ mappings: z.array(z.unknown()) })])
      .optional()
      .describe("A mapping, or its file's path. A function with one is synced."),
    records: text.optional().describe("The path of the response's list, such as /data."),
    id: text.optional().describe("The path of a record's id, from the record. Default: id."),
    paging: pagingSchema.optional(),
    since: sinceSchema
      .optional()
      .describe('The parameter that asks for what changed since a time.'),
  })
  .superRefine(({ path, variables }, context) => {
    const places = new Set<string>();
    for (const [index, { scope, name, sequence }] of variables.entries()) {
      const report = (message: string) =>
        context.addIssue({ code: 'custom', path: ['variables', index], message });
      if (scope === 'path' && typeof name === 'string' && !path.includes(`{${name}}`)) {
        report(`has no place in the path: add {${name}} to it`);
      }
      const place = JSON.stringify([sequence, scope, name]);
      if (sequence !== undefined && places.has(place))
        report(`repeats sequence ${sequence} for one name`);
      places.add(place);
    }
  });

export type FunctionSettings = z.infer<typeof functionSchema>;
