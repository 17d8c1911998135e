import type { Row } from '@shelfsync/mapping';
import type { OrderPolicy } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { isDeleted } from '../rows.ts';

/** Says which orders a destination takes. */
export class Selection {
  readonly #days: Intl.DateTimeFormat;
  readonly #defaultDay: string;

  constructor(
    private readonly run: DeliveryRun,
    private readonly policy: OrderPolicy,
  ) {
    // Swedish dates are ISO dates.
    this.#days = new Intl.DateTimeFormat('sv', { timeZone: run.destination.timezone ?? 'UTC' });
    this.#defaultDay = this.dayOf(run.ordersEnabledAt);
  }

  dayOf(time: unknown): string {
    return this.#days.format(new Date(String(time)));
  }

  takes(header: Row): boolean {
    const { paymentStatuses, includeTests } = this.policy;
    if (isDeleted(header) || header.status === 'cancelled') return false;
    if ((header.is_test && !includeTests) || !header.ordered_at) return false;
    if (!paymentStatuses.includes(String(header.payment_status))) return false;
    const stated =
      this.policy.since ?? this.run.destination.ordersSince?.[String(header.connection)];
    if (stated?.includes('T')) return Date.parse(String(header.ordered_at)) >= Date.parse(stated);
    return this.dayOf(header.ordered_at) >= (stated ?? this.#defaultDay);
  }

  /** Warns of a connection whose older orders are left out although no date was stated. */
  warnOfDefault(connections: Iterable<string>): void {
    for (const name of connections) {
      if (this.policy.since ?? this.run.destination.ordersSince?.[name]) continue;
      this.run.warn(
        `Orders of ${name} are delivered from ${this.#defaultDay} on, the day of the first run. Set orders.since to choose the day.`,
      );
    }
  }
}
