import { type Claim, type LedgerEntry, ledgerTable } from '@shelfsync/database';
import type { Json, MappedRecord, Mapping, Problem } from '@shelfsync/mapping';
import { isBuiltIn, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import { assignKeys } from './assign-keys.ts';
import { Claims, isMaster } from './claims.ts';
import { Draft, pick, type Slot } from './draft.ts';
import { Holders } from './holders.ts';
import { isProduct, type Pending, type PendingProduct } from './pending.ts';
import type { Target } from './row-store.ts';
import { sameValue } from './same-value.ts';
import { seal } from './seals.ts';
import { blockUnsold, dropVariants, type Step, takeUp } from './selling.ts';
import type { Tally } from './tally.ts';

/** The fields of a ledger entry that do not change with every sighting. */
const LASTING = ledgerTable.fields
  .map(({ name }) => name as keyof LedgerEntry)
  .filter((name) => name !== 'page' && name !== 'readAt');

/** Brings the tables in line with a batch of records. One that gains a problem is left out whole. */
export async function writeRows(
  target: Target,
  mapping: Mapping,
  batch: readonly Pending[],
  tally: Tally,
): Promise<void> {
  const draft = new Draft(target);
  const holders = new Holders(
    target.rows,
    batch.map(({ entry }) => entry),
  );
  await assignKeys(target, draft, batch, holders);
  for (const pending of batch) if (isSound(pending)) findSlots(draft, pending, tally);
  const sound = batch.filter(isSound);
  const products = sound.filter(isProduct);

  await draft.read();
  await holders.read(products.filter(isShared).map(({ entry }) => String(entry.itemNo)));
  for (const pending of products) takeUp(pending, holders);
  const claimSteps = await renewClaims(target, mapping, draft, sound);
  for (const pending of sound) putRows(pending, tally);

  const steps = [...claimSteps, ...(await endVariants(mapping, draft, products, holders))];
  await draft.read();
  for (const [pending, step] of steps) if (step()) pending.changed = true;

  await draft.write(tally);
  // What gives a warning must give it on every run.
  if (tally.warnings.size === 0) await seal(target, mapping, products);
  const fresh = sound.filter(({ before }) => !before).map(({ entry }) => entry);
  await target.rows.insert(ledgerTable, fresh);
  await target.rows.update(ledgerTable, sound.flatMap(changedPart));
}

function isSound({ problems }: Pending): boolean {
  return problems.length === 0;
}

/** Whether other connections' keys bear on what this product writes. */
function isShared({ entry }: Pending): boolean {
  return !entry.ownsItem || entry.variants.some(({ linked }) => linked);
}

/** Two records of one unit may share a row only if they agree on it. */
function findSlots(draft: Draft, pending: Pending, tally: Tally): void {
  const first = new Map<Slot, MappedRecord>();
  for (const record of pending.unit.records) {
    const slot = draft.slot(record.node.table.name, record.values);
    pending.slots.set(record, slot);
    const twin = first.get(slot);
    if (!twin) first.set(slot, record);
    else if (disagree(twin, record)) pending.problems.push(repeatedKey(twin, record));
    else if (twin.node === record.node) {
      tally.warn(`Two elements at ${record.node.source} gave the same row of ${slot.table.name}.`);
    }
  }
}

function disagree(a: MappedRecord, b: MappedRecord): boolean {
  return Object.entries(a.values).some(
    ([name, value]) =>
      value !== undefined && b.values[name] !== undefined && !sameValue(value, b.values[name]),
  );
}

function repeatedKey(first: MappedRecord, { node, path, values }: MappedRecord): Problem {
  const key = JSON.stringify(pick(values, node.table.key));
  return {
    path,
    source: node.source,
    sequence: node.sequence,
    value: key,
    reason: `${first.path} already gave ${node.table.name} a row with the key ${key}. Correct it in the store, or give the table a key that tells them apart.`,
  };
}

function putRows(pending: Pending, tally: Tally): void {
  for (const [record, slot] of pending.slots) {
    const isOthers = slot.writer !== undefined && slot.writer !== pending;
    slot.writer = pending;
    if (pending.linked.has(record) || !slot.put(record.values, record.node.insertOnly)) continue;
    pending.changed = true;
    if (isOthers) {
      tally.warn(
        `Two records gave different values to one row of ${slot.table.name}, and the later was kept. Its key may need another field.`,
      );
    }
  }
}

/** The tables in which a record has listed all its rows, so that any other has left. */
function listedIn(mapping: Mapping, { unit }: Pending): (table: string) => boolean {
  return (table) =>
    mapping.nodes.some((node) => node.table.name === table) &&
    !unit.unlisted.some((node) => node.table.name === table);
}

async function renewClaims(
  target: Target,
  mapping: Mapping,
  draft: Draft,
  batch: readonly Pending[],
): Promise<[Pending, Step][]> {
  const hasOwnTables = mapping.nodes.some(({ table }) => !isBuiltIn(table));
  const claimants = batch.filter((pending) => hasOwnTables || !pending.product);
  if (claimants.length === 0) return [];
  const claims = new Claims(target);
  await claims.read(claimants.map(({ entry }) => entry));
  const rowsOf = ({ slots, product }: Pending) =>
    [...slots].filter(([{ node }]) => !product || !isBuiltIn(node.table));

  const slots = claimants.flatMap(rowsOf).map(([, slot]) => slot);
  const isOurs = await claims.claimed(slots.filter((slot) => slot.stored && isMaster(slot.table)));
  const released = new Map<Claim, Pending>();
  for (const pending of claimants) {
    for (const [record, slot] of rowsOf(pending)) {
      const master = isMaster(slot.table);
      if (master && slot.stored && !isOurs(slot)) pending.linked.add(record);
      else if (claims.renew(pending.entry, slot) && master) slot.patch({ blocked: false });
    }
    for (const claim of claims.release(pending.entry, listedIn(mapping, pending), true)) {
      released.set(claim, pending);
    }
  }
  await claims.write();
  const steps = await claims.departures(draft, [...released.keys()]);
  return [...released].flatMap(([claim, pending]): [Pending, Step][] => {
    const step = steps.get(claim);
    return step ? [[pending, step]] : [];
  });
}

/** Marks the variants that have left their product's complete list, and blocks what no one sells. */
async function endVariants(
  mapping: Mapping,
  draft: Draft,
  products: readonly PendingProduct[],
  holders: Holders,
): Promise<[Pending, Step][]> {
  const steps: [Pending, Step][] = [];
  const add = (pending: Pending, more: Step[]) => {
    for (const step of more) steps.push([pending, step]);
  };
  for (const pending of products) {
    const { entry, variantKeys } = pending;
    const isListed = listedIn(mapping, pending);
    if (!isListed(VARIANT) && !isListed(VARIANT_EXTENSION)) continue;
    const present = new Set(variantKeys.values());
    const gone = entry.variants.filter((key) => !present.has(key));
    add(pending, dropVariants(draft, entry, gone));
  }

  const unsettled = products.filter(
    (pending) =>
      isShared(pending) || pending.entry.variants.some(({ code, state }) => code && state),
  );
  await holders.read(unsettled.map(({ entry }) => String(entry.itemNo)));
  for (const pending of unsettled) {
    const itemNo = String(pending.entry.itemNo);
    add(pending, blockUnsold(draft, itemNo, holders.of(itemNo)));
  }
  return steps;
}

/** What a record changes in its entry, which is seldom more than where and when it was seen. */
function changedPart({ entry, before }: Pending): Partial<LedgerEntry>[] {
  if (!before) return [];
  const { connection, id, kind, page, readAt } = entry;
  const isSame = LASTING.every((name) => sameValue(before[name] as Json, entry[name] as Json));
  return [isSame ? { connection, id, kind, page, readAt } : entry];
}
