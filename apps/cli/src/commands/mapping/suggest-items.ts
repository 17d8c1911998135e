// Drafts a mapping into the four item tables.
import type { ElementRow, MappingDefinition, MappingRow, Step, Value } from '@shelfsync/mapping';
import { freeName } from '@shelfsync/mapping/tools';
import { ITEM, ITEM_EXTENSION, VARIANT, VARIANT_EXTENSION } from '@shelfsync/tables';
import type { Leaf, Meaning, ProductShape, RecordShape } from './product-shape.ts';

type Draft = Omit<ElementRow, 'sequence' | 'type' | 'table'>;

const IF_GTIN: Step = { keepIf: { matches: '^(\\d{8}|\\d{12,14})$', checkDigit: 'gs1' } };
const ROOT = 10;

export function suggestItemMapping(product: ProductShape): MappingDefinition {
  const { variants } = product;
  const used = new Set<Leaf>();
  const read = ({ known }: RecordShape, meaning: Meaning, transform?: Value['transform']) => {
    const leaf = known[meaning];
    if (leaf) used.add(leaf);
    return leaf && { source: leaf.source, ...(transform && { transform }) };
  };
  const id = (of: RecordShape) => read(of, 'id') ?? read(of, 'sku');
  const price = (of: RecordShape) => read(of, 'price') ?? read(of, 'cents', { divide: 100 });
  const weight = (of: RecordShape) =>
    read(of, 'kilograms') ?? read(of, 'grams', { convert: { from: 'g', to: 'kg' } });
  const ofVariants = (step: Step, value: Value | undefined): Value | undefined =>
    value && {
      source: `${variants?.source}/${value.source}`,
      transform: value.transform ? [step, value.transform].flat() : step,
    };
  const productPrice = price(product) ?? (variants && ofVariants('min', price(variants)));
  const sold = variants ?? product;

  const rows: MappingRow[] = [{ sequence: ROOT, type: 'TableNode', source: product.source }];
  const addNode = (source: string, table: string, parentSequence: number, drafts: Draft[]) => {
    const sequence = (Math.floor((rows.at(-1)?.sequence ?? 0) / 100) + 1) * 100;
    rows.push({ sequence, type: 'RecordNode', source, table, parentSequence });
    for (const [index, draft] of drafts.entries()) {
      rows.push({ sequence: sequence + 10 * (index + 1), type: 'Element', table, ...draft });
    }
    return sequence;
  };

  const sku = read(product, 'sku') ?? (variants && ofVariants('only', read(variants, 'sku')));
  const handle = product.known.sku ? undefined : (read(product, 'handle') ?? id(product));
  const item = filled({
    no: sku,
    description: read(product, 'title', 'truncate'),
    unit_price: productPrice,
    unit_cost: read(product, 'cost'),
    gross_weight: weight(product),
    gtin: read(product, 'barcode', ['trim', IF_GTIN]),
  });
  const extension = filled({
    external_id: id(product),
    sku,
    title: read(product, 'title'),
    external_price: productPrice,
    currency: read(product, 'currency'),
    status: read(product, 'status', 'lower'),
    external_updated_at: read(product, 'updated'),
  });
  const variantExtension = filled({
    // A SKU may tell only the variants of one product apart.
    external_id:
      variants && !variants.known.id
        ? { template: `{${product.source}/${id(product)?.source}}/{${id(variants)?.source}}` }
        : id(sold),
    sku: read(sold, 'sku'),
    barcode: read(sold, 'barcode'),
    price: price(sold),
    compare_at_price: read(sold, 'compareAtPrice'),
    inventory_quantity: read(sold, 'stock'),
    weight: weight(sold),
  });
  if (handle) item.splice(sku ? 1 : 0, 0, { field: 'no', ...handle, link: false });
  const attributes = attributesOf(product.leaves.filter((leaf) => !used.has(leaf)));

  const parent = addNode(product.source, ITEM, ROOT, item);
  addNode(product.source, ITEM_EXTENSION, ROOT, [...extension, ...attributes]);
  if (variants) {
    const code = read(variants, 'sku') ?? id(variants);
    const variant = filled({ code, description: read(variants, 'title', 'truncate') });
    addNode(variants.source, VARIANT, parent, variant);
  }
  addNode(sold.source, VARIANT_EXTENSION, parent, variantExtension);
  return { mappings: rows };
}

function filled(values: Readonly<Record<string, Omit<Draft, 'field'> | undefined>>): Draft[] {
  return Object.entries(values).flatMap(([field, value]) => (value ? [{ field, ...value }] : []));
}

/** What has no field of its own is kept as JSON. */
function attributesOf(leaves: readonly Leaf[]): Draft[] {
  const taken = new Set<string>();
  return leaves.map(({ source, name }) => {
    const key = freeName([name], taken);
    taken.add(key);
    return { field: 'attributes', key, source };
  });
}
