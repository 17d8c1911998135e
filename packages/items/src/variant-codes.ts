import { withFields } from '@shelfsync/database';
import type { MappedRecord } from '@shelfsync/mapping';
import type { Batch, ReadingContext, Tally } from '@shelfsync/sync';
import { VARIANT } from '@shelfsync/tables';
import { asCode } from './aliases.ts';
import { derivedCode, keyProblem, variantCodes } from './codes.ts';
import type { ItemLinks } from './item-links.ts';
import type { Product, ProductEntry, VariantKey } from './product.ts';

/** Gives each variant that has no code the first that it may have. One that has keeps it. */
export async function assignVariantCodes(
  { context, tally }: Batch,
  products: readonly Product[],
  links: ItemLinks,
): Promise<void> {
  const unkeyed = products.filter(({ variantKeys }) =>
    [...variantKeys].some(([{ variant }, key]) => variant && key.code === undefined),
  );
  const itemNos = [...new Set(unkeyed.map(({ entry }) => String(entry.assignedKey)))];
  await links.read(itemNos);
  const stored = await readVariantCodes(context, itemNos);

  for (const product of unkeyed) {
    const no = String(product.entry.assignedKey);
    const others = links.of(no).filter((it) => it !== product.entry);
    assignCodesOf(product, new ForeignCodes(others, stored.get(no) ?? []), tally);
  }
}

function assignCodesOf(
  { entry, item, variantKeys, record }: Product,
  foreign: ForeignCodes,
  tally: Tally,
): void {
  const no = entry.assignedKey;
  const prefixes = [String(asCode(no)), ...item.candidates.map(({ value }) => value)];
  // A deleted variant keeps its code, for the day that it returns.
  const held = new Set(entry.childKeys.map(({ code }) => code));
  const isFree = (code: string) => !held.has(code) && !foreign.find(code);

  function choose(variant: MappedRecord, { sku }: VariantKey): string | undefined {
    const bySku = variant.candidates[0]?.link ? foreign.linkBySku(sku) : undefined;
    if (bySku !== undefined && !held.has(bySku)) return bySku;
    for (const { value, link } of variantCodes(variant, prefixes)) {
      if (isFree(value)) return value;
      const linked = link ? foreign.linkByCode(value, sku) : undefined;
      if (linked !== undefined && !held.has(linked)) return linked;
    }
    return undefined;
  }

  for (const [{ variant }, key] of variantKeys) {
    if (!variant || key.code !== undefined) continue;
    const code = choose(variant, key);
    if (code === undefined && key.id === undefined) {
      record.problems.push(keyProblem(variant));
      continue;
    }
    if (code === undefined) record.derivedKeys++;
    key.code = code ?? derive(variant, key, isFree);
    held.add(key.code);
    if (foreign.isWrittenByOthers(key.code, entry)) key.linked = true;
    if (key.state === 'replaced') {
      tally.warn(
        `Variant ${key.id} of item ${no} is back in the store, but another has taken over its code. It is now ${key.code}.`,
      );
    }
  }
}

/** The variant codes of an item that other records or the user have given out. */
export class ForeignCodes {
  readonly #spellings = new Map<string, string>();
  readonly #byCode = new Map<string, [ProductEntry, VariantKey][]>();
  readonly #bySku = new Map<string, VariantKey[]>();

  constructor(others: readonly ProductEntry[], stored: readonly string[]) {
    for (const code of stored) this.#spellings.set(String(asCode(code)), code);
    for (const entry of others) {
      for (const key of entry.childKeys) {
        const { code, sku } = key;
        if (code === undefined) continue;
        this.#spellings.set(String(asCode(code)), code);
        this.#byCode.set(code, [...(this.#byCode.get(code) ?? []), [entry, key]]);
        if (sku !== undefined) this.#bySku.set(sku, [...(this.#bySku.get(sku) ?? []), key]);
      }
    }
  }

  /** The code as it is stored, in any letter case. */
  find(code: string): string | undefined {
    return this.#spellings.get(code) ?? this.#spellings.get(String(asCode(code)));
  }

  /** The code of the variant that has this SKU now, if there is just one. */
  linkBySku(sku: string | undefined): string | undefined {
    const keys = this.#bySku.get(sku ?? '');
    if (!keys) return undefined;
    const live = keys.filter(({ state }) => !state);
    const [only, ...others] = new Set((live.length > 0 ? live : keys).map(({ code }) => code));
    return others.length === 0 ? only : undefined;
  }

  /** A code links, unless the variant that was named by it has since got another SKU. */
  linkByCode(code: string, sku: string | undefined): string | undefined {
    const found = this.find(code);
    const owners = (this.#byCode.get(found ?? '') ?? []).filter(([, { linked }]) => !linked);
    const isRenamed = owners.some(
      ([, key]) => key.sku !== undefined && key.sku !== sku && !key.sku.endsWith(code),
    );
    return isRenamed ? undefined : found;
  }

  /** A connection that gives a variant through two mappings writes it through both. */
  isWrittenByOthers(code: string, { connection }: ProductEntry): boolean {
    const holders = this.#byCode.get(code) ?? [];
    return (
      this.find(code) !== undefined &&
      !holders.some(([entry, key]) => entry.connection === connection && !key.linked && !key.state)
    );
  }
}

/** The codes of the variants that these items have, by item no. */
export async function readVariantCodes(
  { rows, tables }: ReadingContext,
  itemNos: readonly string[],
): Promise<Map<string, string[]>> {
  const codes = new Map(itemNos.map((no): [string, string[]] => [no, []]));
  const table = tables.get(VARIANT);
  if (!table) return codes;
  const found = await rows.select(
    withFields(table, table.key),
    ['item_no'],
    itemNos.map((no) => ({ item_no: no })),
  );
  for (const { item_no, code } of found) codes.get(String(item_no))?.push(String(code));
  return codes;
}

function derive(variant: MappedRecord, key: VariantKey, isFree: (code: string) => boolean): string {
  for (let attempt = 1; ; attempt++) {
    const code = derivedCode(variant, 'V', String(key.id), attempt);
    if (isFree(code)) return code;
  }
}
