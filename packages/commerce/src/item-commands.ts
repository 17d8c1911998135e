import { connectionTable, type Database } from '@shelfsync/database';
import * as items from '@shelfsync/items';
import {
  type Connection,
  type RunOptions,
  type RunResult,
  runEdit,
  SyncError,
} from '@shelfsync/sync';

/** Moves a product, with its variants, to another item. */
export function linkProduct(
  database: Database,
  connection: Connection,
  externalId: string,
  itemNo: string,
  options: RunOptions = {},
): Promise<RunResult> {
  const reason = `link ${externalId} to ${itemNo}`;
  return runEdit(database, connection, { ...options, reason }, (context) =>
    items.linkProduct(context, externalId, itemNo),
  );
}

/** Lets a connection write the items that another writes, and that both have. */
export function handOverItems(
  database: Database,
  from: string,
  to: Connection & items.ItemOptions,
  options: RunOptions = {},
): Promise<RunResult> {
  return runEdit(
    database,
    to,
    { ...options, reason: `hand-over from ${from}` },
    async (context) => {
      const others = (await context.rows.find(connectionTable))
        .map(({ connection }) => connection)
        .filter((name) => name !== to.name);
      if (!others.includes(from)) {
        throw new SyncError(
          'USAGE',
          `No other connection named "${from}" has been synced. The database has: ${others.join(', ') || 'none'}.`,
        );
      }
      return items.handOverItems(context, from, to.configured?.includes(from) === false);
    },
  );
}
