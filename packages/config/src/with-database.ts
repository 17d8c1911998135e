import { type Database, type OpenOptions, openDatabase } from '@shelfsync/database';
import type { Config } from './config.ts';

/** Opens the configured database for one piece of work, and closes it however that ends. */
export async function withDatabase<T>(
  config: Pick<Config, 'database'>,
  options: OpenOptions,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(config.database, options);
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}
