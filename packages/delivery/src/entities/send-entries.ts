import type { Row } from '@shelfsync/mapping';
import type { Entity, EntitySet, Write, WriteOutcome } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import { Retries, type WriteFailure } from '../retries.ts';
import { chunksOf } from '../rows.ts';
import { markMissing, masked } from './compare.ts';
import { type Entry, without } from './entry.ts';

/** Looks records up and writes them, in rounds, until each is delivered or rejected. */
export async function sendEntries(
  run: DeliveryRun,
  set: EntitySet,
  entries: readonly Entry[],
): Promise<void> {
  let open = entries.map((entry) => new Transfer(run, entry));
  while (open.length > 0) {
    await run.wait(Math.max(...open.map((it) => it.retries.notBeforeMs)) - run.nowMs());
    await lookUp(run, set, open);
    const due = open.filter((transfer) => !transfer.endIfDone());
    for (const chunk of chunksOf(due, run.session.batchSize)) {
      const outcomes = await write(run, set, chunk);
      for (const [at, transfer] of chunk.entries()) transfer.settle(outcomes[at] ?? NO_ANSWER);
      if (outcomes.some(({ kind }) => kind === 'throttled' || kind === 'unanswered')) break;
    }
    open = due.filter((transfer) => !transfer.endIfDone());
    await run.commit();
  }
}

const NO_ANSWER: WriteFailure = { kind: 'unanswered', message: 'The destination gave no answer.' };

async function lookUp(run: DeliveryRun, set: EntitySet, open: readonly Transfer[]): Promise<void> {
  const unread = open.filter(({ needsLookUp }) => needsLookUp);
  const known = unread.filter(({ entry }) => entry.state.remoteId !== null);
  const unknown = unread.filter(({ entry }) => entry.state.remoteId === null);
  const ids = known.map(({ entry }) => String(entry.state.remoteId));
  const keys = unknown.map(({ entry }) => entry.pick(set.key));
  const found = [
    ...(ids.length > 0 ? await run.session.findById(set, ids) : []),
    ...(keys.length > 0 ? await run.session.findByKey(set, keys) : []),
  ];
  for (const [at, transfer] of [...known, ...unknown].entries()) transfer.see(found[at]);
}

async function write(
  run: DeliveryRun,
  set: EntitySet,
  chunk: readonly Transfer[],
): Promise<WriteOutcome[]> {
  const writes = chunk.map((transfer) => transfer.begin());
  // What is about to be sent is saved first, so that a kill or a lost answer cannot hide it.
  await run.commit();
  if (run.options.dryRun) return writes.map(() => ({ kind: 'done' }));
  const personal = chunk.flatMap(({ entry }) => Object.values(entry.pick(entry.personal)));
  run.concealer.conceal(personal.map(String));
  return run.session.write(set, writes);
}

/** One record on its way. */
class Transfer {
  readonly retries: Retries;
  needsLookUp: boolean;
  #outcome: 'created' | 'updated' | 'unchanged' = 'unchanged';
  #hasEnded = false;
  /** The state before the write in flight, to return to if that had no effect. */
  #before!: Pick<Entry['state'], 'stage' | 'sent'>;
  #fields: string[] = [];
  /** Set after a refused patch, so that one locked field does not hold the others back. */
  #isOneByOne = false;
  readonly #refusals = new Map<string, string>();

  constructor(
    private readonly run: DeliveryRun,
    readonly entry: Entry,
  ) {
    this.retries = new Retries(run);
    this.needsLookUp = entry.state.stage !== 'delivered' || entry.state.remoteVersion === null;
  }

  /** Takes in what the destination has. */
  see(entity: Entity | undefined): void {
    const { run, entry } = this;
    const { state, set } = entry;
    this.needsLookUp = false;
    if (!entity) {
      if (state.remoteId === null) return;
      markMissing(run, entry);
      this.#hasEnded = true;
      return;
    }
    run.update(state, { remoteId: entity.id, remoteVersion: entity.version ?? null });
    if (state.stage === 'delivered') return;
    if (state.stage === 'pending') {
      this.#outcome = 'created';
      run.update(state, { stage: 'delivered' });
    } else if (set.adopt) {
      run.update(state, { stage: 'delivered', sent: this.#agreedWith(entity) });
    } else {
      run.update(state, { stage: 'linked' });
      run.warn(`A row of ${state.tableName} was there already. It is linked, and is not written.`);
    }
  }

  /** Counts the record once nothing is left to do for it. */
  endIfDone(): boolean {
    if (this.#hasEnded) return true;
    const { run, entry } = this;
    const { stage } = entry.state;
    const isDone = stage === 'linked' || (stage === 'delivered' && this.#owed().length === 0);
    if (!isDone) return false;
    if (this.#refusals.size > 0) {
      const reasons = [...this.#refusals].map(([field, message]) => `${field}: ${message}`);
      run.reject(entry.state, reasons.join(' '), entry.digest);
    } else {
      run.clearReject(entry.state);
      run.count(entry.state, this.#outcome);
    }
    this.#hasEnded = true;
    return true;
  }

  /** The next write. Until its answer is in, the state says that it may or may not have arrived. */
  begin(): Write {
    const { run, entry } = this;
    const { state, set } = entry;
    const { stage, sent, remoteId, remoteVersion } = state;
    const isNew = stage !== 'delivered';
    this.#before = { stage, sent };
    this.#fields = isNew ? [] : this.#owed().slice(0, this.#isOneByOne ? 1 : undefined);
    const values = isNew
      ? { ...set.defaults, ...entry.pick(entry.filled) }
      : entry.pick(this.#fields);
    if (run.options.dryRun) {
      run.note(state, isNew ? 'create' : 'update', { values: masked(entry, values) });
    }
    if (!isNew) {
      run.update(state, { sent: without(sent, this.#fields) });
      return { id: String(remoteId), version: remoteVersion ?? undefined, values };
    }
    // If an earlier create may still arrive, only what both say is sure.
    const unsure = stage === 'pending' ? entry.changed() : [];
    run.update(state, { stage: 'pending', sent: without(entry.remembered(), unsure) });
    return { values };
  }

  settle(outcome: WriteOutcome): void {
    if (outcome.kind === 'done') {
      this.#succeed(outcome.entity);
      return;
    }
    const { run, entry } = this;
    const { kind } = outcome;
    const message = run.concealer.maskError(outcome.message);
    if (kind !== 'unanswered' && kind !== 'failed') run.update(entry.state, this.#before);
    const [field, ...others] = this.#fields;
    if (kind === 'refused' && field !== undefined) {
      if (others.length === 0) this.#refusals.set(field, message);
      this.#isOneByOne = true;
    } else if (kind !== 'refused' && this.retries.allow(outcome)) {
      this.needsLookUp = kind !== 'throttled';
    } else {
      run.reject(entry.state, message, kind === 'refused' ? entry.digest : null);
      this.#hasEnded = true;
    }
  }

  #succeed(entity: Entity | undefined): void {
    const { run, entry } = this;
    const { state } = entry;
    const remoteVersion = entity?.version ?? null;
    if (state.stage === 'delivered') {
      if (this.#outcome === 'unchanged') this.#outcome = 'updated';
      const sent = { ...state.sent, ...entry.remembered(this.#fields) };
      run.update(state, { remoteVersion, sent });
      const differing = entity ? entry.differing(entity.values) : [];
      for (const field of this.#fields.filter((it) => differing.includes(it))) {
        run.warn(`${entry.set.name} kept another value for ${field} than the one that was sent.`);
      }
      return;
    }
    this.#outcome = 'created';
    if (!entity && !run.options.dryRun) {
      this.settle({ kind: 'failed', message: 'The destination did not say what it created.' });
      return;
    }
    // A template in the destination may have overruled a value, which is then patched.
    const sent = entity ? this.#agreedWith(entity) : entry.remembered();
    run.update(state, { stage: 'delivered', remoteId: entity?.id ?? null, remoteVersion, sent });
  }

  #agreedWith({ values }: Entity): Row {
    return without(this.entry.remembered(), this.entry.differing(values));
  }

  #owed(): string[] {
    return this.entry.changed().filter((field) => !this.#refusals.has(field));
  }
}
