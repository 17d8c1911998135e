import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hashJson } from './hash-json.ts';

it('gives equal values one hash, and other values another', () => {
  const texts = new Set(fc.sample(fc.json(), { seed: 1, numRuns: 5000 }));
  const hashes = (list) => list.map((text) => hashJson(JSON.parse(text)));
  expect(hashes([...texts])).toEqual(hashes([...texts]));
  expect(new Set(hashes([...texts])).size).toBe(texts.size);
});

it('tells apart values that differ only in type, order or where one ends', () => {
  const values = [
    ...[null, false, true, 0, 1, 1.0000000000000002, -1, '', '0', '\0', '\0\0', 'a', 'a\0', [], {}],
    ...[[[]], [[], []], [[[]]], [1, 2], [2, 1], [[1], 2], [[1, 2]], ['ab', 'c'], ['a', 'bc']],
    ...[{ a: 1, b: 2 }, { a: 2, b: 1 }, { a: { b: 2 } }, { a: {}, b: 2 }, { a: null }, ['a', null]],
  ];
  expect(new Set(values.map(hashJson)).size).toBe(values.length);
});

it('tells apart every pairing of two neighbouring small numbers or letters', () => {
  const hashes = new Set();
  for (let one = 0; one < 200; one++) {
    for (let other = 0; other < 200; other++) {
      hashes.add(hashJson({ price: one / 100, stock: other }));
      hashes.add(hashJson(`x${String.fromCharCode(one, other)}y`));
    }
  }
  expect(hashes.size).toBe(80_000);
});
