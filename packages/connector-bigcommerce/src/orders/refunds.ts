// An order's own `refunded_amount` is said to be always 0, so refunds come from the store's list of them.
import {
  batchesOf,
  type Json,
  pages,
  type Query,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { TOTAL } from '../products.ts';

/** https://developer.bigcommerce.com/docs/rest-management/transactions/payment-actions#get-all-refunds */
const REFUNDS = { name: 'refunds', path: '/v3/orders/payment_actions/refunds' };

const PAGE_SIZE = 250;
/** Keeps the URL near 2,000 characters at most. */
const IDS_PER_CALL = 125;

export type RefundsByOrder = ReadonlyMap<string, Json[]>;

export function refundsSince(
  context: ReadContext,
  time: string | undefined,
): Promise<RefundsByOrder> {
  return read(context, [time ? { 'created:min': time } : {}]);
}

export function refundsOf(
  context: ReadContext,
  orderIds: readonly string[],
): Promise<RefundsByOrder> {
  const ids = orderIds.filter((id) => /^\d+$/.test(id));
  const queries = batchesOf(ids, IDS_PER_CALL).map((batch) => ({ 'order_id:in': batch }));
  return read(context, queries);
}

async function read(context: ReadContext, queries: readonly Query[]): Promise<RefundsByOrder> {
  const byOrder = new Map<string, Json[]>();
  const seen = new Set<Json | undefined>();
  for (const query of queries) {
    const paging = { type: 'page', size: PAGE_SIZE, count: TOTAL } as const;
    const listing = { function: REFUNDS, query, records: '/data', paging };
    for await (const { records } of pages({ ...context, checkpoint: undefined }, listing)) {
      for (const refund of records.filter((it) => !seen.has(valueAt(it, 'id')))) {
        const id = String(valueAt(refund, 'order_id'));
        seen.add(valueAt(refund, 'id'));
        byOrder.set(id, [...(byOrder.get(id) ?? []), refund]);
      }
    }
  }
  return byOrder;
}
