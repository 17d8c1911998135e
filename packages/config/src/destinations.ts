// What the config file has to say about destinations.
import type { Destination } from '@shelfsync/delivery';
import { z } from 'zod';
import type { Config } from './config.ts';
import type { Schedule } from './schedule.ts';
import { configSchema, connectionSchema } from './schema.ts';

export interface ListedDestination {
  readonly name: string;
  readonly type: string;
  readonly schedule: Schedule | undefined;
}

export interface ConfigWithDestinations extends Config {
  /** As `listed` and `connections`. */
  readonly listedDestinations?: readonly ListedDestination[];
  readonly destinations?: readonly Destination[];
}

/** The keys that every destination takes. All others are its type's settings. */
export const destinationSchema = connectionSchema
  .pick({ baseUrl: true, timezone: true, timeout: true, retry: true })
  .extend({
    type: z.string().min(1).describe('The kind: business-central, or one from a plugin.'),
    schedule: connectionSchema.shape.schedule.describe(
      'When the worker delivers, besides after a sync.',
    ),
  });

export const fileSchema = configSchema.extend({
  destinations: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Where the tables are delivered, each under a name of your choice.'),
});
