// A shopper's details are in the personal fields of the sales tables and nowhere else.
import { createHash } from 'node:crypto';
import {
  type Database,
  erasureTable,
  type Reader,
  readTables,
  recordChanges,
  type StoredTable,
} from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { ChangeSet, type ReadingContext, setPersonalFields, Tally } from '@shelfsync/sync';
import { SALES_HEADER } from '@shelfsync/tables';
import { is, type Order } from './order.ts';

/** Everyone with this email address, or the one who placed this order. */
export type Shopper =
  { readonly email: string } | { readonly connection: string; readonly orderId: string };

export interface ErasedOrder {
  readonly connection: string;
  readonly id: string;
  readonly no: string | null;
}

/** Clears a shopper's details from all their orders, and keeps later syncs from storing them again. */
export async function eraseShopper(
  database: Database,
  shopper: Shopper,
  now: string,
): Promise<ErasedOrder[]> {
  const cleared = await database.transaction(async (transaction) => {
    const tables = await readTables(transaction);
    const header = tables.get(SALES_HEADER);
    const { orders, email } = await findOrders(
      transaction,
      is(header, SALES_HEADER) ? header : undefined,
      shopper,
    );

    const changes = new ChangeSet(transaction, tables);
    const tracked = orders.map((order) => changes.row(SALES_HEADER, order));
    const keys = orders.map(({ connection, external_id }) => ({
      connection,
      order_id: external_id,
    }));
    for (const table of [...tables.values()].filter(hasPersonalRowsOfOrders)) {
      const rows = await transaction.select(table, ['connection', 'order_id'], keys);
      tracked.push(...rows.map((row) => changes.row(table.name, row)));
    }
    await changes.read();
    for (const row of tracked) row.patch(setPersonalFields(row.table, {}, null));
    const tally = new Tally();
    await changes.write(tally);
    await recordChanges(transaction, tally, { at: now, runId: null, connection: null });

    const erased = orders.map(({ connection, external_id, no }) => ({
      connection: String(connection),
      id: String(external_id),
      no: typeof no === 'string' ? no : null,
    }));
    await transaction.upsert(erasureTable, [
      ...erased.map(({ connection, id }) => ({ connection, subject: id, erasedAt: now })),
      ...(email ? [{ ...emailKey(email), erasedAt: now }] : []),
    ]);
    return erased;
  });
  if (cleared.length > 0) await database.dialect.vacuum(SALES_HEADER);
  return cleared;
}

/**
 * Clears the details in orders that were erased, and in those that an erased shopper placed before
 * then. A later order needs its address to be shipped.
 */
export async function withholdErased(
  { connection, rows }: ReadingContext,
  orders: readonly Order[],
): Promise<void> {
  if (orders.length === 0) return;
  const subjectsOf = ({ record, header: { values } }: Order) => [
    { connection, subject: record.id },
    ...(typeof values.email === 'string' ? [emailKey(values.email)] : []),
  ];
  const keys = new Map(orders.flatMap(subjectsOf).map((key) => [key.subject, key]));
  const erasures = await rows.select(erasureTable, erasureTable.key, [...keys.values()]);
  const times = new Map(erasures.map(({ subject, erasedAt }) => [subject, erasedAt]));
  if (times.size === 0) return;

  for (const order of orders) {
    const orderedAt = String(order.header.values.ordered_at ?? '');
    const isErased =
      times.has(order.record.id) ||
      subjectsOf(order).some(
        ({ subject }) => times.has(subject) && orderedAt <= String(times.get(subject)),
      );
    if (!isErased) continue;
    for (const { node, values } of order.record.unit.records)
      setPersonalFields(node.table, values, null);
  }
}

async function findOrders(
  reader: Reader,
  header: StoredTable | undefined,
  shopper: Shopper,
): Promise<{ orders: Row[]; email: string | undefined }> {
  const fields =
    header?.fields.filter(({ name }) => [...header.key, 'no', 'email'].includes(name)) ?? [];
  // Compared here, since the two databases disagree on the lower case of letters beyond ASCII.
  const all = header ? await reader.find({ ...header, fields }) : [];
  const named =
    'email' in shopper
      ? undefined
      : all.find(
          (it) => it.connection === shopper.connection && it.external_id === shopper.orderId,
        );
  const email = normalise('email' in shopper ? shopper.email : named?.email);
  const orders = all.filter((it) => it === named || (email && normalise(it.email) === email));
  return { orders, email };
}

function hasPersonalRowsOfOrders({ fields }: StoredTable): boolean {
  const has = (name: string) => fields.some((field) => field.name === name);
  return has('connection') && has('order_id') && fields.some(({ personal }) => personal);
}

function normalise(email: unknown): string | undefined {
  return (typeof email === 'string' && email.trim().toLowerCase()) || undefined;
}

/** It holds for every connection, and the address itself is not kept. */
function emailKey(email: string): { connection: string; subject: string } {
  const hash = createHash('sha256')
    .update(normalise(email) ?? '')
    .digest('hex');
  return { connection: '', subject: `sha256:${hash}` };
}
