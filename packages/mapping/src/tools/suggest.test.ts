import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf } from '../../test/shop.ts';
import { mappingToYaml, parseMapping } from '../files/index.ts';
import { compileMapping } from '../index.ts';
import { dataBuffer } from './data-buffer.ts';
import { suggestMapping } from './suggest.ts';

const page = {
  meta: { total: 2 },
  orders: [
    {
      id: 1,
      paidAt: '2026-01-02T03:04:05Z',
      zip: '01234',
      ship: { cost: '4.50' },
      lines: [{ qty: 1 }, { qty: 1 }],
    },
    { id: 2, paidAt: null, gift: true, tags: ['a'], lines: [] },
  ],
};

describe('the data buffer', () => {
  it('has every path with its type, count and a sample', () => {
    expect(dataBuffer({ rows: [{ a: null, b: [] }, { a: 'x' }] })).toEqual([
      { path: '/', type: 'object', count: 1 },
      { path: '/rows', type: 'list of object', count: 2 },
      { path: '/rows/a', type: 'null or string', count: 2, sample: 'x' },
      { path: '/rows/b', type: 'list', count: 0 },
    ]);
  });
});

describe('a suggested mapping', () => {
  it('has a table for each list, related by key', () => {
    const mapping = compileMapping(parseMapping(mappingToYaml(suggestMapping(page))));
    expect(rowsOf(mapping.run(page))).toEqual({
      order: [
        { id: '1', paid_at: '2026-01-02T03:04:05.000Z', zip: '01234', ship_cost: 4.5 },
        { id: '2', paid_at: null, gift: true, tags: ['a'] },
      ],
      line: [
        { order_id: '1', line_no: 1, qty: 1 },
        { order_id: '1', line_no: 2, qty: 1 },
      ],
    });
  });

  it("sees a list in XML's lone child, and leaves reserved names alone", () => {
    const document = {
      items: { item: { '@id': 'a', price: { '@currency': 'EUR', '#text': '2' } } },
    };
    const mapping = compileMapping(
      suggestMapping(document, { tables: ['item'], fields: ['price'] }),
    );
    expect(rowsOf(mapping.run(document))).toEqual({
      item_2: [{ id: 'a', price_2: 2, price_currency: 'EUR' }],
    });
  });

  it.each([[[]], [[1, 2]], [{}], [{ data: [] }], ['text']])('is not made of %j', (document) => {
    expect(suggestMapping(document)).toBeUndefined();
  });

  it('runs on whatever it was made from', () => {
    const key = fc.constantFrom(
      'id',
      'sku',
      'a',
      'lines',
      'line',
      'data',
      '@id',
      '#text',
      'a/b',
      '*',
      '9',
      'é',
      'constructor',
    );
    const plain = fc.constantFrom(
      null,
      '',
      ' ',
      'x',
      'y',
      1,
      2,
      1.5,
      1e21,
      true,
      '1,234',
      '2026-02-30',
    );
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(key, tie('value'), { maxKeys: 4 }),
      value: fc.oneof(
        { maxDepth: 4 },
        plain,
        tie('object'),
        fc.array(tie('object'), { maxLength: 3 }),
        fc.array(tie('value'), { maxLength: 2 }),
      ),
    }));
    fc.assert(
      fc.property(fc.oneof(object, fc.array(object, { maxLength: 3 })), (document) => {
        const definition = suggestMapping(document);
        fc.pre(definition !== undefined);
        const mapping = compileMapping(definition);
        expect(mapping.warnings).toEqual([]);
        expect(mapping.fits(document)).toBe(true);
        expect(mapping.run(document).flatMap(({ problems }) => problems)).toEqual([]);
      }),
      { seed: 3, numRuns: 400 },
    );
  });
});
