import { fillRelations, type MappedRecord, type Problem } from '@shelfsync/mapping';
import { ASSIGNED_FIELDS } from '@shelfsync/tables';
import { fits, keyProblem, usable } from './codes.ts';
import type { Draft } from './draft.ts';
import type { Holders } from './holders.ts';
import { assignItemNos } from './item-nos.ts';
import { isProduct, type Pending } from './pending.ts';
import type { Target } from './row-store.ts';
import { assignVariantCodes } from './variant-codes.ts';

/** Completes the key of every row, or gives its record a problem. */
export async function assignKeys(
  target: Target,
  draft: Draft,
  batch: readonly Pending[],
  holders: Holders,
): Promise<void> {
  const products = batch.filter(isProduct);
  await assignItemNos(draft, products, holders);
  const keyed = products.filter(({ entry }) => entry.itemNo !== null);
  await assignVariantCodes(target, keyed, holders);

  for (const pending of batch) {
    if (pending.problems.length > 0) continue;
    const assigned = assignedValues(pending);
    for (const record of pending.unit.records) {
      fillRelations(record);
      const problem = setKey(record, assigned.get(record)) ?? overlongRelation(record);
      if (!problem) continue;
      // The records that relate to this one would only repeat it.
      pending.problems.push(problem);
      break;
    }
  }
}

type Assigned = Readonly<Record<string, string | null | undefined>>;

function assignedValues({ product, entry, variantKeys }: Pending): Map<MappedRecord, Assigned> {
  const assigned = new Map<MappedRecord, Assigned>();
  if (!product) return assigned;
  assigned.set(product.item, { no: entry.itemNo });
  if (product.extension) assigned.set(product.extension, { item_no: entry.itemNo });
  for (const [{ variant, extension }, { code }] of variantKeys) {
    if (variant) assigned.set(variant, { item_no: entry.itemNo, code });
    if (extension) {
      assigned.set(extension, { item_no: entry.itemNo, ...(variant && { variant_code: code }) });
    }
  }
  return assigned;
}

function setKey(record: MappedRecord, assigned: Assigned | undefined): Problem | undefined {
  const { node, values, path } = record;
  const { table } = node;
  const chosen = ASSIGNED_FIELDS[table.name];
  if (assigned) {
    Object.assign(values, assigned);
  } else if (typeof chosen === 'string') {
    // Outside a product, such as an item named on an order line, the mapped key is the key.
    const value = usable(record)[0]?.value;
    if (value !== undefined) values[chosen] = value;
    else if (table.key.includes(chosen)) return keyProblem(record);
  }
  const missing = table.key.find((name) => (values[name] ?? '') === '');
  if (missing === undefined) return undefined;
  return {
    path,
    source: node.source,
    sequence: node.sequence,
    reason: `${table.name}.${missing} is part of the key, and has no value. Map it, or filter out the elements that lack it.`,
  };
}

/** The mapping has measured its own values, but not those that were filled in since. */
function overlongRelation({ node, values, path, relations }: MappedRecord): Problem | undefined {
  for (const { field } of relations) {
    const value = values[field];
    const { length } = node.table.fields.find(({ name }) => name === field) ?? {};
    if (typeof value !== 'string' || length === undefined || fits(value, length)) continue;
    return {
      path,
      source: node.source,
      sequence: node.sequence,
      value,
      reason: `${JSON.stringify(value)} is longer than the ${length} characters of ${node.table.name}.${field}. Make the field as long as the one that it relates to.`,
    };
  }
  return undefined;
}
