import { readFileSync } from 'node:fs';
import { publicData } from '@shelfsync/test-support/public-data';
import type { ProductInput, VariantInput } from '@shelfsync/testkit/simulators';
import { parse } from 'csv-parse/sync';

type Line = Record<string, string>;

/**
 * Shopify's public demo store of bicycles: 284 products and 1,121 variants. The file has no ids,
 * so they are given here. Weights are grams: serve it with `weightUnit: 'g'`.
 */
export function readBicycles(): ProductInput[] {
  const lines: Line[] = parse(readFileSync(publicData('shopify/catalogue-bicycles.csv')), {
    columns: true,
  });
  const linesByHandle = new Map<string, Line[]>();
  for (const [index, line] of lines.entries()) {
    const earlier = linesByHandle.get(line.Handle) ?? [];
    linesByHandle.set(line.Handle, [...earlier, { ...line, id: String(1000 + index) }]);
  }
  return [...linesByHandle.values()].map(product);
}

/** A product's first line describes it. Each line may add a variant, an image or both. */
function product(lines: Line[]): ProductInput {
  const [first] = lines;
  const variants = lines
    .filter((line) => line['Variant Price'] !== '')
    .map((line) => variant(line, first));
  return {
    id: first.id,
    handle: first.Handle,
    title: first.Title,
    sku: variants[0].options.length === 0 ? variants[0].sku : first.Handle,
    description: first['Body (HTML)'],
    vendor: first.Vendor,
    tags: first.Tags ? first.Tags.split(', ') : [],
    status: first.Published === 'true' ? 'active' : 'draft',
    price: variants[0].price,
    weight: variants[0].weight,
    images: lines
      .filter((line) => line['Image Src'] !== '')
      .map((line) => ({ url: line['Image Src'], alt: line['Image Alt Text'] || null })),
    variants,
  };
}

function variant(line: Line, first: Line): VariantInput {
  return {
    id: line.id,
    sku: line['Variant SKU'],
    // The export puts an apostrophe first, to keep a spreadsheet from dropping leading zeros.
    barcode: line['Variant Barcode'].replace(/^'/, '') || null,
    price: line['Variant Price'],
    compareAtPrice: line['Variant Compare At Price'] || null,
    weight: Number(line['Variant Grams']),
    quantity: Number(line['Variant Inventory Qty']),
    options: [1, 2, 3]
      .map((n) => ({ name: first[`Option${n} Name`], value: line[`Option${n} Value`] }))
      .filter(({ value }) => value !== '' && value !== 'Default Title'),
  };
}
