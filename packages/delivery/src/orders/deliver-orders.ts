import { type Delivery, deliveryTable, readBatches, type StoredTable } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import { type RowReader, SyncError } from '@shelfsync/sync';
import { SALES_HEADER, SALES_LINE } from '@shelfsync/tables';
import type { OrderBook, OrderPolicy } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { chunksOf, idText, rowIdOf } from '../rows.ts';
import { Booking, type OrderMemory } from './booking.ts';
import { asPlaced, factsOf } from './facts.ts';
import { lineResolver, readOrders } from './read-orders.ts';
import { referencesOf } from './references.ts';
import { Selection } from './selection.ts';

const PAGE_SIZE = 300;
/** Few, so that little time passes between an order's look-up, its creation and its correction. */
const GROUP_SIZE = 15;

interface Source {
  readonly run: DeliveryRun;
  readonly policy: OrderPolicy;
  readonly book: OrderBook;
  readonly selection: Selection;
  readonly tables: readonly [headers: StoredTable, lines: StoredTable];
}

/** Creates each order that is owed, once, and flags those that the store has changed since. */
export async function deliverOrders(run: DeliveryRun, policy: OrderPolicy): Promise<void> {
  const book = run.session.orders;
  const [headers, lines] = [run.tables.get(SALES_HEADER), run.tables.get(SALES_LINE)];
  if (!book || !headers || !lines) {
    run.warn(
      'There are no orders to deliver. Turn on "streams: { orders }" for a connection, and sync.',
    );
    return;
  }
  const selection = new Selection(run, policy);
  const source: Source = { run, policy, book, selection, tables: [headers, lines] };
  const connections = new Set<string>();
  for await (const rows of readBatches(run.database, headers)) {
    for (const { connection } of rows) connections.add(String(connection));
    for (const page of chunksOf(rows, PAGE_SIZE)) {
      const open = (await bookingsOf(source, page)).filter((booking) => booking.start());
      for (const group of chunksOf(open, GROUP_SIZE)) await bookAll(source, group);
      await run.commit();
    }
  }

  selection.warnOfDefault(connections);
  const where = { problem: 'flagged', destination: run.destination.name } as const;
  const flagged = await run.database.count(deliveryTable, { where });
  if (flagged > 0)
    run.warn(`Flagged orders that wait for a person: ${flagged}. See: shelfsync rejects`);
}

/** Every step of an order follows a look-up, so no step rests on an answer that may be lost. */
async function bookAll({ run, book }: Source, group: readonly Booking[]): Promise<void> {
  let open = group;
  while (open.length > 0) {
    await run.wait(Math.min(...open.map((it) => it.notBeforeMs)) - run.nowMs());
    const lookedAtMs = run.nowMs();
    const found = await book.find(open.map(({ state }) => String(state.reference)));
    const unfinished: Booking[] = [];
    for (const [at, booking] of open.entries()) {
      if (await booking.step(found[at] ?? [], lookedAtMs)) unfinished.push(booking);
    }
    await run.commit();
    open = unfinished;
  }
}

/** The orders of a page that the destination takes, or has been sent. */
async function bookingsOf(source: Source, rows: readonly Row[]): Promise<Booking[]> {
  const { run, policy, book, selection, tables } = source;
  const [headers] = tables;
  const idOf = (header: Row) => rowIdOf(headers.key, header);
  const states = await run.recall<OrderMemory>(policy.name, rows.map(idOf));
  const stateOf = (header: Row): Delivery<OrderMemory> | undefined =>
    states.get(idText(idOf(header)));

  const wanted = rows.filter((header) => stateOf(header) || selection.takes(header));
  if (wanted.length === 0) return [];
  const orders = await readOrders(run, tables, wanted);
  const unsent = orders.filter(({ header }) => !stateOf(header)?.remoteId);
  const references = unsent.map(({ header }) => referencesOf(header, policy)[0]);
  const holders = await run.holders(policy.name, references);
  const isPending = (header: Row) => stateOf(header)?.stage === 'pending';
  const unfinished = new Set([...unsent, ...orders.filter(({ header }) => isPending(header))]);
  const resolve = await lineResolver(run, policy, [...unfinished]);

  return orders.map((order) => {
    const { header } = order;
    const facts = factsOf(order);
    const memory = { facts: asPlaced(facts), creates: 0 };
    const state = stateOf(header) ?? run.unsent(policy.name, headers, idOf(header), memory);
    if (state.reference === null) {
      const [plain, hashed] = referencesOf(header, policy);
      state.reference = holders.has(plain) ? hashed : plain;
      holders.set(state.reference, state);
    }
    const { reference } = state;
    const prepare = () => {
      const { lines, ...rest } = resolve(order);
      const date = selection.dayOf(header.ordered_at ?? run.ordersEnabledAt);
      return { ...rest, order: { reference, date, header, lines } };
    };
    // Under its connection's new name, the order would seem never to have been sent.
    const checkKey = async (reader: RowReader) => {
      if ((await reader.select(headers, headers.key, [header])).length > 0) return;
      throw new SyncError(
        'SUPERSEDED',
        `${header.connection} was renamed during the run. Run it again.`,
      );
    };
    const isTaken = unfinished.has(order) && selection.takes(header);
    return new Booking({ run, policy, book }, state, { header, facts, isTaken, checkKey, prepare });
  });
}
