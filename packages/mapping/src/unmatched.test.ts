import { expect, it } from 'vitest';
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
