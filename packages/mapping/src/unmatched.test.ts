import { describe, expect, it } from 'vitest';
import { compile, element, node } from '../test/shop.ts';
import { formatFinding } from './index.ts';

const sample = {
  data: [
    { sku: 'a' },
    { sku: 'b', name: null, size: { weight: 1 }, images: [{ url: 'u' }], variants: [{ id: 1 }] },
  ],
};
const base = [node(100, '/data/product', 27), element(110, 'sku', 27, 1)];
const unmatched = (...rows) => compile(rows).unmatched(sample).map(formatFinding);

it('is content with a source that any element has, if only as null', () => {
  const images = element(130, 'images', 27, 20, { transform: { pick: 'url' } });
  expect(unmatched(...base, element(120, 'name', 27, 3), images)).toEqual([]);
});

it.each([
  [{ source: 'nmae' }, 'Did you mean /data/product/name?'],
  [{ source: 'sise/weight' }, 'Did you mean /data/product/size/weight?'],
  [{ source: 'size/colour' }, 'The keys at /data/product/size are: weight.'],
  [{ firstOf: ['sku', 'skus'] }, 'Did you mean /data/product/sku?'],
  [{ value: 1, filter: { source: 'sk', exists: true } }, 'Did you mean /data/product/sku?'],
  [
    { source: 'images', transform: [{ pick: 'uri' }, 'first'] },
    'Did you mean /data/product/images/url?',
  ],
])('reports %j', (row, hint) => {
  const [finding, ...others] = unmatched(...base, element(120, undefined, 27, 3, row));
  expect(finding).toMatch(/^sequence 120: \S+ matches nothing in the sample/);
  expect(finding).toContain(hint);
  expect(others).toEqual([]);
});

it('reports a RecordNode, and not each of its Elements', () => {
  const child = [node(200, '/data/product/varients/variant', 5401), element(210, 'id', 5401, 1)];
  expect(unmatched(...base, ...child)).toEqual([
    expect.stringMatching(/^sequence 200: .*Did you mean \/data\/product\/variants\/variant\?/),
  ]);
  expect(unmatched(node(100, '/products', 27), base[1])).toEqual([
    'sequence 100: /products matches nothing in the sample. The keys at / are: data.',
  ]);
});

describe('over several documents', () => {
  const watched = (row, ...products) => {
    const watch = compile([...base, element(120, undefined, 27, 20, row)]).watch();
    for (const product of products) watch.add({ data: [{ sku: 'a', ...product }] });
    return watch.findings('the store').map(({ message }) => message);
  };
  const fields = [{ key: 'colour', value: null }];

  it('is content with a match in any of them', () => {
    expect(watched({ source: 'maker' }, {}, { maker: 'Ash' }, {})).toEqual([]);
    expect(watched({ source: 'fields[key=colour]/value' }, { fields: [] }, { fields })).toEqual([]);
  });

  it('keeps the best hint', () => {
    expect(watched({ source: 'makr' }, {}, { maker: 'Ash' }, {})).toEqual([
      '/data/product/makr matches nothing in the store. Did you mean /data/product/maker?',
    ]);
  });

  it('takes an empty list or null for neither a match nor a miss', () => {
    const empty = [{ images: [] }, { images: null }];
    expect(watched({ source: 'images/0/uri' }, ...empty)).toEqual([]);
    expect(watched({ source: 'images/uri' }, ...empty, { images: [{ url: 'u' }] })).toHaveLength(1);
  });

  it.each([
    ['fields[key=color]/value', 'Did you mean /data/product/fields[key=colour]/value?'],
    ['fields[key=size]/value', 'The list has: [key=colour].'],
    ['fields[name=colour]/value', 'The keys at /data/product/fields are: key, value.'],
    ['fields[key=colour]/valu', 'Did you mean /data/product/fields[key=colour]/value?'],
  ])('reports %s', (source, hint) => {
    expect(watched({ source }, { fields: [] }, { fields })).toEqual([
      expect.stringContaining(hint),
    ]);
  });

  it('leaves out an optional row', () => {
    expect(watched({ source: 'maker', optional: true }, {})).toEqual([]);
  });
});
