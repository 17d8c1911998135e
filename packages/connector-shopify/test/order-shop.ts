import { refreshRecords } from '@shelfsync/sync';
import { HOUR_MS, openShop } from './shop.ts';

export const DAY_MS = 24 * HOUR_MS;

/** A shop whose `orders` stream is on. Its clock moves on after each sync. */
export async function openOrders(options = {}, stream = {}, mappings = {}) {
  const shop = await openShop({
    ...options,
    connection: { streams: { orders: stream }, mappings },
  });
  const { database, connection, clock, rows } = shop;
  return {
    ...shop,
    orders: shop.store.orders,
    sync: (run = {}) => shop.sync(run).finally(() => clock.sleep(HOUR_MS / 6)),
    refresh: (ids: string[]) =>
      refreshRecords(database, connection, connection.streams.at(-1), ids, undefined, { clock }),
    async order(id = '1001') {
      const ofOrder = async (table: string) =>
        (await rows(table)).filter((row) => row.order_id === id);
      return {
        header: (await rows('sales_header')).find((row) => row.external_id === id),
        lines: await ofOrder('sales_line'),
        shipments: await ofOrder('sales_line_fulfillment'),
        refunds: await ofOrder('sales_refund'),
      };
    },
  };
}

export function money(amount: number) {
  return { presentmentMoney: { amount: `${amount}` }, shopMoney: { amount: `${amount}` } };
}
