import { SCOPES, type Source, VALUE_TYPES, z } from '@shelfsync/connector-kit';

export const text = z.string().min(1);
export const reference = z.union([z.int(), text]);
export const scalar = z.union([z.string(), z.number(), z.boolean()]);

const source = {
  value: scalar.optional().describe('A static value, or the default for a param or a field.'),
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

function sourceProblem({ value, param, row, template, processor }: Source): string | undefined {
  const computes = template !== undefined || processor !== undefined;
  if (param !== undefined && row?.field !== undefined)
    return 'takes a param or a field of a row, not both';
  if (row && row.field === undefined && !computes) {
    return 'names a row but no field. Add the field, or write the text with {field} in it as a template';
  }
  const isGiven = computes || value !== undefined || param !== undefined || row !== undefined;
  return isGiven ? undefined : 'needs a value, param, row, template or processor';
}

const everyVariable = {
  sequence: z.int().min(0).optional().describe('Variables are applied in this order.'),
  name: z.union([text, nameSource]).describe('Static, or computed like a value.'),
  ...source,
  type: z.enum(VALUE_TYPES).optional().describe('What the value must be, and its type in JSON.'),
  ifNull: z.enum(['omit', 'empty', 'error']).optional().describe('Without a value. Default: omit.'),
  secret: z.boolean().optional().describe('Masks the value wherever it would be shown.'),
};

export const variableSchema = z
  .discriminatedUnion('scope', [
    z.strictObject({ scope: z.enum(SCOPES).exclude(['body']), ...everyVariable }),
    z.strictObject({
      scope: z.literal('body'),
      ...everyVariable,
      value: z.json().optional().describe('A static value, which may be an object or a list.'),
      file: z.boolean().optional().describe('In a multipart body: this part is the --file.'),
      contentType: text.optional().describe("In a multipart body: the part's type."),
    }),
  ])
  .superRefine((variable, context) => {
    const isFile = variable.scope === 'body' && variable.file;
    const problems = [
      !isFile && sourceProblem(variable),
      typeof variable.name === 'object' && sourceProblem(variable.name),
    ];
    for (const message of problems) if (message) context.addIssue({ code: 'custom', message });
  });
