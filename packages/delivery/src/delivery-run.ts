import {
  type Database,
  type Delivery,
  deliveryTable,
  type StoredTable,
  type TablesByName,
} from '@shelfsync/database';
import type { Account } from '@shelfsync/http';
import type { Row } from '@shelfsync/mapping';
import { type RowReader, type SyncOptions, Tally } from '@shelfsync/sync';
import type { ActiveRun } from '@shelfsync/sync/active-run';
import { storable } from '@shelfsync/sync/rejects';
import type { Concealer } from './concealer.ts';
import type { DestinationSession } from './contract.ts';
import type { Destination } from './destination.ts';
import { idText, labelOf, type RowId, rowKeyOf } from './rows.ts';

const MAX_REASON_LENGTH = 2000;

/** What a run has to say about one record. */
export interface DeliveryNote {
  /** A dry run gives `create` and `update`, and a full one `missing` and `differs`. */
  readonly kind: 'create' | 'update' | 'missing' | 'differs' | 'rejected' | 'flagged';
  readonly entitySet: string;
  readonly table: string;
  readonly key: Row;
  /** What people know the record by. */
  readonly label: string;
  /** What would be sent, or for `differs`, what the tables have. */
  readonly values?: Row;
  /** For `differs`, what the destination has. */
  readonly found?: Row;
  readonly reason?: string;
}

export interface DeliverOptions
  extends Pick<
    SyncOptions,
    | 'dryRun'
    | 'history'
    | 'lockWaitMs'
    | 'isStillDue'
    | 'signal'
    | 'clock'
    | 'secrets'
    | 'transport'
    | 'onEvent'
  > {
  /** Also reads the destination, and reports what is missing or differs. */
  readonly full?: boolean;
  /** Sends rejected records again although they have not changed. */
  readonly retryRejects?: boolean;
  /** Keeps a token and a rate limit from one run to the next. */
  readonly account?: Account;
  readonly onNote?: (note: DeliveryNote) => void;
}

interface Parts {
  readonly active: ActiveRun;
  readonly database: Database;
  readonly destination: Destination;
  readonly session: DestinationSession;
  readonly tables: TablesByName;
  readonly concealer: Concealer;
  readonly options: DeliverOptions;
  readonly ordersEnabledAt: string;
}

type AnyDelivery = Delivery<object>;

/** A delivery in progress: what it remembers, counts and reports. */
export class DeliveryRun {
  readonly #active: ActiveRun;
  readonly database: Database;
  readonly destination: Destination;
  readonly session: DestinationSession;
  readonly tables: TablesByName;
  readonly concealer: Concealer;
  readonly options: DeliverOptions;
  readonly ordersEnabledAt: string;
  readonly #unsaved = new Set<AnyDelivery>();
  #tally = new Tally();

  constructor(parts: Parts) {
    this.#active = parts.active;
    this.database = parts.database;
    this.destination = parts.destination;
    this.session = parts.session;
    this.tables = parts.tables;
    this.concealer = parts.concealer;
    this.options = parts.options;
    this.ordersEnabledAt = parts.ordersEnabledAt;
  }

  get maxAttempts(): number {
    return this.destination.retry?.attempts ?? 5;
  }

  /** Whether the database is only read. */
  get isReadOnly(): boolean {
    return this.#active.options.dryRun === true;
  }

  nowMs(): number {
    return this.#active.clock.now();
  }

  /** What is remembered of these rows, by `idText`. */
  async recall<Sent = Row>(
    entitySet: string,
    ids: readonly RowId[],
  ): Promise<Map<string, Delivery<Sent>>> {
    const destination = this.destination.name;
    const keys = new Map(ids.map((id) => [idText(id), { ...id, destination, entitySet }]));
    const found = await this.#active.context.rows.select(deliveryTable, deliveryTable.key, [
      ...keys.values(),
    ]);
    return new Map(found.map((state) => [idText(state), state as Delivery<Sent>]));
  }

  /** Which rows have these references. */
  async holders(entitySet: string, references: readonly string[]): Promise<Map<string, RowId>> {
    const keys = [...new Set(references)].map((reference) => ({ reference }));
    const found = await this.#active.context.rows.select(deliveryTable, ['reference'], keys);
    return new Map(
      found
        .filter((it) => it.destination === this.destination.name && it.entitySet === entitySet)
        .map((it) => [String(it.reference), it]),
    );
  }

  /** The state of a row that was never sent. */
  unsent<Sent>(entitySet: string, table: StoredTable, id: RowId, sent: Sent): Delivery<Sent> {
    return {
      destination: this.destination.name,
      entitySet,
      connection: id.connection,
      rowKey: id.rowKey,
      tableName: table.name,
      reference: null,
      stage: 'unsent',
      remoteId: null,
      remoteNo: null,
      remoteVersion: null,
      parentId: null,
      sent,
      problem: null,
      reason: null,
      refused: null,
      unansweredAt: null,
      runId: 0,
      updatedAt: '',
    };
  }

  /** Changes a state, for the next commit to save. */
  update<Sent extends object>(state: Delivery<Sent>, change: Partial<Delivery<Sent>>): void {
    Object.assign(state, change, { runId: this.#active.run.id, updatedAt: this.#active.now() });
    this.#unsaved.add(state);
  }

  /** Without `refused`, the next run tries it again. */
  reject(state: AnyDelivery, message: string, refused: string | null = null): void {
    const reason = storable(message.slice(0, MAX_REASON_LENGTH));
    if (state.problem !== 'rejected' || state.reason !== reason || state.refused !== refused) {
      this.update(state, { problem: 'rejected', reason, refused });
    }
    this.count(state, 'rejected');
  }

  /** Whether the destination refused just this before. */
  wasRefused(state: AnyDelivery, digest: string): boolean {
    return state.refused === digest && !this.options.retryRejects;
  }

  flag(state: AnyDelivery, reasons: readonly string[]): void {
    const earlier = state.problem === 'flagged' ? [state.reason] : [];
    const reason = storable([...earlier, ...reasons].join(' ').slice(-MAX_REASON_LENGTH));
    this.update(state, { problem: 'flagged', reason, refused: null });
    this.count(state, 'rejected');
  }

  clearReject(state: AnyDelivery): void {
    if (state.problem === 'rejected') {
      this.update(state, { problem: null, reason: null, refused: null });
    }
  }

  count(state: AnyDelivery, outcome: 'created' | 'updated' | 'unchanged' | 'rejected'): void {
    this.#tally.count(outcome);
    if (outcome !== 'rejected') this.#tally.table(state.tableName)[outcome]++;
    else this.note(state, state.problem ?? 'rejected', { reason: state.reason ?? '' });
  }

  note(state: AnyDelivery, kind: DeliveryNote['kind'], more: Partial<DeliveryNote> = {}): void {
    const { entitySet, tableName: table } = state;
    this.options.onNote?.({
      kind,
      entitySet,
      table,
      key: rowKeyOf(state),
      label: labelOf(state),
      ...more,
    });
  }

  /** A warning that is given again is counted. */
  warn(text: string): void {
    this.#tally.warn(text);
  }

  /** Saves the changed states and the run's figures. It fails if another run has taken over. */
  async commit(check?: (rows: RowReader) => Promise<void>): Promise<void> {
    const states = this.options.dryRun ? [] : ([...this.#unsaved] as Delivery[]);
    await this.#active.commit(async ({ rows }) => {
      await check?.(rows);
      await rows.upsert(deliveryTable, states);
      return this.#tally;
    });
    this.#unsaved.clear();
    this.#tally = new Tally();
  }

  backoffMs(attempt: number): number {
    return Math.min(this.destination.retry?.maxDelayMs ?? 30_000, 250 * 2 ** attempt);
  }

  async wait(ms: number): Promise<void> {
    if (ms <= 0) return;
    this.options.onEvent?.({ type: 'wait', wait: { reason: 'retry', ms } });
    await this.#active.clock.sleep(ms, this.#active.signal);
  }
}
