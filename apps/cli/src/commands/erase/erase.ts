import { loadConfig, withDatabase } from '@shelfsync/config';
import { UsageError } from '@shelfsync/config/errors';
import { counted, green } from '@shelfsync/output';
import { eraseShopper, type Shopper } from '@shelfsync/sales';
import type { Invocation, Outcome } from '../../action.ts';

interface Flags {
  readonly order?: string;
  readonly connection?: string;
}

export async function erase(
  { configFile, out }: Invocation,
  email: string | undefined,
  flags: Flags,
): Promise<Outcome> {
  const shopper = shopperOf(email, flags);
  const config = await loadConfig({
    file: configFile,
    connections: [],
    without: ['worker', 'credentials'],
  });
  const orders = await withDatabase(config, {}, (database) =>
    eraseShopper(database, shopper, new Date().toISOString()),
  );
  if (orders.length === 0 && 'orderId' in shopper) {
    throw new UsageError(
      `${shopper.connection} has no order with the external id ${shopper.orderId}.`,
    );
  }

  if (orders.length > 0) {
    out.table(
      ['connection', 'order', 'external id'],
      orders.map(({ connection, no, id }) => [connection, no ?? '', id]),
    );
    out.line();
  }
  out.line(green('ok'), `  Erased the shopper's details from ${counted(orders.length, 'order')}.`);
  out.line('The stores, your backups and any destination keep their own copies.');
  return { json: { orders } };
}

function shopperOf(email: string | undefined, { order, connection }: Flags): Shopper {
  if (email === undefined && order && connection) return { connection, orderId: order };
  if (email?.includes('@') && order === undefined && connection === undefined) return { email };
  throw new UsageError('Give either an email address, or both --connection and --order.');
}
