import type { Row } from '@shelfsync/mapping';
import { digestOf, isDeleted } from '../rows.ts';

/** An order as the tables have it. */
export interface StoreOrder {
  readonly header: Row;
  /** In order, and without those that the store has removed. */
  readonly lines: readonly Row[];
}

/** What is remembered of an order, to notice a later change. Its address is only hashed. */
export interface Facts {
  readonly lines: string;
  readonly total: number;
  readonly shipTo: string | null;
  /** How many units were taken off the order. */
  readonly removed: number;
  readonly refunded: number;
  /** Such as `cancelled` or `refunded`. */
  readonly reversal: string | null;
}

export function factsOf({ header, lines }: StoreOrder): Facts {
  const removed = lines
    .filter(({ type }) => type === 'item')
    .map((line) => Number(line.quantity) - Number(line.current_quantity ?? line.quantity));
  return {
    lines: digestOf(lines.map((it) => [it.external_id, it.quantity, it.unit_price, it.discount])),
    total: Number(header.total),
    shipTo: header.ship_to ? digestOf([header.external_id, sortedEntries(header.ship_to)]) : null,
    removed: removed.reduce((sum, units) => sum + units, 0),
    refunded: Number(header.refunded ?? 0),
    reversal: reversalOf(header),
  };
}

/** An order is sent as it was placed. What has been taken back since is for a person. */
export function asPlaced(facts: Facts): Facts {
  return { ...facts, removed: 0, refunded: 0, reversal: null };
}

/** What the store has done to an order that a person must know of. */
export function changesBetween(old: Facts, now: Facts): string[] {
  if (now.reversal === 'deleted') {
    return old.reversal === 'deleted' ? [] : ['The order was deleted in the store.'];
  }
  const changes: string[] = [];
  if (now.reversal !== old.reversal) {
    changes.push(`The order was ${now.reversal ?? 'reinstated'} in the store.`);
  }
  if (now.refunded !== old.refunded) changes.push(`The store has refunded ${now.refunded} in all.`);
  if (now.total !== old.total) {
    changes.push(
      `The order was edited in the store: its total went from ${old.total} to ${now.total}.`,
    );
  } else if (now.lines !== old.lines) {
    changes.push('The lines of the order were edited in the store.');
  }
  if (now.removed !== old.removed) {
    changes.push(`The store has taken a quantity of ${now.removed} off the order.`);
  }
  // An address that is erased, or read for the first time, has not changed.
  if (old.shipTo !== null && now.shipTo !== null && now.shipTo !== old.shipTo) {
    changes.push('The ship-to address was edited in the store.');
  }
  return changes;
}

function reversalOf(header: Row): string | null {
  const { status, payment_status } = header;
  if (isDeleted(header)) return 'deleted';
  if (status === 'cancelled') return 'cancelled';
  const payment = String(payment_status);
  return /refunded|voided/.test(payment) ? payment.replaceAll('_', ' ') : null;
}

function sortedEntries(value: NonNullable<Row[string]>): unknown[] {
  const filled = Object.entries(value).filter(([, part]) => part !== null && part !== '');
  return filled.sort(([a], [b]) => (a < b ? -1 : 1));
}
