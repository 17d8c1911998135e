import type { Config } from '@shelfsync/config';
import { checkConnectionName, loadConfig, withDatabase } from '@shelfsync/config';
import type { Database } from '@shelfsync/database';
import { dim, type Printer } from '@shelfsync/output';
import type { Invocation } from '../../action.ts';

export interface ListOptions {
  readonly limit?: number;
}

export interface Listed<T> {
  readonly items: readonly T[];
  /** Whether the limit left some out. */
  readonly more: boolean;
}

/** Reads the configured database. It needs no credential, loads no plugin and creates nothing. */
export async function readHistory<T>(
  { configFile }: Invocation,
  read: (database: Database, config: Config) => Promise<T>,
): Promise<T> {
  const config = await loadConfig({
    file: configFile,
    connections: [],
    without: ['worker', 'credentials'],
  });
  return withDatabase(config, { readOnly: true }, (database) => read(database, config));
}

export function listHistory<T>(
  invocation: Invocation,
  connection: string | undefined,
  { limit = invocation.json ? 1000 : 20 }: ListOptions,
  list: (database: Database, limit: number) => Promise<T[]>,
): Promise<Listed<T>> {
  return readHistory(invocation, async (database, config) => {
    const items = await list(database, limit + 1);
    // A connection that has left the config may still have a history.
    const isDestination = config.listedDestinations?.some(({ name }) => name === connection);
    if (connection !== undefined && items.length === 0 && !isDestination) {
      checkConnectionName(connection, config.listed, config.file);
    }
    return { items: items.slice(0, limit), more: items.length > limit };
  });
}

export function printMore(out: Printer, { more }: Listed<unknown>): void {
  if (more) out.line(dim('There are more. Raise --limit to see them.'));
}
