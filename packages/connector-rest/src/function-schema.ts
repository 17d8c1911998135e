import { BODY_FORMATS, METHODS, z } from '@shelfsync/connector-kit';
import { reference, scalar, text, variableSchema } from './variable-schema.ts';

export const headersSchema = z.record(z.string(), z.string());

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
  text.transform((param) => ({ param, format: undefined })),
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
      .union([
        text,
        z.looseObject({ mappings: z.array(z.unknown()) }),
        z.looseObject({ extends: text }),
      ])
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
