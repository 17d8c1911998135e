import {
  allRecords,
  HttpError,
  inParallel,
  type Json,
  pages,
  type Query,
  type ReadContext,
  valueAt,
} from '@shelfsync/connector-kit';
import { BY_ID, idOf, PAGING, PRODUCTS } from './lists.ts';

/** https://woocommerce.github.io/woocommerce-rest-api-docs/#list-all-product-variations */
export const VARIATIONS = { name: 'variations', path: '/products/{id}/variations' };
/** The variations of all products, since WooCommerce 10.3. */
export const ALL_VARIATIONS = { name: 'allVariations', path: '/variations' };

/** The variations of each variable product among these, in order of id. */
export async function variationsByProduct(
  context: ReadContext,
  products: readonly Json[],
): Promise<Map<Json, Json[]>> {
  const variable = products.filter(isVariable);
  const listed = await readTogether(context, variable.map(idOf));
  const found = new Map<Json, Json[]>();
  for (const product of variable) {
    const variations = listed?.get(idOf(product));
    if (variations && isWhole(variations, product)) found.set(product, variations);
  }
  const rest = inParallel(
    context,
    variable.filter((product) => !found.has(product)),
    async (product, own) => ({ product, variations: await readAlone(own, product) }),
  );
  for await (const { product, variations } of rest) found.set(product, variations);
  return found;
}

/** The ids of the products that have such a variation. None, if the store cannot tell. */
export async function parentsOf(context: ReadContext, filter: Query): Promise<Set<number>> {
  const ids = new Set<number>();
  if (!listsAll(context)) return ids;
  const listing = {
    function: { ...ALL_VARIATIONS, name: 'changedVariations' },
    query: { ...BY_ID, ...filter, _fields: 'id,parent_id' },
    paging: PAGING,
  };
  for await (const { records } of pages({ ...context, checkpoint: undefined }, listing)) {
    for (const id of records.map(parentOf)) if (Number(id) > 0) ids.add(Number(id));
  }
  return ids;
}

function parentOf(variation: Json): string {
  return String(valueAt(variation, 'parent_id'));
}

function listsAll({ store }: ReadContext): boolean {
  return valueAt(store.traits, 'listsAllVariations') === true;
}

function isVariable(product: Json): boolean {
  // The mapping rejects a product without an id.
  if (!/^\d+$/.test(idOf(product))) return false;
  const ids = valueAt(product, 'variations');
  // Extensions add types that have variations too, such as `variable-subscription`.
  return valueAt(product, 'type') === 'variable' || (Array.isArray(ids) && ids.length > 0);
}

/**
 * By their products' ids. They are not asked for by their own, since a product's list of those is
 * cached, and leaves out drafts.
 */
async function readTogether(
  context: ReadContext,
  parent: readonly string[],
): Promise<Map<string, Json[]> | undefined> {
  if (parent.length === 0 || !listsAll(context)) return undefined;
  // A page can repeat records of an earlier one.
  const variations = new Map<string, Json>();
  const byParent = new Map(parent.map((id): [string, Json[]] => [id, []]));
  const listOf = (variation: Json) => byParent.get(parentOf(variation));
  const listing = { function: ALL_VARIATIONS, query: { ...BY_ID, parent }, paging: PAGING };
  for await (const { records } of pages({ ...context, checkpoint: undefined }, listing)) {
    if (!records.every(listOf)) {
      context.warn('GET /variations ignores its filter, so each product takes a call of its own.');
      return undefined;
    }
    for (const variation of records) variations.set(idOf(variation), variation);
  }
  for (const [, variation] of [...variations].sort(([a], [b]) => Number(a) - Number(b))) {
    listOf(variation)?.push(variation);
  }
  return byParent;
}

function isWhole(variations: readonly Json[], product: Json): boolean {
  const expected = valueAt(product, 'variations');
  const ids = new Set(variations.map(idOf));
  return Array.isArray(expected) && expected.every((id) => ids.has(String(id)));
}

async function readAlone(context: ReadContext, product: Json): Promise<Json[]> {
  const id = idOf(product);
  try {
    const listing = { function: VARIATIONS, params: { id }, query: BY_ID, paging: PAGING };
    return await allRecords(context, listing);
  } catch (error) {
    if (!(error instanceof HttpError && error.status === 404)) throw error;
    // A 404 means "none" only if the product was deleted since its page was read.
    const found = await allRecords(context, { function: PRODUCTS, query: { include: id } });
    if (found.length > 0) throw error;
    return [];
  }
}
