import { BODY_FORMATS, METHODS, pagingParams, paramsOf, z } from '@shelfsync/connector-kit';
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

const byIdsSchema = z.union([
  text.transform((param) => ({ param, size: undefined })),
  z.strictObject({
    param: text,
    size: z.int().min(1).optional().describe('How many ids it takes in one call. Default: 1.'),
  }),
]);

export const functionSchema = z
  .strictObject({
    method: z.enum(METHODS).optional().describe('Default: GET, or POST with graphql.'),
    path: z
      .string()
      .refine((path) => !/^https?:\/\//i.test(path), 'must be a path: the host belongs in baseUrl')
      .optional()
      .describe('Follows baseUrl. A path variable or a param fills each {name}.'),
    graphql: z
      .union([
        text,
        z.strictObject({ query: text, variables: z.record(z.string(), z.json()).optional() }),
      ])
      .optional()
      .describe('A GraphQL query, alone or with values for its variables.'),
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
    byIds: byIdsSchema
      .optional()
      .describe("The parameter that asks for records by their mapping's external_id."),
  })
  .refine(({ path, graphql }) => (path ?? graphql) !== undefined, {
    path: ['path'],
    error: 'is missing',
  })
  .transform((fn) => ({ ...fn, path: fn.path ?? '' }))
  .superRefine(({ graphql, variables, paging, since, byIds }, context) => {
    if (graphql === undefined) return;
    const { size, position } = paging ? pagingParams(paging) : {};
    const fixed = typeof graphql === 'string' ? [] : Object.keys(graphql.variables ?? {});
    const sent = [paging?.size ? size : undefined, position, since?.param, byIds?.param, ...fixed];
    const read = paramsOf({ name: '', path: '', graphql, variables });
    const missing = sent.filter((name) => name !== undefined && !read.has(name));
    if (missing.length === 0) return;
    const message = `does not declare $${missing.join(' or $')}, which paging, since, byIds or its variables would send`;
    context.addIssue({ code: 'custom', path: ['graphql'], message });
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
