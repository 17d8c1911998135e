// Finds the usual values of a product in a response, by their names and types.
import { type FieldType, isObject, type Json } from '@shelfsync/mapping';
import {
  childrenOf,
  collectStats,
  freeName,
  guessType,
  isRecordList,
  joinPath,
  type Stats,
  topRecords,
} from '@shelfsync/mapping/tools';

const MONEY = '(_amount|_value)?';

/** For each meaning: its type if that is not text, and the names that it goes by, the likeliest first. */
const MEANINGS = {
  id: { names: 'id variant_id product_id item_id uuid' },
  sku: {
    names:
      'sku (item|part|article|product|stock)_(no|number|code) code ref reference number no model',
  },
  title: { names: 'title name (product|item|display)_(name|title) label description' },
  handle: { names: 'handle slug url_key' },
  price: { type: 'decimal', names: `prices?${MONEY} (unit|regular|list|sales?)_price${MONEY}` },
  cents: { type: 'integer', names: '(unit_)?price(_in)?_cents' },
  compareAtPrice: { type: 'decimal', names: `compare_at_price${MONEY} retail_price msrp` },
  cost: { type: 'decimal', names: `(unit_)?cost${MONEY} cost_price` },
  currency: { names: '(price_)?currency(_code)?' },
  kilograms: { type: 'decimal', names: 'weight(_in)?_kg' },
  grams: { type: 'decimal', names: '(weight(_in)?_)?grams weight_g' },
  barcode: { names: 'gtin barcode ean upc' },
  stock: { type: 'integer', names: '(inventory|stock)(_quantity|_level|_on_hand)? on_hand' },
  status: { names: 'status state' },
  updated: { type: 'datetime', names: '(last_)?(updated|modified)(_at|_on)? date_modified' },
} satisfies Record<string, { type?: FieldType; names: string }>;

export type Meaning = keyof typeof MEANINGS;

export interface Leaf {
  /** From the record. */
  readonly source: string;
  readonly name: string;
  readonly stats: Stats;
}

/** The values of a list's records. */
export interface RecordShape {
  readonly source: string;
  readonly known: Partial<Record<Meaning, Leaf>>;
  readonly leaves: readonly Leaf[];
}

export interface ProductShape extends RecordShape {
  readonly variants: RecordShape | undefined;
}

const VARIANTS = /^(product_)?(variants|variations|skus|sizes)$/;
const NOT_PRODUCTS = /order|invoice|customer|cart|refund|shipment|(^|_)lines?($|_)/;
const ORDER_KEYS = /^(line_items|lines|order_(id|no|number)|(grand_)?total|customer(_id)?)$/;

/** The first list whose records have a name, an id or a SKU, and a SKU or price somewhere. */
export function findProducts(document: Json): ProductShape | undefined {
  for (const list of topRecords(collectStats(document))) {
    const records = insideEdges(list);
    const children = childrenOf(records);
    const name = (stats: Stats) => freeName(stats.path.slice(-1), new Set());
    if (NOT_PRODUCTS.test(freeName(records.path, new Set()))) continue;
    if (children.some((child) => ORDER_KEYS.test(name(child)))) continue;

    const holder = children.find((child) => VARIANTS.test(name(child)));
    const variantList = holder && [holder, ...childrenOf(holder)].find(isRecordList);
    const found = variantList && shapeOf(insideEdges(variantList));
    const variants = found?.known.id || found?.known.sku ? found : undefined;
    const product = shapeOf(records, variants && holder);
    const { id, sku, title } = product.known;
    const isSold = [product, variants].some(
      (it) => it?.known.price || it?.known.cents || it?.known.sku?.name === 'sku',
    );
    if (title && (id || sku) && isSold) return { ...product, variants };
  }
  return undefined;
}

function insideEdges(list: Stats): Stats {
  return (list.path.at(-1) === 'edges' && list.children.get('node')) || list;
}

function shapeOf(records: Stats, except?: Stats): RecordShape {
  const leavesOf = (stats: Stats): Leaf[] => {
    if (stats.path.at(-1) === 'pageInfo') return [];
    const children = childrenOf(stats);
    const isOpened = !stats.isList && children.length > 0 && !stats.children.has('#text');
    if (isOpened) return children.flatMap(leavesOf);
    const path = stats.path.slice(records.path.length);
    return [{ source: joinPath(path).slice(1), name: freeName(path, new Set()), stats }];
  };
  const leaves = childrenOf(records)
    .filter((child) => child !== except)
    .flatMap(leavesOf);
  const known = Object.entries(MEANINGS).flatMap(([meaning, rule]) => {
    const fitting = leaves.filter((leaf) => fits(leaf, 'type' in rule ? rule.type : 'text'));
    const [leaf] = rule.names
      .split(' ')
      .flatMap((pattern) => fitting.filter(({ name }) => new RegExp(`^${pattern}$`).test(name)));
    return leaf ? [[meaning, leaf]] : [];
  });
  return { source: joinPath(records.path), known: Object.fromEntries(known), leaves };
}

function fits({ stats }: Leaf, type: FieldType): boolean {
  const values = stats.values.map((value) => (isObject(value) ? value['#text'] : value));
  if (stats.isList || values.includes(undefined)) return false;
  const guessed = guessType(type === 'integer' ? 'count' : 'value', values as Json[]).type;
  return type === 'text' || guessed === type || values.every((value) => value === null);
}
