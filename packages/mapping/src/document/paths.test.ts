import { describe, expect, it } from 'vitest';
import { compile, element, mapValue, node, rowsOf } from '../../test/shop.ts';

const [a, b] = [{ sku: 'A' }, { sku: 'B' }];
const itemsAt = (path) => compile([node(1, path, 27), element(2, `${path}/sku`, 27, 1)]);

describe("a node's path", () => {
  it.each([
    ['/', a, 'A'],
    ['/', [a, b], 'AB'],
    ['/', { order: a }, 'A'],
    ['/', { products: { product: [a, b] } }, 'AB'],
    ['/*', [a, b], 'AB'],
    ['/*', { products: { product: a } }, 'A'],
    ['/product', [a, b], 'AB'],
    ['/product', { products: { product: [a, b] } }, 'AB'],
    ['/product', { products: '' }, ''],
    ['/data', { data: [a, b] }, 'AB'],
    ['/data', { data: a }, 'A'],
    ['/data', { data: { product: [a, b] } }, 'AB'],
    ['/data', { data: { product: a } }, 'A'],
    ['/data/product', { data: [a, b] }, 'AB'],
    ['/data/product', { data: a }, 'A'],
    ['/data/product', { data: { product: a } }, 'A'],
    ['/data/product', { response: { data: { product: [a, b] } } }, 'AB'],
    ['/data/product', { data: [{ sku: 'A', product: 'a name' }] }, 'A'],
    ['/data/product', { data: [] }, ''],
    ['/data/product', { data: '' }, ''],
    ['/data/product', { data: { '@count': '0' } }, ''],
    ['/data/*', { data: [{ ...a, '*': {} }, b] }, 'AB'],
    ['/data/*', { data: { product: [a, b] } }, 'AB'],
    ['/data/*', { data: { 17: a, 18: b } }, 'AB'],
    ['/data/*', { data: a }, 'A'],
    ['/edges/node', { edges: [{ node: a }, { node: b }] }, 'AB'],
    ['/edges/node', { edges: { node: a } }, 'A'],
    ['/boxes/box/parts/part', { boxes: [{ parts: [a] }, { parts: [] }, { parts: [b] }] }, 'AB'],
    ['/boxes/parts', { boxes: { box: [{ parts: a }, { parts: b }] } }, 'AB'],
    ['/g:feed/a~1b', { feed: { 'a/b': [a] } }, 'A'],
  ])('%s reads %j', (path, document, skus) => {
    const mapping = itemsAt(path);
    const { item = [] } = rowsOf(mapping.run(document));
    expect(item.map(({ no }) => no).join('')).toBe(skus);
    expect(mapping.fits(document)).toBe(true);
  });

  it.each([
    ['/data/product', {}],
    ['/data/product', { data: {} }],
    ['/data/product', { errors: [{ message: 'No' }] }],
    ['/data/product', { data: { message: 'No' } }],
    ['/data/product', null],
    ['/data/products/nodes', { data: null }],
    ['/data/product/variants', { data: { product: [a, b] } }],
    ['/lines/line/part', { lines: { line: [a, b] } }],
    ['/order/customer', { order: a }],
    ['/products', ''],
    ['/constructor', {}],
  ])('%s does not fit %j', (path, document) => {
    expect(itemsAt(path).run(document)).toEqual([]);
    expect(itemsAt(path).fits(document)).toBe(false);
  });

  it.each([
    ['/data/product', { data: 'Service unavailable' }, '/data'],
    ['/edges/node', { edges: [{ node: a }, { node: null }] }, '/edges/1/node'],
  ])('%s loses nothing quietly in %j', (path, document, place) => {
    const problems = itemsAt(path)
      .run(document)
      .flatMap((unit) => unit.problems);
    expect(problems).toMatchObject([{ path: place }]);
  });

  it('reads a list of plain values, if a row reads the element itself', () => {
    const mapping = compile([node(1, '/tags/tag', 27), element(2, '/tags/tag', 27, 1)]);
    for (const tags of [['a', 'b'], { tag: ['a', { '@id': '1', '#text': 'b' }] }]) {
      expect(rowsOf(mapping.run({ tags })).item).toEqual([{ no: 'A' }, { no: 'B' }]);
    }
  });
});

describe("an Element's path", () => {
  it.each([
    ['a/b', { a: { b: 'x' } }, 'x'],
    ['a/b', { a: null }, null],
    ['a/b', { a: {} }, undefined],
    ['a/b', { a: 'text' }, undefined],
    ['a/b', { a: [{ b: 'x' }] }, 'x'],
    ['a/1/b', { a: [{ b: 'x' }, { b: 'y' }] }, 'y'],
    ['@id', { '@id': 'x' }, 'x'],
    ['@id', { id: 'x' }, 'x'],
    ['id', { '@id': 'x' }, 'x'],
    ['price', { price: { '@currency': 'EUR', '#text': '5' } }, '5'],
    ['price/@currency', { price: { '@currency': 'EUR', '#text': '5' } }, 'EUR'],
    ['price/#text', { price: '5' }, '5'],
    ['name', { parts: [{ name: 'x' }] }, undefined],
    ['box/name', { box: { parts: [{ name: 'x' }] } }, undefined],
    ['toString', {}, undefined],
    ['variants/stock/id', { variants: [{ id: 'x' }] }, undefined],
  ])('%s reads %j', (source, content, expected) => {
    expect(mapValue('text', { source }, content)).toBe(expected);
  });

  it.each([
    [{ a: ['x'] }, 'is a list'],
    [{ a: { b: 'x' } }, 'is an object'],
  ])('rejects %j where one value is wanted', (content, problem) => {
    expect(mapValue('text', { source: 'a' }, content).rejected).toContain(problem);
  });

  describe.each(['variants/sku', 'variants/variant/sku', 'variants/*/sku'])('%s', (source) => {
    it.each([
      [[a, b], 'A,B'],
      [[a], 'A'],
      [[], ''],
      [null, ''],
      [{ variant: [a, b] }, 'A,B'],
      [{ variant: a }, 'A'],
      ['', ''],
      [undefined, undefined],
    ])('lists %j', (variants, expected) => {
      expect(mapValue('text', { source, transform: { join: ',' } }, { variants })).toBe(expected);
    });
  });

  describe.each(['tags', 'tags/tag', 'tags/*'])('%s', (source) => {
    it.each([
      [
        ['x', 'y'],
        ['x', 'y'],
      ],
      [{ tag: ['x', 'y'] }, ['x', 'y']],
      [{ tag: 'x' }, ['x']],
      ['', []],
    ])('lists %j', (tags, expected) => {
      expect(mapValue('json', { source, transform: 'list' }, { tags })).toEqual(expected);
    });
  });
});
