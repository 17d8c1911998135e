import { keyOf } from '@shelfsync/database';
import type { MappedRecord } from '@shelfsync/mapping';
import type { WriteContext } from '@shelfsync/sync';
import { VARIANT } from '@shelfsync/tables';
import { derivedCode, keyProblem, variantCodes } from './codes.ts';
import type { ItemLinks } from './item-links.ts';
import type { Product, VariantKey } from './product.ts';

const VARIANT_KEY = ['item_no', 'code'];

/** Gives each variant that has no code the first that it may have. One that has keeps it. */
export async function assignVariantCodes(
  context: WriteContext,
  products: readonly Product[],
  links: ItemLinks,
): Promise<void> {
  for (const product of products) recognizeVariants(product);
  const unkeyed = products.filter(({ variantKeys }) =>
    [...variantKeys].some(([{ variant }, key]) => variant && key.code === undefined),
  );
  const itemNos = [...new Set(unkeyed.map(({ entry }) => String(entry.assignedKey)))];
  await links.read(itemNos);
  const stored = await storedKeys(context, itemNos);

  for (const product of unkeyed) {
    const { entry } = product;
    const others = links.of(String(entry.assignedKey)).filter((holder) => holder !== entry);
    const theirs = new Set(others.flatMap(({ childKeys }) => childKeys.map(({ code }) => code)));
    const ours = new Set(
      others
        .filter(({ connection }) => connection === entry.connection)
        .flatMap(({ childKeys }) =>
          childKeys.filter(({ linked }) => !linked).map(({ code }) => code),
        ),
    );
    chooseCodes(
      product,
      (code) =>
        !ours.has(code) &&
        (theirs.has(code) || stored.has(keyOf(VARIANT_KEY, { item_no: entry.assignedKey, code }))),
    );
  }
}

/** The keys of the variants that these items have. */
async function storedKeys(
  { rows, tables }: WriteContext,
  itemNos: readonly string[],
): Promise<Set<string>> {
  const table = tables.get(VARIANT);
  if (!table) return new Set();
  const fields = table.fields.filter(({ name }) => table.key.includes(name));
  const items = itemNos.map((no) => ({ item_no: no }));
  const found = await rows.select({ ...table, fields }, ['item_no'], items);
  return new Set(found.map((row) => keyOf(VARIANT_KEY, row)));
}

/** Finds each variant's key in the ledger, by external id or else by SKU, or starts one. */
function recognizeVariants({ entry, variants, variantKeys, record: { problems } }: Product): void {
  const known = new Map(entry.childKeys.map((key) => [nameOf(key), key]));
  for (const member of variants) {
    const id = member.extension?.values.external_id;
    const sku = member.variant?.candidates[0]?.value;
    if (id == null && sku === undefined) {
      if (member.variant) problems.push(keyProblem(member.variant));
      continue;
    }
    const fresh: VariantKey = id == null ? { sku } : { id: String(id) };
    let key = known.get(nameOf(fresh));
    if (!key) {
      key = fresh;
      known.set(nameOf(key), key);
      entry.childKeys.push(key);
    }
    variantKeys.set(member, key);
  }
}

function nameOf({ id, sku }: VariantKey): string {
  return id ?? `\0${sku}`;
}

function chooseCodes(product: Product, isForeign: (code: string) => boolean): void {
  const { entry, variantKeys } = product;
  const prefixes = [
    String(entry.assignedKey),
    ...product.item.candidates.map(({ value }) => value),
  ];
  // A deleted variant keeps its code, for the day that it returns.
  const held = new Map(entry.childKeys.map((key) => [key.code, key]));

  for (const [{ variant }, key] of variantKeys) {
    if (!variant || key.code !== undefined) continue;
    const candidate = variantCodes(variant, prefixes).find(({ value, link }) => {
      const holder = held.get(value);
      return holder ? isOtherName(holder, key) : link || !isForeign(value);
    });
    if (!candidate && key.id === undefined) {
      product.record.problems.push(keyProblem(variant));
      continue;
    }
    key.code =
      candidate?.value ?? derive(variant, key, (code) => held.has(code) || isForeign(code));
    if (!candidate) product.record.derivedKeys++;
    const holder = held.get(key.code);
    if (holder ? holder.linked : isForeign(key.code)) key.linked = true;
    held.set(key.code, key);
  }
}

/** When a mapping gains or loses the variants' external ids, a variant changes name but not code. */
function isOtherName(a: VariantKey, b: VariantKey): boolean {
  return (a.id === undefined) !== (b.id === undefined);
}

function derive(
  variant: MappedRecord,
  key: VariantKey,
  isTaken: (code: string) => boolean,
): string {
  for (let attempt = 1; ; attempt++) {
    const code = derivedCode(variant, 'V', String(key.id), attempt);
    if (!isTaken(code)) return code;
  }
}
