import { MASK } from '@shelfsync/http';
import type { Row } from '@shelfsync/mapping';
import type { EntitySet } from '../contract.ts';
import type { DeliveryRun } from '../delivery-run.ts';
import type { Entry } from './entry.ts';

/** Reads delivered records back, and reports what differs. It gives those that are not missing. */
export async function compareEntries(
  run: DeliveryRun,
  set: EntitySet,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const known = entries.filter(({ state }) => state.remoteId !== null);
  if (known.length === 0) return [...entries];
  const keys = known.map((entry) => entry.pick(set.key));
  const byKey = await run.session.findByKey(set, keys);
  const found = new Map(known.map((entry, at) => [entry, byKey[at]]));

  // One that was renamed in the destination still has its id.
  const lost = known.filter((entry) => !found.get(entry));
  const ids = lost.map(({ state }) => String(state.remoteId));
  const byId = ids.length > 0 ? await run.session.findById(set, ids) : [];
  for (const [at, entry] of lost.entries()) found.set(entry, byId[at]);

  for (const [entry, entity] of found) {
    const { state } = entry;
    if (!entity) {
      run.note(state, 'missing');
      markMissing(run, entry);
      continue;
    }
    if (entity.id !== state.remoteId)
      run.update(state, { remoteId: entity.id, remoteVersion: null });
    const owed = state.stage === 'delivered' ? entry.changed() : [];
    const fields = entry.differing(entity.values).filter((field) => !owed.includes(field));
    if (fields.length === 0) continue;
    const theirs = Object.fromEntries(fields.map((it) => [it, entity.values[it] ?? null]));
    run.note(state, 'differs', {
      values: masked(entry, entry.pick(fields)),
      found: masked(entry, theirs),
    });
    run.warn(`A row of ${state.tableName} differs in the destination, and is left so.`);
  }
  return entries.filter((entry) => !found.has(entry) || found.get(entry));
}

/** Someone deleted it on purpose, so it is not created again unasked. */
export function markMissing(run: DeliveryRun, { state, digest }: Entry): void {
  run.update(state, { stage: 'unsent', remoteId: null, remoteVersion: null, sent: {} });
  const reason =
    'It is missing: it was deleted in the destination. It is created again when it changes, or on "rejects retry".';
  run.reject(state, reason, digest);
}

export function masked({ personal }: Entry, values: Row): Row {
  const hidden = personal.filter((field) => field in values).map((field) => [field, MASK]);
  return { ...values, ...Object.fromEntries(hidden) };
}
