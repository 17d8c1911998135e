import { isDeepStrictEqual } from 'node:util';
import type { Delivery } from '@shelfsync/database';
import type { Row } from '@shelfsync/mapping';
import type { RowReader } from '@shelfsync/sync';
import type { BookedOrder, OrderBook, OrderPolicy, OutgoingOrder } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { Retries } from '../retries.ts';
import { digestOf } from '../rows.ts';
import { asPlaced, changesBetween, type Facts } from './facts.ts';
import type { ResolvedLines } from './read-orders.ts';

/** For this long after a create got no answer, each run looks the order up again. */
const WATCH_MS = 20 * 60_000;
/** Below any currency's smallest unit, and above the error of a double. */
const EPSILON = 1e-4;

export interface OrderMemory {
  readonly facts: Facts;
  /** How many creates may have arrived. */
  readonly creates: number;
  /** What the look-ups have already flagged. */
  readonly anomaly?: string | null;
}

interface Subject {
  readonly header: Row;
  readonly facts: Facts;
  /** Whether it is to be created, if the destination lacks it. */
  readonly isTaken: boolean;
  /** Throws if the order no longer has its key. */
  checkKey(rows: RowReader): Promise<void>;
  prepare(): Omit<ResolvedLines, 'lines'> & { readonly order: OutgoingOrder };
}

/** One order on its way from `unsent`, through `pending`, to `delivered`. */
export class Booking {
  readonly #run: DeliveryRun;
  readonly #policy: OrderPolicy;
  readonly #book: OrderBook;
  readonly #retries: Retries;
  /** What a person must be told. */
  readonly #flags: string[] = [];
  #isCorrected = false;
  /** When another look-up is of use. */
  notBeforeMs = 0;

  constructor(
    { run, policy, book }: { run: DeliveryRun; policy: OrderPolicy; book: OrderBook },
    readonly state: Delivery<OrderMemory>,
    private readonly subject: Subject,
  ) {
    this.#run = run;
    this.#policy = policy;
    this.#book = book;
    this.#retries = new Retries(run);
  }

  /** Does what needs no call. It gives whether the order must be looked up. */
  start(): boolean {
    const { stage, unansweredAt } = this.state;
    if (stage === 'pending') return true;
    if (stage === 'unsent') return this.#sendable() !== undefined;
    return unansweredAt !== null || this.#run.options.full === true || this.#end('unchanged');
  }

  /** Acts on what a look-up found. It gives whether another is needed. */
  async step(found: readonly BookedOrder[], lookedAtMs: number): Promise<boolean> {
    const { stage, remoteId, remoteNo } = this.state;
    const own =
      found.find(({ id, no }) => id === remoteId || no === remoteNo) ??
      found.find(({ isDraft }) => !isDraft) ??
      found[0];
    if (stage === 'delivered' || stage === 'linked' || (remoteId !== null && !own)) {
      if (stage === 'pending') this.#run.update(this.state, { stage: 'delivered' });
      await this.#review(own, found, lookedAtMs);
      return this.#end('unchanged');
    }
    if (!own) return this.#create(lookedAtMs);
    if (await this.#correct(own)) return true;

    this.#flags.push(...this.#compareTotals(own));
    this.#run.update(this.state, {
      stage: stage === 'pending' ? 'delivered' : 'linked',
      remoteId: own.id,
      remoteNo: own.no,
    });
    await this.#review(own, found, lookedAtMs);
    return this.#end(stage === 'pending' ? 'created' : 'unchanged');
  }

  /** The order to send. If there is none, this accounts for why. */
  #sendable(): { order: OutgoingOrder; digest: string } | undefined {
    const { state, subject } = this;
    if (!subject.isTaken) {
      this.#run.clearReject(state);
      return undefined;
    }
    const { order, obstacles, items } = subject.prepare();
    if (obstacles.length > 0) {
      this.#run.reject(state, obstacles.join(' '));
      return undefined;
    }
    const digest = digestOf([
      this.#book.preview(order),
      subject.facts,
      subject.header.email,
      items,
    ]);
    if (!this.#run.wasRefused(state, digest)) return { order, digest };
    this.#run.count(state, 'rejected');
    return undefined;
  }

  async #create(lookedAtMs: number): Promise<boolean> {
    const { state } = this;
    const run = this.#run;
    const resendAtMs = this.#unansweredMs() + this.#policy.resendAfterMs;
    this.notBeforeMs = Math.max(this.#retries.notBeforeMs, resendAtMs);
    if (lookedAtMs < this.notBeforeMs && !run.options.dryRun) return true;

    const sendable = this.#sendable();
    if (!sendable) {
      const isOver = state.stage === 'pending' && lookedAtMs > this.#unansweredMs() + WATCH_MS;
      if (isOver) run.update(state, { stage: 'unsent', unansweredAt: null });
      return false;
    }
    const { order, digest } = sendable;
    if (run.options.dryRun) {
      run.note(state, 'create', { values: this.#book.preview(order) });
      run.count(state, 'created');
      return false;
    }

    const { stage, sent, unansweredAt } = state;
    const intent = { facts: asPlaced(this.subject.facts), creates: sent.creates + 1 };
    run.update(state, { stage: 'pending', sent: intent, unansweredAt: this.#now() });
    await run.commit(this.subject.checkKey);
    const outcome = await this.#book.create(order);

    if (outcome.kind === 'done' && outcome.entity) {
      run.update(state, { remoteId: outcome.entity.id, unansweredAt });
      return true;
    }
    const failure = outcome.kind === 'done' ? UNNAMED : outcome;
    if (failure.kind === 'unanswered') run.update(state, { unansweredAt: this.#now() });
    else if (failure.kind === 'failed') run.update(state, { unansweredAt });
    else run.update(state, { stage, sent, unansweredAt });
    await run.commit();
    const message = run.concealer.maskError(failure.message);
    if (failure.kind !== 'refused' && this.#retries.allow(failure)) return true;
    run.reject(state, message, failure.kind === 'refused' ? digest : null);
    return false;
  }

  /** Finishes a draft that this destination created. It gives whether that must be read again. */
  async #correct(own: BookedOrder): Promise<boolean> {
    const { state, subject } = this;
    const run = this.#run;
    const isAsSent = state.stage === 'pending' && state.sent.facts.lines === subject.facts.lines;
    if (!isAsSent || !own.isDraft || this.#isCorrected || run.options.dryRun) return false;
    if (run.nowMs() < this.#retries.notBeforeMs) {
      this.notBeforeMs = this.#retries.notBeforeMs;
      return true;
    }
    const outcome = await this.#book.correct?.(own, subject.prepare().order);
    if (!outcome) return false;
    this.#isCorrected = outcome.kind === 'done';
    if (outcome.kind === 'done') return true;
    const message = run.concealer.maskError(outcome.message);
    if (outcome.kind === 'refused' || !this.#retries.allow(outcome)) {
      this.#flags.push(`Its prices and discounts could not be set: ${message}`);
      this.#isCorrected = true;
    }
    return true;
  }

  #compareTotals({ total, currency }: BookedOrder): string[] {
    const expected = this.state.sent.facts.total;
    const paidIn = String(this.subject.header.currency ?? '');
    const isClose = Math.abs(total - expected) <= this.#policy.tolerance + EPSILON;
    if (isClose && (!currency || !paidIn || currency === paidIn)) return [];
    const [theirs, ours] = [`${total} ${currency || paidIn}`, `${expected} ${paidIn}`];
    return [`Its total is ${theirs.trim()} in the destination, but ${ours.trim()} in the store.`];
  }

  /** Checks that the destination has the order just once. */
  async #review(
    own: BookedOrder | undefined,
    found: readonly BookedOrder[],
    lookedAtMs: number,
  ): Promise<void> {
    const { state, subject } = this;
    const run = this.#run;
    const copies: string[] = [];
    for (const copy of found) {
      if (own && copy !== own && !(await this.#removeCopy(copy, own))) copies.push(copy.no);
    }
    const doubled = copies.length > 0 ? `Its reference is also on ${copies.join(', ')}.` : null;
    const anomaly = own ? doubled : MISSING;
    if (anomaly !== (state.sent.anomaly ?? null)) {
      run.update(state, { sent: { ...state.sent, anomaly } });
      if (anomaly) this.#flags.push(anomaly);
    }
    if (state.unansweredAt !== null && lookedAtMs > this.#unansweredMs() + WATCH_MS) {
      run.update(state, { unansweredAt: null });
    }
    if (!run.options.full) return;
    if (!own) run.note(state, 'missing');
    else if (this.#compareTotals(own).length > 0) {
      run.note(state, 'differs', {
        values: { total: subject.facts.total },
        found: { total: own.total },
      });
    }
  }

  /** A create that was given up for lost may arrive after the one that replaced it. */
  async #removeCopy(copy: BookedOrder, own: BookedOrder): Promise<boolean> {
    const { sent, unansweredAt, reference } = this.state;
    const mayBeOurs = sent.creates > 1 && unansweredAt !== null && copy.isDraft;
    if (!mayBeOurs || this.#run.options.dryRun) return false;
    // The order to keep is saved first, or else a kill could make the next run choose the other.
    await this.#run.commit();
    if (!(await this.#book.removeCopy?.(copy, own))) return false;
    this.#run.warn(
      `A late request made a second draft of ${reference}, ${copy.no}. It was deleted.`,
    );
    return true;
  }

  /** Flags what the store has changed, and counts the order. */
  #end(outcome: 'created' | 'unchanged'): false {
    const { state } = this;
    const run = this.#run;
    const { facts } = this.subject;
    const flags = [...this.#flags, ...changesBetween(state.sent.facts, facts)];
    if (!isDeepStrictEqual(state.sent.facts, facts))
      run.update(state, { sent: { ...state.sent, facts } });
    run.clearReject(state);
    if (flags.length > 0) run.flag(state, flags);
    else run.count(state, outcome);
    return false;
  }

  #unansweredMs(): number {
    const { unansweredAt } = this.state;
    return unansweredAt === null ? Number.NEGATIVE_INFINITY : Date.parse(unansweredAt);
  }

  #now(): string {
    return new Date(this.#run.nowMs()).toISOString();
  }
}

const UNNAMED = {
  kind: 'unanswered',
  message: 'The destination did not say what it created.',
} as const;
const MISSING = 'It is missing: it was deleted in the destination, and is not sent again.';
