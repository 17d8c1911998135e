import { describe, expect, test } from 'vitest';
import { createCatalogue } from './catalogue.ts';
import { simulatedProducts } from './simulated-products.ts';

describe('a catalogue', () => {
  test('keeps its products in order of id, also past 2^53', () => {
    const ids = ['9007199254740993', '20', '9007199254740992', '3'];
    const catalogue = createCatalogue(ids.map((id) => ({ id })));
    catalogue.add();
    expect(catalogue.products.map(({ id }) => id)).toEqual([
      '3',
      '20',
      '9007199254740992',
      '9007199254740993',
      '9007199254740994',
    ]);
  });

  test("moves a product's time for its own changes, and not for its variants'", () => {
    let now = 1000;
    const catalogue = createCatalogue([{ id: '1', variants: [{ id: '7' }, { id: '8' }] }], {
      now: () => now,
    });
    now = 5000;
    catalogue.updateVariant('7', { quantity: 3 });
    catalogue.addVariant('1');
    catalogue.removeVariant('8');
    expect(catalogue.get('1').updatedAt).toBe(1000);
    expect(catalogue.get('1').variants.map(({ updatedAt }) => updatedAt)).toEqual([5000, 5000]);
    expect(catalogue.update('1', { title: 'New' }).updatedAt).toBe(5000);
  });

  test('keeps one SKU for a product without options and its variant', () => {
    const catalogue = createCatalogue([{ id: '1', variants: [{ id: '7', sku: 'A' }] }]);
    expect(catalogue.get('1').sku).toBe('A');
    expect(catalogue.update('1', { sku: 'B' }).variants[0].sku).toBe('B');
    catalogue.updateVariant('7', { sku: 'C' });
    expect(catalogue.get('1').sku).toBe('C');
  });

  test('notes a deletion, and takes the product back with its ids', () => {
    const catalogue = createCatalogue([{ id: '1', variants: [{ id: '7' }] }], { now: () => 2000 });
    const product = catalogue.remove('1');
    expect(catalogue.deletions).toEqual([{ id: '1', at: 2000 }]);
    expect(catalogue.productOf('7')).toBeUndefined();
    expect(catalogue.add(product)).toEqual(product);
    expect(catalogue.productOf('7')).toEqual(product);
  });

  test('leaves no product without a variant', () => {
    const catalogue = createCatalogue([{ id: '1', variants: [{ id: '7' }] }]);
    catalogue.removeVariant('7');
    expect(catalogue.get('1').variants).toMatchObject([{ id: '101', options: [] }]);
  });
});

test('simulated products repeat with their seed, and share no SKU with another', () => {
  const products = [...simulatedProducts(500, 1)];
  expect([...simulatedProducts(500, 1)]).toEqual(products);

  const skus = [...products, ...simulatedProducts(500, 2)].flatMap(({ variants }) =>
    variants.map(({ sku }) => sku),
  );
  expect(new Set(skus).size).toBe(skus.length);
  expect(skus.length / 1000).toBeCloseTo(3, 0);
});
