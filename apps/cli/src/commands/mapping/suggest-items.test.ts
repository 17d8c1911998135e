import { readFileSync } from 'node:fs';
import { compileItemMapping, mapDocument } from '@shelfsync/commerce';
import { mappingToTypeScript } from '@shelfsync/mapping/files';
import { expect, it } from 'vitest';
import { findProducts } from './product-shape.ts';
import { suggestItemMapping } from './suggest-items.ts';

async function drafted(document) {
  const mapping = compileItemMapping(suggestItemMapping(findProducts(document)));
  const { records, rejects } = await mapDocument(mapping, document);
  expect([...rejects, ...mapping.warnings, ...mapping.unmatched(document)]).toEqual([]);
  return records;
}

it('drafts products with variants into the four tables', async () => {
  const sizes = [
    { code: 's', label: 'Short', priceCents: 1250, stock: 3 },
    { code: 'l', label: 'Long', priceCents: 990, stock: 0 },
  ];
  const oar = { id: 7, ref: 'oar', name: 'Oar', grams: 850, maker: { name: 'Ash' }, sizes };
  expect(await drafted({ page: 1, goods: [oar] })).toMatchObject({
    item: [{ no: 'OAR', description: 'Oar', unit_price: 9.9, gross_weight: 0.85 }],
    item_extension: [{ external_id: '7', item_no: 'OAR', attributes: { maker_name: 'Ash' } }],
    item_variant: [{ code: 'S', description: 'Short' }, { code: 'L' }],
    item_variant_extension: [
      { external_id: '7/s', variant_code: 'S', price: 12.5, inventory_quantity: 3 },
      { external_id: '7/l', price: 9.9 },
    ],
  });
});

it('keeps a value that does not fit its field as an attribute', async () => {
  const records = await drafted([{ sku: 'peg', title: 'Peg', price: 'ask' }]);
  expect(records.item).toEqual([{ no: 'PEG', description: 'Peg' }]);
  expect(records.item_extension[0].attributes).toEqual({ price: 'ask' });
  expect(records.item_variant_extension).toMatchObject([{ external_id: 'peg', item_no: 'PEG' }]);
});

it.each(['shopify/full/002', 'bigcommerce/full/003'])(
  'runs on the recorded page %s',
  async (name) => {
    const file = new URL(`../../../../../fixtures/${name}-products.json`, import.meta.url);
    const records = await drafted(JSON.parse(readFileSync(file, 'utf8')));
    expect(Object.values(records).map((rows) => rows.length > 0)).toEqual([true, true, true, true]);
  },
);

it.each([
  { orders: [{ id: 1, name: '#1', price: 3 }] },
  { data: [{ id: 1, name: '#1', price: 3, line_items: [] }] },
  { people: [{ id: 1, name: 'A', code: 'a' }] },
])('does not take %j for products', (document) => {
  expect(findProducts(document)).toBeUndefined();
});

it('writes the same mapping as TypeScript', async () => {
  const mapping = suggestItemMapping(findProducts([{ sku: 'a', name: 'A', ean: '1', "it's": 1 }]));
  const module = mappingToTypeScript(mapping).replace(
    /^import.*/,
    'const defineMapping = (m) => m;',
  );
  expect((await import(`data:text/javascript,${encodeURIComponent(module)}`)).mapping).toEqual(
    mapping,
  );
});
