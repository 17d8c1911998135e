import { describe, expect, test } from 'vitest';
import { openShop, sends, times } from './shop.ts';

const variants = times(101, (index) => ({
  id: `${100 + index}`,
  weight: 1,
  options: [{ name: 'Size', value: `${index}` }],
}));
const tags = times(23, (index) => `t${index}`);
const products = [
  { id: '1', variants, tags, images: times(1), fields: [{ name: 'wood', value: 'ash' }] },
  { id: '2', tags: [], weight: null },
];

/** Each source goes into a JSON column of its own: `c0`, `c1` and so on. */
function shopReading(sources: Record<string, string[]>, settings = {}) {
  const entries = Object.entries(sources);
  const content = {
    extends: 'shopify',
    tables: entries.map(([table, paths]) => ({
      extends: table,
      fields: paths.map((_, index) => ({ name: `c${index}`, type: 'json' })),
    })),
    mappings: entries
      .flatMap(([table, paths]) => paths.map((source, at) => ({ table, field: `c${at}`, source })))
      .map((row, index) => ({ sequence: index + 1, type: 'Element', ...row })),
  };
  const mappings = { default: content };
  return openShop({ products, settings, connection: { mappings } });
}

describe.each(['never', 'always'])('with bulk: %s', (bulk) => {
  test('a row gets the field that it reads, in a scan and among changes', async () => {
    const shop = await shopReading(
      {
        item_extension: [
          'createdAt',
          'metafields/nodes[key=wood]/type',
          'media/nodes[__typename=MediaImage]/mediaContentType',
          'collections/nodes/title',
          'variants/0/inventoryItem/unitCost/currencyCode',
        ],
        item_variant_extension: [
          'inventoryItem/harmonizedSystemCode',
          'metafields/nodes[namespace=custom][key=Size]/value',
        ],
      },
      { bulk },
    );
    expect(await shop.sync()).toMatchObject({ status: 'succeeded', warnings: [] });
    const { extension, variantExtensions } = await shop.product('1');
    expect(extension).toMatchObject({
      c0: '2020-01-01T00:00:00Z',
      c1: 'single_line_text_field',
      c2: 'IMAGE',
      c3: tags,
    });
    expect(variantExtensions.map(({ c0, c1 }) => [c0, c1])).toEqual(
      variants.map((_, index) => ['691200', `${index}`]),
    );
    expect((await shop.product('2')).variantExtensions).toMatchObject([{ c0: null, c1: null }]);

    shop.catalogue.update('2', { tags: ['a', 'b'] });
    await shop.sync({ mode: 'incremental' });
    expect((await shop.product('2')).extension.c3).toEqual(['a', 'b']);
  });

  test('a field that Shopify does not know is blamed on its row', async () => {
    const shop = await shopReading({ item: ['createdAt', 'vendr'] }, { bulk });
    const { errorCode, error } = await shop.sync();
    expect(errorCode).toBe('MAPPING');
    expect(error).toMatch(/^sequence 2: .* vendr.* Did you mean vendor\?/);
    expect(await shop.rows('item')).toEqual([]);
  });
});

test("a variant's metafields are read whole when a row does not name one in full", async () => {
  const sources = [
    'metafields/nodes[key=Size]/value',
    'metafields/nodes[namespace=custom][key=Size]/type',
  ];
  const shop = await shopReading({ item_variant_extension: sources });
  await shop.sync();
  expect((await shop.product('1')).variantExtensions.at(-1)).toMatchObject({
    c0: '100',
    c1: 'single_line_text_field',
  });
});

test('paths to what is read anyway change no query, however they name an element', async () => {
  const queryOf = async (shop) => {
    await shop.sync();
    return JSON.parse(shop.store.calls.find(sends('Products')).body.toString()).query;
  };
  const item = [
    'variants/price',
    'variants/nodes/variant/sku',
    'tags/tag',
    'media/nodes/*/image/url',
    '.',
  ];
  const plain = await queryOf(await openShop({ products }));
  expect(await queryOf(await shopReading({ item }))).toBe(plain);
  // Only a selection that nothing was added to keeps its line breaks.
  expect(plain).toContain('\n    selectedOptions');
});

test.each([
  ['title } shop { name', 'cannot be the name of a field'],
  ['collections/edges/node/title', 'through nodes'],
  ['collections/nodes/products/nodes/id', 'not a connection inside it'],
])('%s is refused before it is sent', async (source, message) => {
  const shop = await shopReading({ item: [source] });
  expect((await shop.sync()).error).toContain(message);
  expect(shop.store.calls.filter(sends('Products'))).toEqual([]);
});
