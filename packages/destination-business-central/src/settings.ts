import { durationSchema, urlSchema, z } from '@shelfsync/connector-kit';

/** The `item` field behind each of the API's. `inventory` is not one: a patch of it posts stock. */
export const ITEM_FIELDS = {
  displayName: 'description',
  unitPrice: 'unit_price',
  unitCost: 'unit_cost',
  gtin: 'gtin',
  blocked: 'blocked',
} as const;

const PAYMENT_STATUSES = [
  'pending',
  'authorized',
  'partially_paid',
  'paid',
  'partially_refunded',
  'refunded',
  'voided',
] as const;

const text = z.string().trim().min(1);
const code = (length: number) =>
  text.max(length, `must be at most ${length} characters`).transform((it) => it.toUpperCase());
const property = z.string().regex(/^[A-Za-z_]\w*$/, 'must be a name of letters and digits');

const items = z.strictObject({
  defaults: z
    .strictObject({
      type: z.enum(['Inventory', 'Service', 'Non-Inventory', 'Non_x002D_Inventory']).optional(),
      generalProductPostingGroupCode: code(20).optional(),
      inventoryPostingGroupCode: code(20).optional(),
      baseUnitOfMeasureCode: code(10).optional(),
      itemCategoryCode: code(20).optional(),
      taxGroupCode: code(20).optional(),
      priceIncludesTax: z.boolean().optional(),
    })
    .default({})
    .describe('Values for a new item.'),
  update: z
    .array(z.enum([...new Set(Object.entries(ITEM_FIELDS).flat())]))
    .default(Object.values(ITEM_FIELDS))
    .describe('The fields that are patched when the store changes them. Default: all.'),
  adopt: z.boolean().default(false).describe('Also write the items that the company already has.'),
});

const page = z
  .strictObject({
    table: text.describe('The table to send, such as item_extension.'),
    api: text
      .regex(/^(v\d+\.\d+|[\w.-]+\/[\w.-]+\/(beta|v\d+\.\d+))$/, 'must be publisher/group/version')
      .describe("The page's APIPublisher, APIGroup and APIVersion, such as contoso/shop/v1.0."),
    entitySet: property.describe("The page's EntitySetName."),
    fields: z.record(property, text).describe("The table's field for each of the page's."),
    key: z
      .union([property.transform((name) => [name]), z.array(property).min(1)])
      .describe("Those of the page's fields that identify a record."),
    update: z.array(property).optional().describe('The fields that are patched. Default: all.'),
    defaults: z.record(property, z.json()).default({}).describe('Values for a new record.'),
    adopt: z.boolean().default(true).describe('Also write the records that the page already has.'),
  })
  .superRefine(({ fields, key, update = [], defaults }, context) => {
    const refuse = (path: string, message: string) =>
      context.addIssue({ code: 'custom', path: [path], message });
    for (const [path, names] of Object.entries({ key, update })) {
      const unknown = names.find((name) => !Object.hasOwn(fields, name));
      if (unknown) refuse(path, `names ${unknown}, which is not among "fields"`);
    }
    if (update.some((name) => key.includes(name))) refuse('update', 'cannot hold a key field');
    if ('inventory' in fields || 'inventory' in defaults) {
      refuse('fields', 'cannot hold inventory: writing it posts a stock adjustment');
    }
  });

const orders = z.strictObject({
  customer: code(20).describe('The number of the customer that every order is sold to.'),
  accounts: z
    .strictObject({
      shipping: code(20).optional(),
      fee: code(20).optional(),
      tip: code(20).optional(),
      giftCard: code(20).optional(),
      other: code(20).describe('For every line that is no item and has no account of its own.'),
      unknownItem: code(20).optional().describe('For goods without an item. Default: they wait.'),
    })
    .describe('G/L accounts, by number.'),
  since: z
    .union([z.iso.date(), z.iso.datetime({ offset: true })], {
      error: 'must be a date such as 2026-01-31',
    })
    .optional()
    .describe("No earlier order is delivered. Default: the `since` of the connection's orders."),
  paymentStatus: z
    .array(z.enum(PAYMENT_STATUSES))
    .default(['paid', 'partially_refunded'])
    .describe('Which orders are delivered.'),
  includeTests: z.boolean().default(false).describe('Also deliver test orders.'),
  prefixes: z
    .record(z.string(), z.string().max(15))
    .default({})
    .describe("By connection, what precedes the store's number. Default: its name and a dash."),
  tolerance: z.number().min(0).default(0).describe('How far totals may differ without a flag.'),
  resendAfter: durationSchema
    .prefault('10s')
    .describe('How long an order that got no answer may take to appear, before it is sent again.'),
});

export const settings = z
  .strictObject({
    tenant: text.optional().describe('The Microsoft Entra tenant: its domain or id.'),
    environment: text.default('Production').describe('The online environment.'),
    company: text.describe('Its name or id.'),
    clientId: text.optional().describe("The app registration's id."),
    clientSecret: text.optional(),
    server: urlSchema
      .optional()
      .describe('On-premises: the server instance, such as https://bc.example.com:7048/BC.'),
    serverTenant: text.optional().describe('On-premises: the tenant of a multitenant server.'),
    scope: text.optional().describe("On-premises: the OAuth scope, if not Business Central's."),
    username: text.optional().describe('On-premises: a user, in place of an app registration.'),
    accessKey: text.optional().describe("That user's web service access key."),
    baseUrl: urlSchema.optional().describe('Replaces the origin of the API and of sign-in.'),
    items: items.prefault({}),
    pages: z.array(page).default([]).describe('Further tables, each to a custom API page.'),
    orders: orders.optional().describe('Without it, no order is delivered.'),
  })
  .superRefine((it, context) => {
    const refuse = (path: string, message: string) =>
      context.addIssue({ code: 'custom', path: [path], message });
    const isBasic = it.username !== undefined || it.accessKey !== undefined;
    const needed = isBasic
      ? (['username', 'accessKey'] as const)
      : (['tenant', 'clientId', 'clientSecret'] as const);
    for (const key of needed) if (it[key] === undefined) refuse(key, 'is missing');
    if (isBasic && !serverOf(it)) refuse('server', 'is missing: online takes no access key');

    const paths = ['v2.0/items', 'v2.0/itemVariants', 'v2.0/salesOrders'];
    for (const { api, entitySet } of it.pages) {
      const path = `${api}/${entitySet}`;
      if (paths.includes(path)) refuse('pages', `cannot send a second table to ${path}`);
      paths.push(path);
    }
  });

export type Settings = z.output<typeof settings>;
export type OrderSettings = NonNullable<Settings['orders']>;

/** The on-premises instance, without `/api/v2.0`. A `baseUrl` with a path names one too. */
export function serverOf({
  server,
  baseUrl,
}: {
  server?: string;
  baseUrl?: string;
}): URL | undefined {
  const url = URL.parse(server ?? baseUrl ?? '');
  if (!url || (!server && /^\/(v2\.0.*)?$/.test(url.pathname))) return undefined;
  url.pathname = url.pathname.replace(/(\/api(\/v2\.0)?)?\/*$/i, '');
  return url;
}
