import { expect, it } from 'vitest';
import { markedPayload } from './payload.ts';

function marksOf(payload, ...paths) {
  const page = String(
    markedPayload(
      payload,
      paths.map((path) => ({ path, reason: 'wrong' })),
    ),
  );
  const marks = page.replaceAll('&quot;', '"').matchAll(/<mark>(.*?)<\/mark>,?<p>(.*?)<\/p>/g);
  return [...marks].map(([, value, note]) => [value, note]);
}

it('marks the value at each path, and no other that is like it', () => {
  const payload = { data: [{ price: 'x', 'a/b': 7, variants: [{ price: 1 }, { price: 'x' }] }] };

  expect(marksOf(payload, '/data/0/variants/1/price', '/data/0/a~1b')).toEqual([
    ['7', 'wrong'],
    ['"x"', 'wrong'],
  ]);
});

it('marks the object that lacks a value, and names the value', () => {
  expect(marksOf({ data: [{ id: 1 }] }, '/data/0/cost/amount')).toEqual([
    ['{', 'cost/amount: wrong'],
  ]);
});

it('marks the whole of a payload whose path is the root', () => {
  expect(marksOf([1], '/')).toEqual([['[', 'wrong']]);
});
