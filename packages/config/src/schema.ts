import { durationSchema, urlSchema } from '@shelfsync/http';
import { LAYOUTS, PROFILES } from '@shelfsync/tables';
import { z } from 'zod';
import { cronProblem, isTimeZone } from './schedule.ts';

const MAX_TIMER_MS = 24 * 86_400_000;

const text = z.string().min(1);
const timer = durationSchema.refine((ms) => ms <= MAX_TIMER_MS, 'must be at most 24d');
const timezone = text.refine(isTimeZone, 'is not a time zone: use a name such as Europe/Paris');

const database = text.refine(
  (url) => /^(file:.|postgres(ql)?:\/\/)/i.test(url) || /^([a-z]:)?[^:=]+$/i.test(url),
  'must be file:PATH for SQLite, or postgres://… for PostgreSQL',
);

const schedule = text.superRefine((pattern, context) => {
  const message = cronProblem(pattern);
  if (message) context.addIssue({ code: 'custom', message });
});

const since = z
  .union([z.iso.date(), z.iso.datetime({ offset: true })], {
    error: 'must be a date such as 2026-01-31, or a time with a zone such as 2026-01-31T09:00:00Z',
  })
  .transform((time) => new Date(time).toISOString().replace(/\.\d+/, ''));

const streamSchema = z.strictObject({
  mapping: text.optional().describe("A mapping file that replaces the stream's own."),
  schedule: schedule.optional().describe("When the worker syncs it. Default: the connection's."),
  fullEvery: durationSchema.optional().describe('The most time between its full scans.'),
  overlap: durationSchema.optional().describe('How far before its watermark it starts reading.'),
  since: since
    .optional()
    .describe('Where its history starts. Default: 30 days before its first run.'),
  personalData: z.boolean().optional().describe('False stores no name, address, email or phone.'),
  openEvery: durationSchema
    .optional()
    .describe('How often open orders are read again. Default: 1h.'),
});

export const webhooksSchema = z.strictObject({
  secret: z
    .union([text, z.array(text).min(1).max(2, 'must be at most two secrets')], {
      error: 'must be a secret, or a list of two during a rotation',
    })
    .describe('What deliveries are verified with. During a rotation, the new and the old one.'),
});

/** A plugin from before these keys existed may have a setting of the same name, which comes first. */
export const LATER_KEYS: readonly string[] = [
  'layout',
  'reuseKeys',
  'streams',
  'pageSize',
  'webhooks',
  'parallelCalls',
];

/** The keys that every connection takes. All others are its connector's settings. */
export const connectionSchema = z.strictObject({
  connector: text.describe('The kind of store: a built-in connector, or one from a plugin.'),
  baseUrl: urlSchema
    .optional()
    .describe("An origin that replaces the store's, such as a proxy. Plain http on loopback only."),
  mapping: text.optional().describe("A mapping file that replaces the connector's own."),
  parameters: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Values that mapping rows can name as `parameter`.'),
  schedule: schedule.optional().describe('When the worker syncs it: cron, seconds optional.'),
  timezone: timezone.optional().describe("The schedule's time zone."),
  timeout: timer
    .refine((ms) => ms > 0, 'must be more than 0')
    .optional()
    .describe('How long one API call may take, such as 30s.'),
  pageSize: z.int().min(1).optional().describe('The most records to ask for in one page.'),
  parallelCalls: z
    .int()
    .min(1)
    .max(64)
    .optional()
    .describe("The most calls that wait for the store at once. Default: the connector's."),
  retry: z
    .strictObject({
      attempts: z.int().min(1).optional().describe('How often a call is tried, in all.'),
      maxDelay: timer.optional().describe('The longest pause between attempts, such as 30s.'),
    })
    .default({}),
  fullEvery: durationSchema.optional().describe('The most time between full scans, such as 24h.'),
  overlap: durationSchema
    .optional()
    .describe('How far before the watermark an incremental run starts reading, such as 5m.'),
  layout: z.enum(LAYOUTS).optional().describe('Whether each product or each variant is an item.'),
  reuseKeys: z
    .boolean()
    .optional()
    .describe('Whether a new record takes over the item of a deleted one that it replaces.'),
  renamedFrom: text.optional().describe('The name under which this store was synced before.'),
  streams: z
    .record(z.string(), z.union([z.boolean(), z.null(), streamSchema]))
    .default({})
    .describe('Turns optional streams on, and gives any stream its own settings.'),
  webhooks: webhooksSchema.optional().describe("Lets the worker take the store's webhooks."),
});

/** The keys that every destination takes. All others are its type's settings. */
export const destinationSchema = connectionSchema
  .pick({ baseUrl: true, timezone: true, timeout: true, retry: true })
  .extend({
    type: z.string().min(1).describe('The kind: business-central, or one from a plugin.'),
    schedule: connectionSchema.shape.schedule.describe(
      'When the worker delivers, besides after a sync.',
    ),
  });

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  database: database
    .default('file:shelfsync.db')
    .describe("file:PATH for SQLite, from this file's folder, or postgres://… for PostgreSQL."),
  profile: z.enum(PROFILES).default('default').describe('The field lengths of the item tables.'),
  plugins: z
    .array(text)
    .default([])
    .describe('Modules that export connectors or processors, by path or package name.'),
  history: z
    .strictObject({
      keep: durationSchema.prefault('30d').describe('How long runs and their calls are kept.'),
      bodies: z
        .enum(['failed', 'all'])
        .default('failed')
        .describe('Which calls keep their bodies. `messages reprocess` needs all.'),
    })
    .prefault({}),
  concurrency: z.int().min(1).default(4).describe('How many connections a worker syncs at once.'),
  notify: urlSchema
    .optional()
    .describe('Gets one JSON POST when a connection starts failing, and one when it recovers.'),
  notifyChanges: z
    .boolean()
    .default(false)
    .describe('Whether notify also gets a summary of each run that changed a row.'),
  timezone: timezone.default('UTC').describe('The time zone of schedules that name none.'),
  console: z
    .strictObject({
      token: text.optional().describe('Guards the console. Needed to listen beyond loopback.'),
      hosts: z
        .array(text.regex(/^[\w.-]+$/, 'must be a host name alone, such as sync.example.com'))
        .optional()
        .describe('Further host names that the console is reached by.'),
    })
    .default({}),
  connections: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('The stores, each under a name of your choice.'),
  destinations: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Where the tables are delivered, each under a name of your choice.'),
});
