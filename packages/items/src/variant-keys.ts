// Which of the variants that the ledger knows each mapped variant is, or replaces.
import { type Batch, listsAllOf } from '@shelfsync/sync';
import { VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import { skuOf } from './aliases.ts';
import { keyProblem } from './codes.ts';
import type { Product, VariantKey } from './product.ts';

/** Finds each variant's key by external id, or else by SKU, or starts one. */
export function recognizeVariants({ entry, variants, variantKeys, record }: Product): void {
  const byId = new Map(entry.childKeys.map((key) => [key.id, key]));
  const unclaimed = bySku(entry.childKeys.filter(({ state }) => state !== 'replaced'));
  for (const member of variants) {
    const given = member.extension?.values.external_id;
    const id = given == null ? undefined : String(given);
    const sku = skuOf(member);
    if (id === undefined && sku === undefined) {
      if (member.variant) record.problems.push(keyProblem(member.variant));
      continue;
    }
    // When a mapping gains or loses the variants' external ids, a variant keeps its key.
    const alike = unclaimed.get(sku) ?? [];
    let key =
      id === undefined
        ? (alike.find(({ state }) => !state) ?? alike[0])
        : (byId.get(id) ?? alike.find((it) => it.id === undefined));
    if (!key) {
      key = {};
      entry.childKeys.push(key);
      if (id === undefined) unclaimed.set(sku, [key]);
    }
    if (id !== undefined) byId.set(id, Object.assign(key, { id }));
    if (sku === undefined) delete key.sku;
    else key.sku = sku;
    variantKeys.set(member, key);
  }
}

/** The keys of variants that have left the product, if its list of them is complete. */
export function absentKeys(
  { mapping }: Batch,
  { record, entry, variantKeys }: Product,
): VariantKey[] {
  const isComplete =
    listsAllOf(mapping, record, VARIANT) || listsAllOf(mapping, record, VARIANT_EXTENSION);
  const present = new Set(variantKeys.values());
  return entry.childKeys.filter(
    (key) => !present.has(key) && (isComplete || key.state === 'deleted'),
  );
}

/** A new variant takes the code of the one that is gone and had its SKU. Gives those that lost theirs. */
export function takeOverVariants(batch: Batch, product: Product): VariantKey[] {
  const { entry, variantKeys } = product;
  if (entry.childKeys.length === variantKeys.size) return [];
  const present = bySku([...variantKeys.values()]);
  const gone = bySku(absentKeys(batch, product).filter(({ code }) => code !== undefined));
  const replaced: VariantKey[] = [];
  for (const [{ variant }, key] of variantKeys) {
    if (!variant || key.code !== undefined || present.get(key.sku)?.length !== 1) continue;
    const all = gone.get(key.sku) ?? [];
    const recent = all.filter(({ state }) => state !== 'deleted');
    const [old, ...others] = recent.length > 0 ? recent : all;
    if (!old || others.length > 0) continue;

    // With the old state, a blocked variant is unblocked as if it had returned.
    Object.assign(key, { code: old.code, state: old.state }, old.linked && { linked: true });
    const { connection, assignedKey } = entry;
    batch.tally.takeovers.push({
      table: VARIANT,
      key: { item_no: assignedKey, code: old.code },
      from: { connection, id: String(old.id) },
      to: { connection, id: String(key.id) },
    });
    const remains: VariantKey = { id: old.id, state: 'replaced' };
    entry.childKeys[entry.childKeys.indexOf(old)] = remains;
    replaced.push(remains);
  }
  return replaced;
}

function bySku(keys: readonly VariantKey[]): Map<string | undefined, VariantKey[]> {
  const groups = new Map<string | undefined, VariantKey[]>();
  for (const key of keys) {
    if (key.sku === undefined) continue;
    const group = groups.get(key.sku);
    if (group) group.push(key);
    else groups.set(key.sku, [key]);
  }
  return groups;
}
