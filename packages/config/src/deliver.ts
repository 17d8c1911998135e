import { type DeliverOptions, type DeliveryResult, deliverTo } from '@shelfsync/delivery';
import type { Config } from './config.ts';
import { withDatabase } from './with-database.ts';

export type DeliverConfigOptions = Pick<
  DeliverOptions,
  'full' | 'dryRun' | 'retryRejects' | 'signal' | 'onNote'
>;

/**
 * Delivers to the destinations that a config was loaded for, in order. It throws if the database
 * cannot be opened; a failed run is reported in its result, and the next still runs.
 */
export function deliver(
  config: Config,
  options: DeliverConfigOptions = {},
): Promise<DeliveryResult[]> {
  return withDatabase(config, { readOnly: options.dryRun }, async (database) => {
    const runs: DeliveryResult[] = [];
    for (const destination of config.destinations ?? []) {
      runs.push(await deliverTo(database, destination, { ...options, history: config.history }));
    }
    return runs;
  });
}
