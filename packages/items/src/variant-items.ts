// The layout `item-per-variant`, in which the key rules apply to each variant as if it were a product.
import { childRecordTable, RECORD_ID } from '@shelfsync/database';
import { hasGs1CheckDigit, type MappedRecord, type Row, type Unit } from '@shelfsync/mapping';
import { type Batch, listsAllOf, type PendingRecord, type RowReader } from '@shelfsync/sync';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import { asCode } from './aliases.ts';
import type { ItemLinks } from './item-links.ts';
import {
  mainRowsOf,
  type Product,
  type ProductEntry,
  type ProductVariant,
  variantsOf,
} from './product.ts';

/** Turns a product's item and item variants into one item for each variant. */
export function splitIntoItems(unit: Unit): Unit {
  const main = mainRowsOf(unit);
  if (!main) return unit;
  const { item, extension } = main;
  const variants = variantsOf(unit);
  if (!extension || variants.some((it) => !it.extension)) {
    const reason = `the layout item-per-variant needs rows for ${ITEM_EXTENSION} and ${VARIANT_EXTENSION}. Map both, with their external_id.`;
    return { ...unit, problems: [...unit.problems, { path: unit.path, reason }] };
  }

  const ofItem = new Set([item]);
  for (const row of unit.records) {
    if (row !== extension && row.relations.some(({ record }) => ofItem.has(record)))
      ofItem.add(row);
  }
  const paths = new Set(variants.map((it) => it.extension?.path));
  const variantPathOf = ({ path }: MappedRecord) => {
    for (let at = path; at.length > unit.path.length; at = at.slice(0, at.lastIndexOf('/'))) {
      if (paths.has(at)) return at;
    }
    return undefined;
  };
  const byVariant = new Map<string | undefined, MappedRecord[]>();
  for (const row of [...ofItem].filter((it) => it !== item && !isOfVariant(it))) {
    byVariant.set(variantPathOf(row), [...(byVariant.get(variantPathOf(row)) ?? []), row]);
  }

  const items = variants.map((member) => {
    const path = member.extension?.path;
    const own = { ...item, ...itemOf(item, member, variants.length), path: String(path) };
    // The rows of the mapping's own tables go to the item of their variant, or else to every item.
    const copies = new Map([[item, own]]);
    for (const row of [
      member.extension as MappedRecord,
      ...(byVariant.get(undefined) ?? []),
      ...(byVariant.get(path) ?? []),
    ]) {
      copies.set(row, relatedTo(copies, row, member));
    }
    return [...copies.values()];
  });
  const [only] = items;
  const hasOneItem = only?.[0] && items.length === 1 && !variants[0]?.variant;
  const product = hasOneItem
    ? relatedTo(new Map([[item, only[0] as MappedRecord]]), extension, {})
    : withoutItem(extension, item);
  const others = unit.records.filter(
    (row) => row !== extension && !ofItem.has(row) && !isOfVariant(row),
  );
  const records = hasOneItem
    ? [...only.slice(0, 1), product, ...only.slice(1)]
    : [product, ...items.flat()];
  return { ...unit, records: [...records, ...others] };
}

function isOfVariant({ node }: MappedRecord): boolean {
  return node.table.name === VARIANT || node.table.name === VARIANT_EXTENSION;
}

/** A product without options is its one variant. Otherwise the variant's values go first. */
function itemOf(
  item: MappedRecord,
  { variant, extension }: ProductVariant,
  count: number,
): Pick<MappedRecord, 'values' | 'candidates'> {
  const { price, cost, weight, barcode, sku } = extension?.values ?? {};
  const code = asCode(sku);
  const bySku = code ? [{ value: code, link: true, sequence: item.node.sequence }] : [];
  if (!variant && count === 1)
    return {
      values: { ...item.values },
      candidates: item.candidates.length > 0 ? item.candidates : bySku,
    };

  const { length } = item.node.table.fields.find(({ name }) => name === 'description') ?? {};
  const description = [item.values.description, variant?.values.description]
    .filter(Boolean)
    .join(' - ');
  const digits = typeof barcode === 'string' ? barcode.replace(/[\s-]/g, '') : '';
  const own: Row = {
    description: [...description].slice(0, length).join('').trimEnd(),
    unit_price: price,
    unit_cost: cost,
    gross_weight: weight,
    gtin: /^(\d{8}|\d{12,14})$/.test(digits) && hasGs1CheckDigit(digits) ? digits : null,
    blocked:
      variant?.values.blocked === undefined
        ? undefined
        : variant.values.blocked || item.values.blocked === true,
  };
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return {
    values: { ...item.values, ...Object.fromEntries(given) },
    candidates: variant?.candidates ?? bySku,
  };
}

/** A copy of a row that relates to the copies of its parents. It has no item variant to relate to. */
function relatedTo(
  copies: ReadonlyMap<MappedRecord, MappedRecord>,
  row: MappedRecord,
  { variant }: ProductVariant,
): MappedRecord {
  const [item] = copies.values();
  const values = { ...row.values };
  const relations = row.relations.flatMap((relation) => {
    if (relation.record !== variant)
      return { ...relation, record: copies.get(relation.record) ?? relation.record };
    if (relation.sourceField === 'item_no' && item)
      return { ...relation, record: item, sourceField: 'no' };
    values[relation.field] = null;
    return [];
  });
  return { ...row, values, relations };
}

function withoutItem(extension: MappedRecord, item: MappedRecord): MappedRecord {
  const relations = extension.relations.filter(({ record }) => record !== item);
  return { ...extension, values: { ...extension.values, item_no: null }, relations };
}

/** The variants of these products that are not known to be gone. */
export async function readVariantItems(
  rows: RowReader,
  links: ItemLinks,
  products: readonly { connection: string; id: string }[],
): Promise<ProductEntry[]> {
  const keys = products.map(({ connection, id }) => ({ connection, parentId: id }));
  const stored = await rows.select(childRecordTable, ['connection', 'parentId'], keys);
  return stored.filter(({ deleted }) => !deleted).map((entry) => links.load(entry));
}

/** A batch's variants as products, and the stored variants that have left their products. */
export async function variantItemsOf(
  { context, mapping, records }: Batch,
  links: ItemLinks,
): Promise<{ products: Product[]; dropped: [PendingRecord, ProductEntry][] }> {
  const { connection, rows } = context;
  const parents = new Map(
    records.filter(({ kind }) => kind === ITEM_EXTENSION).map((record) => [record.id, record]),
  );
  const members = [...parents.values()].flatMap((record) => {
    const items = new Map(
      record.unit.records
        .filter(({ node }) => node.table.name === ITEM)
        .map((row) => [row.path, row]),
    );
    return variantsOf(record.unit).flatMap(({ extension }) => {
      const item = items.get(String(extension?.path));
      const id = { connection, id: String(extension?.values.external_id), kind: VARIANT_EXTENSION };
      return item && extension ? { record, item, extension, id } : [];
    });
  });
  rejectSharedIds(members);
  const ids = new Map(members.map(({ id }) => [id.id, id]));
  for (const stored of await rows.select(childRecordTable, RECORD_ID, [...ids.values()]))
    links.load(stored);

  const products = members.map(({ record, item, extension, id }): Product => {
    const blank = {
      ...record.entry,
      ...id,
      assignedKey: null,
      isOwner: false,
      childKeys: [],
      state: null,
    };
    const entry = links.load(blank);
    const hasReturned = entry.deleted;
    links.update(entry, {
      parentId: record.id,
      page: record.entry.page,
      deleted: false,
      isReplaced: false,
    });
    return { record, entry, item, extension, hasReturned, variants: [], variantKeys: new Map() };
  });

  const complete = [...parents.values()].filter((record) =>
    listsAllOf(mapping, record, VARIANT_EXTENSION),
  );
  const left = (
    await readVariantItems(
      rows,
      links,
      complete.map(({ entry }) => entry),
    )
  ).filter(({ id }) => !ids.has(id));
  const dropped = left.map((entry): [PendingRecord, ProductEntry] => {
    const record = parents.get(String(entry.parentId)) as PendingRecord;
    links.update(entry, { deleted: true, page: record.entry.page });
    return [record, entry];
  });
  return { products, dropped };
}

/** A variant's id names its item, so two products that list it at once would write one item. */
function rejectSharedIds(
  members: readonly { record: PendingRecord; extension: MappedRecord }[],
): void {
  const firsts = new Map<unknown, PendingRecord>();
  for (const { record, extension } of members) {
    const id = extension.values.external_id;
    const first = firsts.get(id) ?? record;
    firsts.set(id, first);
    if (first === record) continue;
    const reason = `product ${first.id} has a variant with the id ${id} too. Map an external_id that is unique in the store.`;
    record.problems.push({ path: extension.path, reason });
  }
}
