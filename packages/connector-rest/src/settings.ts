import { durationSchema, urlSchema, z } from '@shelfsync/connector-kit';
import { functionSchema, headersSchema } from './function-schema.ts';
import { text } from './variable-schema.ts';
import { webhookSchema } from './webhook-schema.ts';

const authSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('none') }),
  z.strictObject({ type: z.literal('bearer'), token: text }),
  z.strictObject({
    type: z.literal('basic'),
    username: z.string(),
    password: z.string().default(''),
  }),
  z.strictObject({
    type: z.literal('apiKey'),
    key: text,
    name: text.default('X-API-Key').describe('The header or query parameter that takes the key.'),
    in: z.enum(['header', 'query']).default('header'),
  }),
  z.strictObject({
    type: z.literal('oauth2'),
    tokenUrl: text
      .refine(
        (url) => url.startsWith('/') || urlSchema.safeParse(url).success,
        'must be an https URL, or a path that starts with /',
      )
      .describe("A URL, or a path from the root of baseUrl's host."),
    clientId: text,
    clientSecret: text,
    scope: text.optional(),
    params: z
      .record(z.string(), z.string())
      .optional()
      .describe('More fields of the token request.'),
    credentialsIn: z.enum(['body', 'header']).optional().describe('header sends them as Basic.'),
    header: text.optional().describe('A header that takes the token instead of Authorization.'),
  }),
  z.strictObject({
    type: z.literal('login'),
    username: z.string().optional(),
    password: text,
    path: z.string().optional().describe('Where to POST. It follows baseUrl.'),
    url: urlSchema.optional().describe('Where to POST, if that is on another host.'),
    body: z
      .record(z.string(), z.json())
      .optional()
      .describe('What to send, with "{username}" and "{password}" where they belong.'),
    format: z.enum(['json', 'form']).optional(),
    graphql: text.optional().describe('A mutation that takes $username and $password.'),
    tokenPath: text.optional().describe("The token's path in the answer. Default: /token."),
    tokenHeader: text.optional().describe('The header of the answer that holds the token.'),
    expiresIn: text.optional().describe('The path of the seconds that the token lasts.'),
    header: text.optional().describe('A header that takes the token instead of Authorization.'),
    prefix: z.string().optional().describe('The text before the token.'),
    renewOn: z
      .array(z.int().min(400).max(499))
      .optional()
      .describe('Statuses besides 401 that say that the token has expired.'),
  }),
]);

export const settingsSchema = z
  .strictObject({
    baseUrl: urlSchema.describe("What every function's path follows. It may have a path itself."),
    auth: authSchema.default({ type: 'none' }),
    headers: headersSchema.optional().describe('Sent with every call.'),
    rateLimit: z
      .strictObject({ calls: z.int().min(1), per: durationSchema })
      .optional()
      .describe('At most so many calls in so much time.'),
    errors: text.optional().describe('The path at which a successful response may report errors.'),
    storeId: text.optional().describe('Names the store. By default it is told from what is read.'),
    check: text.optional().describe('A function that tries the credentials and changes nothing.'),
    functions: z.record(z.string(), functionSchema),
    webhooks: webhookSchema.optional().describe("Lets the worker take the API's webhooks."),
  })
  .refine(({ check, functions }) => check === undefined || Object.hasOwn(functions, check), {
    path: ['check'],
    error: 'must name one of the functions',
  })
  .superRefine(({ functions, webhooks }, context) => {
    for (const [index, { stream }] of webhooks?.events?.entries() ?? []) {
      if (functions[stream]?.mapping !== undefined) continue;
      const path = ['webhooks', 'events', index, 'stream'];
      context.addIssue({ code: 'custom', path, message: 'must name a function with a mapping' });
    }
  });

export type Settings = z.infer<typeof settingsSchema>;
